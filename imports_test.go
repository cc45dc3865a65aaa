package zogrid_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// layers is the order of docs/architecture.md. A package imports only what is listed after it.
var layers = []string{
	"examples", "cmd", "cli", "internal/reproduce", "internal/slurm", "internal/report", "experiment", "internal/child",
	"scenarios", "algorithms", "demand", "cases", "powerflow", "grid",
	"internal/atomicfile", "internal/seed", "internal/slug", "internal/textfile", "internal/version", "internal/testenv",
}

func layerOf(t *testing.T, path string) int {
	t.Helper()
	layer := slices.IndexFunc(layers, func(name string) bool { return path == name || strings.HasPrefix(path, name+"/") })
	require.GreaterOrEqual(t, layer, 0, "%s has no place in the order", path)
	return layer
}

func TestImportsRunOneWay(t *testing.T) {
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
			require.LessOrEqual(t, layerOf(t, importer), layerOf(t, imported), "%s imports %s", importer, imported)
			if strings.HasPrefix(importer, "algorithms") {
				require.True(t, strings.HasPrefix(imported, "algorithms/") || imported == "internal/seed", "algorithms must know nothing of %s", imported)
			}
		}
	}
}
