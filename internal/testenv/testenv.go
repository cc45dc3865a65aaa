// Package testenv finds what some tests need beyond Go. A test skips when its
// need is not met, unless ZOGRID_REQUIRE_ALL is set, as it is by .ci/run.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
)

// Missing skips the test for the given reason, or fails it where nothing may skip.
func Missing(t testing.TB, reason string) {
	t.Helper()
	if os.Getenv("ZOGRID_REQUIRE_ALL") != "" {
		t.Fatal(reason)
	}
	t.Skip(reason)
}

// Root returns the folder that holds go.mod.
func Root() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..")
}

// Shared returns a path in the folder of public reference data, which is not
// part of the repository: ZOGRID_SHARED, or else ../shared.
func Shared(t testing.TB, path string) string {
	t.Helper()
	folder := os.Getenv("ZOGRID_SHARED")
	if folder == "" {
		folder = filepath.Join(Root(), "..", "shared")
	}
	full := filepath.Join(folder, filepath.FromSlash(path))
	if _, err := os.Stat(full); err != nil {
		Missing(t, "needs the reference data "+path+" (set ZOGRID_SHARED)")
	}
	return full
}

// Program returns the path of the first of the named programs that is installed.
func Program(t testing.TB, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	Missing(t, "needs "+names[0]+" on the PATH")
	return ""
}

// Python returns an interpreter that can import the given modules.
func Python(t testing.TB, modules ...string) string {
	t.Helper()
	script := "import sys"
	for _, module := range modules {
		script += ", " + module
	}
	for _, name := range []string{"python3", "/usr/bin/python3", "python"} {
		if path, err := exec.LookPath(name); err == nil && exec.Command(path, "-c", script).Run() == nil {
			return path
		}
	}
	Missing(t, "needs a Python 3 that can "+script)
	return ""
}
