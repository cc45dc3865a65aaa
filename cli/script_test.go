package cli

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/internal/testenv"
)

// TestMain puts this test program on the PATH as testbed.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"testbed": Main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("GRIDS", filepath.Join(testenv.Root(), "powerflow", "testdata"))
			return nil
		},
		Cmds: map[string]func(ts *testscript.TestScript, negated bool, args []string){
			// "exits CODE ARGS..." runs testbed and checks its exit code.
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				got := "exit status 0"
				if err := ts.Exec("testbed", args[1:]...); err != nil {
					got = err.Error()
				}
				if got != "exit status "+args[0] {
					ts.Fatalf("want exit status %s, got %s", args[0], got)
				}
			},
		},
	})
}

func TestSplitMethods(t *testing.T) {
	for text, want := range map[string][]string{
		"zoeg, zosqp":                         {"zoeg", "zosqp"},
		"zoeg,exec:run --w 1,2,zosqp":         {"zoeg", "exec:run --w 1,2", "zosqp"},
		"exec:a,exec:b 'x,zoeg,y',zogda":      {"exec:a", "exec:b 'x,zoeg,y'", "zogda"},
		"exec:python3 -c 'print(1, 2)',zoceg": {"exec:python3 -c 'print(1, 2)'", "zoceg"},
	} {
		require.Equal(t, want, splitMethods(text))
	}
}

func TestOutputThatCannotBeWrittenIsAFailure(t *testing.T) {
	closed, err := os.Create(filepath.Join(t.TempDir(), "out"))
	require.NoError(t, err)
	require.NoError(t, closed.Close())
	require.Equal(t, exitFailed, execute(t.Context(), &console{stdout: closed, stderr: closed, args: []string{"list"}}))
}
