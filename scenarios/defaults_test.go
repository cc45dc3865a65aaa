package scenarios_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/internal/testenv"
	"github.com/zogrid/zogrid/scenarios"
)

// runOnCase runs a method on a scenario, and returns the true values of its answer.
func runOnCase(t *testing.T, scenario *scenarios.Scenario, name string, run algorithms.Run) (algorithms.Result, algorithms.Values) {
	t.Helper()
	box, release, err := scenario.NewBlackBox(t.Context())
	require.NoError(t, err)
	defer release()
	problem := scenario.Problem
	problem.BlackBox = box
	method, err := algorithms.Lookup(name)
	require.NoError(t, err)
	result, err := algorithms.Minimize(t.Context(), problem, method, run)
	require.NoError(t, err)
	require.NoError(t, result.Err)
	values := []algorithms.Values{{Constraints: make([]float64, problem.Constraints)}}
	require.NoError(t, box.Evaluate([][]float64{result.X}, values))
	return result, values[0]
}

// requireDefaultsWork holds a method with no settings to a solved run, or else to a gap.
func requireDefaultsWork(t *testing.T, kind, caseName, method string, mostGap float64) {
	t.Helper()
	c, _, err := cases.Open(caseName, cases.Options{})
	require.NoError(t, err)
	scenario, err := scenarios.New(t.Context(), kind, scenarios.Options{Network: c.Network, Circuit: c.Circuit, InstanceSeed: 1})
	require.NoError(t, err)
	_, values := runOnCase(t, scenario, method, algorithms.Run{Budget: scenario.DefaultBudget(), Seed: 1})
	if gap := scenario.Reference.Gap(values.Objective); !scenario.Solved(values) {
		require.Less(t, gap, mostGap, "%s does not solve %s on %s", method, kind, caseName)
		require.Less(t, values.Violation(), 0.005)
	}
}

// The two files have bases of 1 and 100 MVA.
func TestDerivedStepsTravel(t *testing.T) {
	for caseName, voltageGap := range map[string]float64{
		"testdata/zobceg_voltage_scenario.m": 0, "testdata/zobceg_light_feeder.m": 0.1, "33": 0.1, "69": 0.1, "141": 0.1,
	} {
		requireDefaultsWork(t, "penalized", caseName, "zobceg", 0)
		requireDefaultsWork(t, "voltage", caseName, "zobceg", voltageGap)
	}
	requireDefaultsWork(t, "solar", "33", "zobceg", 0)
	requireDefaultsWork(t, "solar", "141", "zobceg", 0.02)
}

func TestDefaultsOnThreePhaseFeeders(t *testing.T) {
	for _, file := range []string{"ieee13/13Bus/IEEE13Nodeckt.dss", "ieee37/37Bus/ieee37.dss", "ieee123/123Bus/IEEE123Master.dss"} {
		path := testenv.Shared(t, "opendss/"+file)
		requireDefaultsWork(t, "penalized", path, "zosqp", 0)
		requireDefaultsWork(t, "voltage", path, "zosqp", 0)
		requireDefaultsWork(t, "voltage", path, "zobceg", 0.1)
	}
}

// From this seed's start, the first simplex collapses in a corner at a gap of 19%.
func TestNelderMeadSolvesTwoUsers(t *testing.T) {
	scenario, err := scenarios.New(t.Context(), "two-user", scenarios.Options{InstanceSeed: 1})
	require.NoError(t, err)
	_, values := runOnCase(t, scenario, "nelder-mead", algorithms.Run{Budget: 2000, Seed: 20})
	require.True(t, scenario.Solved(values))
}
