package experiment_test

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// floors orders the parts of this package. Each imports only from lower floors.
var floors = map[string]int{"tuning": 3, "merge": 3, "runner": 2, "store": 2, "export": 2, "specs": 2, "records": 1, "child": 0, "formats": 0}

func TestPartsImportDownwards(t *testing.T) {
	const whole = "github.com/zogrid/zogrid/experiment"
	out, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./internal/...").Output()
	require.NoError(t, err)
	require.Contains(t, string(out), whole+"/internal/runner")
	for line := range strings.Lines(strings.ReplaceAll(string(out), whole+"/internal/", "@")) {
		words := strings.Fields(line)
		importer := strings.TrimPrefix(words[0], "@")
		require.Contains(t, floors, importer)
		require.NotContains(t, words, whole)
		for _, word := range words[1:] {
			if imported, isPart := strings.CutPrefix(word, "@"); isPart {
				require.Greater(t, floors[importer], floors[imported], "%s imports %s", importer, imported)
			}
		}
	}
}
