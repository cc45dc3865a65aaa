package scenarios

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/cases/case141"
	"github.com/zogrid/zogrid/demand"
)

// BenchmarkFeedbackDay is 14,400 steps on case141, with their power flows.
func BenchmarkFeedbackDay(b *testing.B) {
	for _, name := range []string{"solar", "voltage", "penalized"} {
		s := build(b, name, Options{Network: case141.Network(), Profile: demand.ProfileSource{Name: "cloudy"}, SkipReference: true})
		for _, alg := range []string{"ofo", "learned-ofo"} {
			b.Run(name+"/"+alg, func(b *testing.B) {
				method, err := algorithms.Lookup(alg)
				require.NoError(b, err)
				for b.Loop() {
					problem := s.Problem
					problem.BlackBox, err = s.Open(b.Context())
					require.NoError(b, err)
					result, err := algorithms.Minimize(b.Context(), problem, method, algorithms.Run{Budget: s.Live.Steps, Start: s.Start})
					require.NoError(b, err)
					require.Equal(b, algorithms.StopBudget, result.Stop)
				}
				b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*s.Live.Steps), "µs/step")
			})
		}
	}
}
