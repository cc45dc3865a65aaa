// Package notices gathers the licences of the code and fonts that a program of this
// module is linked from. Whoever hands on the program must hand on these too.
package notices

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// Target is a program, and the system that it is built for.
type Target struct {
	Dir      string // any folder of the module; "" is the working directory
	Package  string // such as ./cmd/testbed
	OS, Arch string // as GOOS and GOARCH; "" is Go's default
}

// remarks say what a module's own files leave to its user.
var remarks = map[string]string{
	"codeberg.org/go-fonts/liberation": "It holds the Liberation fonts, which are under the SIL Open Font License.",
	"github.com/golang/freetype": "Of its two licences, the FreeType License is the one that is used.\n" +
		"Portions of this software are copyright (c) The FreeType Project (www.freetype.org). All rights reserved.",
}

// part is a module, or Go itself.
type part struct {
	name, version, root string
	folders             []string // of its linked packages
}

// Text returns the notices of a target as plain text. It runs the go command, and
// fails if something that is linked has no licence file.
func Text(ctx context.Context, target Target) (string, error) {
	parts, err := linked(ctx, target)
	if err != nil {
		return "", err
	}
	var text strings.Builder
	text.WriteString("Third-party notices\n\nThis program includes the following work of others, under the licences below.\n\n")
	for _, p := range parts {
		fmt.Fprintf(&text, "  %s %s\n", p.name, p.version)
	}
	shown := map[string]string{}
	for _, p := range parts {
		licences, err := p.licences()
		if err != nil {
			return "", err
		}
		fmt.Fprintf(&text, "\n%s\n%s %s\n", strings.Repeat("=", 80), p.name, p.version)
		if remark, ok := remarks[p.name]; ok {
			text.WriteString(remark + "\n")
		}
		for _, l := range licences {
			if earlier, ok := shown[l.text]; ok {
				fmt.Fprintf(&text, "\n--- %s: the same text as %s\n", l.name, earlier)
				continue
			}
			shown[l.text] = l.name + " of " + p.name
			fmt.Fprintf(&text, "\n--- %s\n\n%s\n", l.name, l.text)
		}
	}
	return text.String(), nil
}

// linked returns Go, and then the other modules by name.
func linked(ctx context.Context, target Target) ([]part, error) {
	const format = "{{with .Module}}{{if not .Main}}{{.Path}}\t{{.Version}}\t{{.Dir}}\t{{$.Dir}}{{end}}{{end}}"
	listing, err := target.goCommand(ctx, "list", "-deps", "-f", format, target.Package)
	if err != nil {
		return nil, err
	}
	modules := map[string]part{}
	for line := range strings.Lines(listing) {
		if fields := strings.Split(strings.TrimRight(line, "\r\n"), "\t"); len(fields) == 4 {
			modules[fields[0]] = part{fields[0], fields[1], fields[2], append(modules[fields[0]].folders, fields[3])}
		}
	}
	settings, err := target.goCommand(ctx, "env", "GOVERSION", "GOROOT")
	if err != nil {
		return nil, err
	}
	version, root, _ := strings.Cut(strings.TrimSpace(settings), "\n")
	if _, err := os.Stat(filepath.Join(root, "LICENSE")); err != nil {
		// Some systems install Go without the file. The Go project's modules carry the same one.
		root = cmp.Or(modules["golang.org/x/text"].root, modules["golang.org/x/sys"].root, root)
	}
	parts := []part{{name: "The Go runtime and standard library", version: version, root: root}}
	for _, name := range slices.Sorted(maps.Keys(modules)) {
		parts = append(parts, modules[name])
	}
	return parts, nil
}

func (t Target) goCommand(ctx context.Context, args ...string) (string, error) {
	command := exec.CommandContext(ctx, "go", args...)
	command.Dir, command.Env = t.Dir, append(os.Environ(), "CGO_ENABLED=0", "GOOS="+t.OS, "GOARCH="+t.Arch)
	output, err := command.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		err = fmt.Errorf("go %s: %s", args[0], strings.TrimSpace(string(exit.Stderr)))
	}
	return string(output), err
}
