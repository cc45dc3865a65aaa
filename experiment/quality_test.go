package experiment

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/internal/testenv"
)

// These tests hold the shipped defaults to what the docs say of them.

func TestMainJobIsSolved(t *testing.T) {
	summary := executed(t, Spec{Methods: methods("zobceg"), Runs: 20, Seed: 1}, Options{}).Groups()[0].Methods[0].Summary()
	require.GreaterOrEqual(t, summary.Solved, 19)
}

// The bounds are 1.5 times the gaps that an independent implementation reaches.
func TestTwoPointMethodsMakeProgress(t *testing.T) {
	convex := executed(t, Spec{Scenarios: []string{"convex"}, Methods: methods("zoeg", "zogda", "szo-conex"), Budget: 80_000, Runs: 6}, Options{})
	for i, most := range []float64{0.015, 0.006, 0.04} {
		series := convex.Groups()[0].Methods[i]
		require.Less(t, *series.Summary().Gap, 1.5*most, series.Label)
	}
}

// Started with gonum's own unit covariance, CMA-ES samples mostly outside the box and stalls.
func TestClassicalReferencesMakeProgress(t *testing.T) {
	shareOfGapLeft := map[string]float64{"cma-es": 0.01, "nelder-mead": 0.2}
	for _, run := range executed(t, Spec{Cases: []string{"33"}, Methods: methods("cma-es", "nelder-mead"), Budget: 10_000}, Options{}).Runs {
		require.Less(t, *run.Gap, shareOfGapLeft[run.Label]**run.Start.Gap, run.Label)
	}
}

func TestZOEGOnTheFeeder(t *testing.T) {
	paper := MethodSpec{Name: "zoeg", Label: "paper", Settings: algorithms.Settings{
		Step: algorithms.Constant(3e-6), Shrink: algorithms.Constant(0.005), Radius: algorithms.Decaying(0.01, 4000, 1.1).Capped(1e-5),
	}}
	spec := Spec{Instance: testenv.Shared(t, "instances/case141.csv"), Methods: append(methods("zoeg"), paper), Budget: 80_000, Runs: 3}
	for _, series := range executed(t, spec, Options{}).Groups()[0].Methods {
		require.InDelta(t, 0.45, *series.Summary().Objective, 0.07, series.Label)
	}
}

func TestStrongMethodsSolveEveryFeeder(t *testing.T) {
	most := map[[2]string]float64{
		{"convex", "zosqp"}: 210, {"penalized on case141", "zosqp"}: 550, {"voltage on case141", "zosqp"}: 330,
		{"penalized on case141", "surrogate"}: 168,
	}
	spec := Spec{
		Cases: []string{"33", "69", "141"}, Scenarios: []string{"convex", "penalized", "voltage"},
		Methods: methods("zosqp", "surrogate"), InstanceSeeds: []uint64{1, 2, 3, 4, 5}, Runs: 4,
	}
	for _, group := range executed(t, spec, Options{}).Groups() {
		for _, series := range group.Methods {
			summary := series.Summary()
			require.GreaterOrEqual(t, summary.Solved, 19, "%s, %s", group.Name, series.Label)
			if queries, targeted := most[[2]string{group.Name, series.Label}]; targeted {
				require.LessOrEqual(t, *summary.SolvedAt.Median, queries, "%s, %s", group.Name, series.Label)
			}
			for _, run := range series.Runs {
				require.Equal(t, algorithms.StopConverged, run.Stop)
			}
		}
	}
}

func TestDerivedStepsWorkOnPublicFeeders(t *testing.T) {
	spec := Spec{Methods: methods("zobceg"), Cases: []string{"33", "69"}}
	for _, name := range []string{"case4_dist", "case16am", "case16ci", "case18", "case85", "case118zh", "case533mt_hi"} {
		spec.Cases = append(spec.Cases, testenv.Shared(t, "matpower/cases/"+name+".m"))
	}
	for _, run := range executed(t, spec, Options{}).Runs {
		require.Less(t, *run.Gap, 0.01, run.Problem)
		calibration := 2*25 + 2*(1+2*min(len(run.X), 12))
		require.Zero(t, (run.Queries-calibration)%(2*(run.Settings.Block+1)), "the queries spent on the scale are counted")
	}
}
