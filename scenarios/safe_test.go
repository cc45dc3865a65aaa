package scenarios

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/cases/case33"
)

// breachCounter counts the queries that break a constraint at all.
type breachCounter struct {
	algorithms.BlackBox
	breaches int
}

func (c *breachCounter) Evaluate(points [][]float64, values []algorithms.Values) error {
	err := c.BlackBox.Evaluate(points, values)
	for _, v := range values {
		if v.Violation() > 0 {
			c.breaches++
		}
	}
	return err
}

func TestSafeMethodsNeverBreakALimit(t *testing.T) {
	for _, c := range []struct {
		alg, scenario string
		instances     uint64
		gap           float64
	}{
		{"szo-qq", "voltage", 10, 0.001}, {"szo-qq", "solar", 2, 0.001}, {"szo-qq", "penalized", 1, 0.001},
		{"lb-sgd", "voltage", 1, 0.03}, {"lb-sgd", "solar", 1, 0.01},
	} {
		method, err := algorithms.Lookup(c.alg)
		require.NoError(t, err)
		for instance := range c.instances {
			s := build(t, c.scenario, Options{Network: case33.Network(), InstanceSeed: 1 + instance})
			start, err := s.FeasibleStart(t.Context())
			require.NoError(t, err)
			box, _, err := s.NewBlackBox(t.Context())
			require.NoError(t, err)
			problem, counter := s.Problem, &breachCounter{BlackBox: box}
			problem.BlackBox = counter
			result, err := algorithms.Minimize(t.Context(), problem, method, algorithms.Run{Budget: s.DefaultBudget(), Start: start})
			require.NoError(t, err)
			require.NoError(t, result.Err)
			require.Zero(t, counter.breaches, "%v, instance %d", c, 1+instance)
			require.Less(t, s.Reference.Gap(open(t, s)(result.X).Objective), c.gap, "%v, instance %d", c, 1+instance)
		}
	}
}
