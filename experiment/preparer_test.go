package experiment_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/experiment"
)

func TestAPreparerSharesAnOptimumOnlyWithTheSamePlant(t *testing.T) {
	var preparer experiment.Preparer
	optimum := func(change func(*experiment.Spec)) *experiment.Problem {
		spec := experiment.Spec{Cases: []string{"33"}, Scenarios: []string{"voltage"}, Methods: []experiment.MethodSpec{{Name: "none"}}}
		change(&spec)
		shared, err := preparer.Prepare(t.Context(), spec)
		require.NoError(t, err)
		alone, err := experiment.Prepare(t.Context(), spec)
		require.NoError(t, err)
		require.Equal(t, alone.Manifest, shared.Manifest)
		return &shared.Problems[0]
	}
	first := optimum(func(*experiment.Spec) {}).Reference
	require.Same(t, first, optimum(func(s *experiment.Spec) { s.MeterNoises, s.Starts = []float64{0.001}, []string{"feasible"} }).Reference)
	require.NotSame(t, first, optimum(func(s *experiment.Spec) { s.InstanceSeeds = []uint64{2} }).Reference)
	require.NotSame(t, first, optimum(func(s *experiment.Spec) { s.VMinPU = new(0.95) }).Reference)
}
