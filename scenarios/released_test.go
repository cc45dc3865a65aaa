package scenarios_test

import (
	"encoding/json"
	"os"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/scenarios"
)

// The file holds what version 0.1.0 printed for "-case 33 -seed 3 -json", and is
// never edited. It lacks cma-es, which was wrong; nelder-mead agrees until it restarts.
func TestReleasedMethodsKeepTheirNumbers(t *testing.T) {
	data, err := os.ReadFile("testdata/released_runs.json")
	require.NoError(t, err)
	var runs []struct {
		Scenario, Algorithm    string
		Budget, Queries        int
		Settings               algorithms.Settings
		Objective, Multipliers float64
	}
	require.NoError(t, json.Unmarshal(data, &runs))
	require.NotEmpty(t, runs)
	feeder, _ := cases.Builtin("33")
	for _, want := range runs {
		t.Run(want.Scenario+"/"+want.Algorithm, func(t *testing.T) {
			options := scenarios.Options{InstanceSeed: 1, SkipReference: true}
			if want.Scenario != "convex" {
				options.Network = feeder.Network()
			}
			scenario, err := scenarios.New(t.Context(), want.Scenario, options)
			require.NoError(t, err)
			result, values := runOnCase(t, scenario, want.Algorithm, algorithms.Run{Budget: want.Budget, Seed: 3, Settings: want.Settings})
			require.Equal(t, want.Queries, result.Queries)
			require.InEpsilon(t, want.Objective, values.Objective, 1e-7)
			require.InDelta(t, want.Multipliers, floats.Sum(result.Y), 1e-5*want.Multipliers)
		})
	}
}
