//go:build unix

package cli

import (
	"encoding/json"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/cli/internal/report"
	"github.com/zogrid/zogrid/internal/testenv"
)

func example(interpreter, path string) string {
	return interpreter + ` "` + filepath.Join(testenv.Root(), "examples", path) + `"`
}

func TestSLSQPBesideZOBCEG(t *testing.T) {
	slsqp := "exec:" + example(testenv.Python(t, "scipy"), "python/slsqp.py")
	runs := digest(t, "compare", "-alg", "zobceg,"+slsqp, "-scenario", "convex,penalized,voltage").Runs
	// Driven directly, SLSQP needs about this many queries.
	for i, direct := range []float64{406, 847, 339} {
		require.Equal(t, "zobceg", runs[2*i].Algorithm)
		require.InEpsilon(t, direct, *runs[2*i+1].SolvedAt, 0.7)
	}
}

func TestPythonOptimiserIsReproducible(t *testing.T) {
	args := []string{"-scenario", "two-user", "-budget", "2000", "-alg", "exec:" + example(testenv.Python(t), "python/random_search.py")}
	run := digest(t, args...).Runs[0]
	require.Equal(t, 2000, run.Queries)
	require.NotNil(t, run.SolvedAt)
	require.Equal(t, run.X, digest(t, args...).Runs[0].X)
}

func TestPythonSimulator(t *testing.T) {
	args := []string{"-alg", "zosqp", "-blackbox", example(testenv.Python(t), "python/simulator.py")}
	d := digest(t, args...)
	run := d.Runs[0]
	require.True(t, d.Reference == nil && run.Gap == nil && run.SolvedAt == nil)
	// At the optimum, each generator's marginal cost of delivered power is the multiplier.
	for i, price := range []float64{1, 2, 4} {
		require.InDelta(t, run.Y[0], 2*price*run.X[i]/(1-0.1*run.X[i]), 1e-4)
	}
	require.NotContains(t, testbed(t, args...), "Gap")
}

func TestOctaveOptimiserMatchesTheBuiltIn(t *testing.T) {
	octave := "exec:" + example(testenv.Program(t, "octave-cli", "octave")+" -q", "octave/extragradient.m")
	runs := digest(t, "compare", "-alg", "zoceg,"+octave, "-scenario", "two-user", "-budget", "120",
		"-step", "0.5", "-param", "step=0.5", "-radius", "1e-4").Runs
	require.Equal(t, runs[0].Queries, runs[1].Queries)
	require.InDeltaSlice(t, runs[0].X, runs[1].X, 1e-8)
}

func TestGoExample(t *testing.T) {
	dir := t.TempDir()
	cmd := exec.Command("go", "run", "./examples/go", "compare", "-alg", "hill,zosqp", "-scenario", "bowl", "-out", dir, "-json")
	cmd.Dir = testenv.Root()
	out, err := cmd.Output()
	require.NoError(t, err)
	var d report.Digest
	require.NoError(t, json.Unmarshal(out, &d))
	require.InDelta(t, 2, *d.Runs[0].Objective, 0.05)
	require.NotNil(t, d.Runs[1].SolvedAt)
	require.Contains(t, testbed(t, "report", dir), "hill", "the plain testbed can report on what it cannot run")
}
