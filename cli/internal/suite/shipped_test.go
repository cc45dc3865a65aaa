package suite

import (
	"io/fs"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment"
)

func TestEveryBuiltInMethodIsShippedAndRanked(t *testing.T) {
	for _, s := range All() {
		records, err := s.BuiltIn()
		require.NoError(t, err)
		own := slices.DeleteFunc(slices.Clone(records), func(r *Record) bool { return r.Outside != "" })
		require.Len(t, own, len(algorithms.Methods()), s.Name)
		for _, ranking := range s.Rank(records).Tracks {
			for _, method := range algorithms.Methods() {
				ranked := slices.ContainsFunc(ranking.Rows, func(s Standing) bool { return s.Label == method.Name && s.Told == method.Knows() })
				require.Equal(t, ranking.RankedBy == Regret || method.Knows() != algorithms.ToldLocal, ranked, "%s on %s", method.Name, ranking.Track)
			}
		}
	}
	size := 0
	require.NoError(t, fs.WalkDir(builtinFiles, ".", func(name string, _ fs.DirEntry, err error) error {
		data, _ := builtinFiles.ReadFile(name) // a folder has none
		size += len(data)
		return err
	}))
	require.Less(t, size, 2<<20)
}

// Each method makes its run on some small problems again.
func TestShippedResultsAreTodays(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("the shipped results are from amd64, and rounding sends runs elsewhere apart")
	}
	var spec experiment.Spec
	for _, method := range algorithms.Methods() {
		spec.Methods = append(spec.Methods, experiment.MethodSpec{Name: method.Name})
	}
	samples := map[string][]string{
		"zogrid-1": {"exact-solar-33-2", "noisy-solar-33-3", "live-solar-cloudy-33-1"},
		"zogrid-2": {"all-conditions-der-cloudy-cigre-mv-1", "safe-solar-33-1"},
	}
	for _, s := range All() {
		records, err := s.BuiltIn()
		require.NoError(t, err)
		sample := slices.DeleteFunc(s.Problems(), func(p Problem) bool { return !slices.Contains(samples[s.Name], p.ID) })
		require.Len(t, sample, len(samples[s.Name]))
		s.Tracks = []Track{{Problems: sample}}
		stored, _, err := Run(t.Context(), sample, spec, experiment.Options{})
		require.NoError(t, err)
		fresh, err := s.Collect(t.Context(), stored)
		require.NoError(t, err)
		require.Len(t, fresh, len(spec.Methods))
		for _, record := range fresh {
			stale := "stale on " + s.Name + ": run scripts/leaderboard " + record.Label
			at := slices.IndexFunc(records, func(r *Record) bool { return r.Label == record.Label })
			require.GreaterOrEqual(t, at, 0, stale)
			require.NotEmpty(t, record.Outcomes)
			for _, outcome := range record.Outcomes {
				shipped, _ := records[at].outcome(outcome.Problem)
				require.Equal(t, outcome.Reached, shipped.Reached, stale)
				require.Equal(t, outcome.UnsafeQueries, shipped.UnsafeQueries, stale)
				require.InDelta(t, min(orInfinity(outcome.Error), 1e300), min(orInfinity(shipped.Error), 1e300), 1e-6+1e-3*math.Abs(min(orInfinity(outcome.Error), 1e6)), stale)
			}
		}
	}
}
