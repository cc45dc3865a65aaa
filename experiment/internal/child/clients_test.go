package child

import (
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/internal/testenv"
)

// The single-file Python client, as it is and as the releases had it. The latter are never edited.
var (
	presentClient   = filepath.Join(testenv.Root(), "examples", "python")
	releasedClients = []string{
		filepath.Join("testdata", "release-0.1.0"),
		filepath.Join("testdata", "release-0.2.0", "examples", "python"),
	}
)

func python(t *testing.T, dir string, args ...string) Command {
	t.Helper()
	return Command{Words: append([]string{testenv.Python(t), "-B"}, args...), Dir: dir, Timeout: time.Minute}
}

func minimiseOn(t *testing.T, simulator Command, method algorithms.Method) algorithms.Result {
	t.Helper()
	scenario, closer, err := simulator.SharedSimulator(t.Context())
	require.NoError(t, err)
	defer closeAll(closer)
	problem := scenario.Problem
	problem.BlackBox, err = scenario.Open(t.Context())
	require.NoError(t, err)
	result, err := algorithms.Minimize(t.Context(), problem, method, algorithms.Run{Budget: 300})
	require.NoError(t, err)
	return result
}

func TestTheReleasedClientsGiveTheSameRunAsThePresentOne(t *testing.T) {
	t.Parallel()
	pair := func(dir string) algorithms.Result {
		return minimiseOn(t, python(t, dir, "simulator.py"), python(t, dir, "random_search.py").Optimiser("search"))
	}
	present := pair(presentClient)
	require.NoError(t, present.Err)
	require.Equal(t, 300, present.Queries)
	require.InDeltaSlice(t, []float64{0.57, 0.29, 0.15}, present.X, 0.2)
	for _, client := range releasedClients {
		require.Equal(t, present, pair(client), client)
	}
}

func TestPythonClientKeepsOtherOutputOffTheWire(t *testing.T) {
	t.Parallel()
	const chatter = `
import os, subprocess, sys, zogrid
def chatter():
    print("print"); os.write(1, b"descriptor\n")
    subprocess.run([sys.executable, "-S", "-c", "import sys; print('subprocess', sys.stdin.read())"])
`
	simulator := python(t, presentClient, "-c", chatter+"zogrid.run_simulator(lambda x: chatter() or (x[0], []), [0], [1], 0)")
	optimiser := python(t, presentClient, "-c", chatter+`
def optimise(testbed):
    chatter()
    testbed.recommend([testbed.query([0.25]).objective])
zogrid.run_optimiser(optimise)`)
	result := minimiseOn(t, simulator, optimiser.Optimiser("chatty"))
	require.NoError(t, result.Err)
	require.Equal(t, []float64{0.25}, result.X)
}

func TestPythonClientSpendsItsBudgetWithoutRecommending(t *testing.T) {
	t.Parallel()
	result := optimise(t.Context(), t, python(t, presentClient, "-c", `
import zogrid
def optimise(testbed):
    while True:
        testbed.query([0, 0])
zogrid.run_optimiser(optimise)`), bowl, 3)
	require.NoError(t, result.Err)
	require.Equal(t, algorithms.StopBudget, result.Stop)
}

func TestPythonClientCountsTheStepsOfADelay(t *testing.T) {
	t.Parallel()
	late := bowl
	late.IntervalSeconds, late.DelaySteps, late.StartStream = 1, 2, func() {}
	for stream, queries := range map[string]int{"False": 3, "True": 10} {
		result := optimise(t.Context(), t, python(t, presentClient, "-c", `
import zogrid
def optimise(testbed):
    assert testbed.delay_steps == 2 and testbed.names["variables"] == ["x[0]", "x[1]"]
    while testbed.remaining:
        testbed.query([0, 0])
zogrid.run_optimiser(optimise, stream=`+stream+")"), late, 10)
		require.Equal(t, algorithms.StopFinished, result.Stop, result.Err)
		require.Equal(t, queries, result.Queries)
	}
}

func TestPythonClientsPassOnFailedPoints(t *testing.T) {
	t.Parallel()
	simulator := python(t, presentClient, "-c", `
import zogrid
zogrid.run_simulator(lambda x: (1 / x[0], [float("nan") if x[0] == 1 else 2]), [0], [1], 1)`)
	optimiser := python(t, presentClient, "-c", `
import math, zogrid
def optimise(testbed):
    raised, good, nan = testbed.query_many([[0], [0.5], [1]])
    assert good == (2, [2]) and math.isnan(raised.objective) and math.isnan(nan.constraints[0])
    assert "ZeroDivisionError" in testbed.failures[0] and "line 3" in testbed.failures[0] and 1 not in testbed.failures
    testbed.query([1])
    assert "NaN" in testbed.failures[0]
    testbed.recommend([0.5])
zogrid.run_optimiser(optimise, failures=True)`)
	result := minimiseOn(t, simulator, optimiser.Optimiser("careful"))
	require.NoError(t, result.Err)
	require.Equal(t, 3, result.FailedQueries)
}
