package suite

import (
	"crypto/sha256"
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment"
)

// answers sums up a problem's box, and its values at one point, every half hour if it is live.
func answers(t *testing.T, p Problem) string {
	t.Helper()
	p.Delay = "" // the values are the grid's, ahead of the link
	spec := p.spec(experiment.Spec{})
	if p.Profile != "" {
		spec.Interval = 30 * time.Minute
	}
	scenario, _, err := spec.Scenario(t.Context())
	require.NoError(t, err)
	if g := scenario.Plant.Grid; g != nil {
		require.Equal(t, []VoltageLimits{{p.Scenario, g.LowVmPU, g.HighVmPU}}, limitsOf([]Problem{p}))
		require.False(t, g.LimitsFitted)
	}
	box, release, err := scenario.NewBlackBox(t.Context())
	require.NoError(t, err)
	defer release()
	problem := scenario.Problem
	x := floats.ScaleTo(make([]float64, len(problem.Upper)), 0.1, problem.Upper)
	text := fmt.Sprintf("%.6g %.6g %.6g", floats.Sum(problem.Lower), floats.Sum(problem.Upper), floats.Sum(scenario.Tolerances))
	for range 8 {
		values := []algorithms.Values{{Constraints: make([]float64, problem.Constraints), Measurements: make([]float64, problem.Structure.Measurements)}}
		require.NoError(t, box.Evaluate([][]float64{x}, values))
		text += fmt.Sprintf(" %.6g %.6g", values[0].Objective, floats.Max(values[0].Constraints))
	}
	return text
}

func digests(s Suite, describe func(Problem) string) map[string]string {
	all := map[string]string{}
	for _, track := range s.Tracks {
		digest := sha256.New()
		for _, p := range track.Problems {
			_, _ = fmt.Fprintln(digest, describe(p))
		}
		all[track.Name] = fmt.Sprintf("%d problems by %s, %.8x", len(track.Problems), track.RankedBy, digest.Sum(nil))
	}
	return all
}

// A suite is cited by name. If one of these fails, undo the change to its problems, or give the suite a new name.
func TestZogrid1IsFrozen(t *testing.T) {
	require.Equal(t, "zogrid-1 [{0.1 100} {0.01 10} {0.001 1}] 200000 1000", fmt.Sprint(All()[0].Name, " ", experiment.Levels(), MissCharge, MostCostRatio))
	require.Equal(t, map[string]string{
		"exact": "30 problems by queries, 9d43da30582cfd2e",
		"noisy": "30 problems by queries, 31340ea31fa1effb",
		"live":  "18 problems by regret, 4b46cd8406b2b65a",
	}, digests(zogrid1(), func(p Problem) string {
		return fmt.Sprintf("{%s %s %s %s %d %v %s %d %d} %s", p.ID, p.Track, p.Scenario, p.Case, p.InstanceSeed, p.Noise, p.Profile, p.Budget, p.Seed, answers(t, p))
	}))
}

func TestZogrid2IsFrozen(t *testing.T) {
	require.Equal(t, map[string]string{
		"ideal":          "9 problems by regret, 8ca6e2ab035b8f49",
		"switching":      "6 problems by regret, 53a628f111d5b6bd",
		"all-conditions": "9 problems by regret, d6c1c32d36aacd1b",
		"safe":           "27 problems by unsafe_queries, 384076544a1a82b1",
	}, digests(zogrid2(), func(p Problem) string {
		hashes, err := p.identity(t.Context())
		require.NoError(t, err)
		return fmt.Sprintln(p.ID, p.Flags(), hashes, answers(t, p))
	}))
}
