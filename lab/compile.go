package lab

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/zogrid/zogrid/internal/notices"
)

const (
	module        = "github.com/zogrid/zogrid"
	workerPackage = module + "/lab/internal/worker"
)

// program is the Go side of the page.
type program struct {
	wasm []byte
	// runtime is Go's wasm_exec.js, which must be that of the compiler.
	runtime string
	notices string
}

func goCommand(ctx context.Context, dir string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, "go", args...)
	var complaint bytes.Buffer
	cmd.Dir, cmd.Env, cmd.Stderr = dir, append(os.Environ(), "GOOS=js", "GOARCH=wasm", "CGO_ENABLED=0"), &complaint
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w\n%s", args[0], err, bytes.TrimSpace(complaint.Bytes()))
	}
	return strings.TrimSpace(string(out)), nil
}

// findSources returns the module's folder, from the first of some folders that lies in it.
func findSources(ctx context.Context, folders ...string) (string, error) {
	if _, err := exec.LookPath("go"); err != nil {
		return "", errors.New("the lab is compiled as it is written, and there is no go command on the PATH: install Go, or take lab.html from a release")
	}
	for _, folder := range folders {
		if root, err := goCommand(ctx, folder, "list", "-m", "-f", "{{if .Main}}{{.Dir}}{{end}}", module); err == nil && root != "" {
			return root, nil
		}
	}
	return "", errors.New("the lab is compiled from zogrid's sources, which are not here: run \"go run ./cmd/lab\" in a clone, or take lab.html from a release")
}

func compile(ctx context.Context) (p program, err error) {
	// The sources that this program was built from come first, as they match the page that it holds.
	_, thisFile, _, _ := runtime.Caller(0)
	root, err := findSources(ctx, filepath.Dir(thisFile), ".")
	if err != nil {
		return p, err
	}
	scratch, err := os.MkdirTemp("", "zogrid-lab")
	if err != nil {
		return p, err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	wasmPath := filepath.Join(scratch, "lab.wasm")
	if _, err := goCommand(ctx, root, "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", wasmPath, workerPackage); err != nil {
		return p, err
	}
	if p.wasm, err = os.ReadFile(wasmPath); err != nil {
		return p, err
	}
	goRoot, err := goCommand(ctx, root, "env", "GOROOT")
	if err != nil {
		return p, err
	}
	script, err := os.ReadFile(filepath.Join(goRoot, "lib", "wasm", "wasm_exec.js"))
	if err != nil {
		return p, fmt.Errorf("this installation of Go lacks its WebAssembly support: %w", err)
	}
	licence, err := os.ReadFile(filepath.Join(root, "LICENSE"))
	if err != nil {
		return p, err
	}
	others, err := notices.Text(ctx, notices.Target{Dir: root, Package: workerPackage, OS: "js", Arch: "wasm"})
	p.runtime, p.notices = string(script), "zogrid\n\n"+string(licence)+"\n\n"+others
	return p, err
}
