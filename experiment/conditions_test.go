package experiment

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/zogrid/zogrid/algorithms"
)

func groupNames(results *Results) (names []string) {
	for _, group := range results.Groups() {
		names = append(names, strings.TrimPrefix(group.Name, "solar on case33, cloudy"))
	}
	return names
}

func TestConditionsAreSweptAndDaysArePooled(t *testing.T) {
	spec := shortDay(methods("ofo", "none"))
	ideal := executed(t, spec, Options{})
	spec.Delays, spec.Meters, spec.DaySeeds = []time.Duration{0, 2 * time.Minute}, []string{"all", "0%"}, []uint64{1, 2}
	results := executed(t, spec, Options{})
	require.Equal(t, []string{"", ", meters 0%", ", delay 2m0s", ", delay 2m0s, meters 0%"}, groupNames(results))
	require.Equal(t, []int{2, 3}, []int{ideal.Format, results.Format})

	groups := results.Groups()
	require.Equal(t, []Condition{{Name: "delay", Text: "2m0s", Value: new(120.0), Unit: "s"}, {Name: "meters", Text: "0%", Value: new(0.0), Unit: "%"}}, groups[3].Problems[1].Under())
	require.Equal(t, "seed 1, day 2", groups[3].Problems[1].Instance)
	require.Equal(t, 2, groups[3].Differences()[0].Pairs)
	require.Equal(t, ideal.Runs[0].Live, groups[0].Methods[0].Runs[0].Live, "unset, the day follows the instance seed")
	require.NotEqual(t, ideal.Runs[0].Live, groups[0].Methods[0].Runs[1].Live)
	require.Equal(t, groups[0].Problems[0].Plant, groups[0].Problems[1].Plant, "the day leaves the plants alone")
	for _, group := range groups[1:] {
		require.NotEqual(t, ideal.Runs[0].Live.Regret, group.Methods[0].Runs[0].Live.Regret)
		require.InDelta(t, *ideal.Runs[1].Live.Regret, *group.Methods[1].Runs[0].Live.Regret, 1e-7, "doing nothing is scored on the whole grid")
	}
	require.Contains(t, ideal.Runs[1].BrokenConstraint, "upper voltage at")
}

func TestNoiseComesAfterTheLink(t *testing.T) {
	var readings []float64
	run := scripted(t, Spec{Noise: []float64{0.3}, MeterNoises: []float64{0.4}, Budget: 4000}, func(o *algorithms.Oracle) error {
		require.InDelta(t, 0.5, o.Noise(), 1e-12)
		for o.Remaining() > 0 {
			values, _ := o.Query(optimal)
			readings = append(readings, values[0].Constraints[0])
		}
		return nil
	})
	require.InDelta(t, 0.5, stat.StdDev(readings, nil), 0.02)
	require.Zero(t, *run.UnsafeQueries, "half of the readings are over the limit, and none of the true values")
}

// Two users must shed 10 kW together, with a tolerance of 0.1 kW.
func TestUnsafeQueriesAndTheBrokenConstraint(t *testing.T) {
	run := scripted(t, Spec{}, func(o *algorithms.Oracle) error {
		_, err := o.Query(poor, []float64{5.95, 4}, []float64{5.8, 4}, hole)
		return errors.Join(err, o.Recommend(hole, nil))
	})
	require.Equal(t, 2, *run.UnsafeQueries)
	require.Equal(t, "total load", run.BrokenConstraint)
}

func TestAFeasibleStartIsNeverPooledWithADrawnOne(t *testing.T) {
	spec := Spec{Cases: []string{"33"}, Scenarios: []string{"voltage"}, Methods: script(recommending())}
	drawn, feasible := t.TempDir(), t.TempDir()
	hash := executed(t, spec, Options{Dir: drawn}).Problems[0].InstanceHash
	spec.Starts = []string{"feasible"}
	run := executed(t, spec, Options{Dir: feasible}).Runs[0]
	require.Zero(t, *run.Start.Violation)
	require.Empty(t, run.BrokenConstraint)
	require.Equal(t, 3, run.Format)
	require.NotEqual(t, hash, prepared(t, spec).Problems[0].InstanceHash, "a suite knows its problems by their hashes")

	_, err := prepared(t, spec).Execute(t.Context(), Options{Dir: drawn})
	require.ErrorContains(t, err, "different settings")
	stored, err := LoadAll(drawn, feasible)
	require.NoError(t, err)
	merged, notes := Merge(stored)
	require.Len(t, merged.Groups(), 2)
	require.Contains(t, notes[0], "different start (feasible, not none)")
}

func TestRegretsAgainstAnotherOptimumAreNeverMixed(t *testing.T) {
	spec, old, fresh := shortDay(methods("none")), t.TempDir(), t.TempDir()
	plan := prepared(t, spec)
	*plan.Problems[0].Live.MeanOptimum *= 1.1
	_, err := plan.Execute(t.Context(), Options{Dir: old})
	require.NoError(t, err)
	_, err = prepared(t, spec).Execute(t.Context(), Options{Dir: old})
	require.ErrorContains(t, err, "another mean optimum")

	executed(t, spec, Options{Dir: fresh})
	stored, err := LoadAll(old, fresh)
	require.NoError(t, err)
	merged, notes := Merge(stored)
	require.Len(t, merged.Groups(), 2)
	require.Contains(t, notes[0], "different mean optimum")
}

func TestAVeryLongRunIsAnnounced(t *testing.T) {
	year := filepath.Join(t.TempDir(), "year.csv")
	require.NoError(t, os.WriteFile(year, []byte("time,load,solar\n2023-01-01 00:00,0.5,0\n2023-07-01 00:00,0.6,1\n2024-01-01 00:00,0.5,0\n"), 0o666))
	spec := Spec{Cases: []string{"33", "69"}, Scenarios: []string{"solar"}, Profiles: []string{"cloudy", year}}
	warnings := LengthWarnings(t.Context(), spec)
	require.Len(t, warnings, 1)
	require.Regexp(t, "365 days.* 31.5 million steps.*-from and -to.*-interval", warnings[0])
	spec.Interval = time.Minute
	require.Empty(t, LengthWarnings(t.Context(), spec))
}
