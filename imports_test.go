package zogrid_test

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// floors is the house of docs/architecture.md, by top folder.
var floors = map[string]int{
	"examples": 7, "cmd": 7, "cli": 6, "lab": 6, "experiment": 5, "scenarios": 4, "cases": 3, "demand": 3,
	"powerflow": 2, "algorithms": 2, "grid": 1, "internal": 0,
}

func topFolder(t *testing.T, path string) string {
	t.Helper()
	folder, _, _ := strings.Cut(path, "/")
	require.Contains(t, floors, folder, "%s is on no floor", path)
	return folder
}

func TestImportsPointDown(t *testing.T) {
	const module = "github.com/zogrid/zogrid/"
	out, err := exec.Command("go", "list", "-f", `{{if .GoFiles}}{{.ImportPath}} {{join .Imports " "}}{{end}}`, "./...").Output()
	require.NoError(t, err)
	require.Contains(t, string(out), module+"powerflow")
	for line := range strings.Lines(strings.TrimSpace(string(out))) {
		words := strings.Fields(line)
		importer := strings.TrimPrefix(words[0], module)
		for _, word := range words[1:] {
			imported, ours := strings.CutPrefix(word, module)
			if !ours {
				continue
			}
			from, to := topFolder(t, importer), topFolder(t, imported)
			require.True(t, from == to || floors[from] > floors[to], "%s imports %s", importer, imported)
			require.False(t, from == "algorithms" && to == "grid", "methods must know nothing of %s", imported)
		}
	}
}
