package experiment

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment/internal/records"
	"github.com/zogrid/zogrid/experiment/internal/store"
)

// Each folder in testdata was written from the experiment file of its name, and must
// never be edited: those of format 1 by the first release, format2 by the second, and those of format 3 by the third.

func copyOf(t *testing.T, fixture string) (spec Spec, dir string) {
	t.Helper()
	spec, err := ReadSpec(filepath.Join("testdata", fixture+".toml"))
	require.NoError(t, err)
	dir = t.TempDir()
	require.NoError(t, os.CopyFS(dir, os.DirFS(filepath.Join("testdata", fixture))))
	return spec, dir
}

func TestStoredResultsOpenWhole(t *testing.T) {
	for fixture, format := range map[string]int{"format1": 1, "format1-corrected": 1, "format1-derived": 1, "format2": 2, "format3": 3, "format3-der": 3} {
		dir := filepath.Join("testdata", fixture)
		results, err := Load(dir)
		require.NoError(t, err)
		require.Equal(t, format, results.Format)
		require.Empty(t, results.Missing)
		require.Len(t, results.Runs, len(runFiles(t, dir)))

		again, err := json.Marshal(results.Manifest)
		require.NoError(t, err)
		require.JSONEq(t, contents(t, filepath.Join(dir, store.ManifestFile)), string(again))
		for i, j := range records.Jobs(&results.Manifest) {
			again, err := json.Marshal(results.Runs[i])
			require.NoError(t, err)
			require.JSONEq(t, contents(t, store.RunPath(dir, &results.Manifest, j)), string(again))
		}
	}
}

// The same file must go on describing the same experiment, and giving the same numbers.
func TestExperimentFilesGiveTheirStoredResults(t *testing.T) {
	for _, fixture := range []string{"format1", "format2", "format3", "format3-der"} {
		spec, dir := copyOf(t, fixture)
		stored, results := storedRuns(t, dir), executed(t, spec, Options{})
		for i, run := range results.Runs {
			require.Equal(t, []any{stored[i].Format, stored[i].Fingerprint}, []any{run.Format, run.Fingerprint})
			if !run.GreyBox {
				require.InDeltaSlice(t, stored[i].X, run.X, 1e-6)
			}
			if stored[i].UnsafeQueries != nil {
				require.Equal(t, stored[i].UnsafeQueries, run.UnsafeQueries)
			}
			if run.Live != nil {
				require.InEpsilon(t, *stored[i].Live.Regret, *run.Live.Regret, 1e-3)
			}
		}
	}
}

func TestAFolderOfTheFirstReleaseResumes(t *testing.T) {
	spec, dir := copyOf(t, "format1")
	before := storedRuns(t, dir)
	require.NoError(t, os.Remove(runFiles(t, dir)[0]))
	require.Equal(t, len(before)-1, executed(t, spec, Options{Dir: dir}).Resumed)
	after := storedRuns(t, dir)
	require.InDeltaSlice(t, before[0].X, after[0].X, 1e-6)
	require.Equal(t, before[1:], after[1:])
}

func TestOldAndNewRunsOfAMethodNeverMix(t *testing.T) {
	for fixture, want := range map[string]string{
		"format1-corrected": "revision 0 of cma-es",
		"format1-derived":   "settings that zobceg derived (block=",
	} {
		spec, dir := copyOf(t, fixture)
		if fixture == "format1-derived" {
			changed, err := algorithms.Lookup("zobceg")
			require.NoError(t, err)
			changed.DefaultsRevision++
			spec.Methods[0].Method = &changed
		}
		require.NoError(t, os.Remove(runFiles(t, dir)[0]))
		_, err := prepared(t, spec).Execute(t.Context(), Options{Dir: dir})
		require.ErrorContains(t, err, want)
		require.Len(t, runFiles(t, dir), 1, "not even the missing run is made")

		// Without the old runs there is nothing to mix with.
		require.NoError(t, os.Remove(runFiles(t, dir)[0]))
		executed(t, spec, Options{Dir: dir})
		require.Equal(t, 2, executed(t, spec, Options{Dir: dir}).Resumed)
	}
}

func TestReportsGoByTheRevisionOfEachRun(t *testing.T) {
	labels := func(dirs ...string) (all []string) {
		stored, err := LoadAll(dirs...)
		require.NoError(t, err)
		merged, _ := Merge(stored)
		for _, series := range merged.Groups()[0].Methods {
			all = append(all, series.Label)
		}
		return all
	}
	spec, old := copyOf(t, "format1-corrected")
	_, resumed := copyOf(t, "format1-corrected")
	fresh := t.TempDir()
	require.NoError(t, os.RemoveAll(filepath.Join(resumed, store.RunsFolder)))
	executed(t, spec, Options{Dir: resumed})
	executed(t, spec, Options{Dir: fresh})
	require.Equal(t, []string{"cma-es"}, labels(resumed, fresh))
	require.Len(t, labels(resumed, old), 2)

	// The first release fills in a run of a later one's folder.
	require.NoError(t, os.Rename(runFiles(t, old)[0], runFiles(t, fresh)[0]))
	require.Equal(t, []string{"cma-es", "cma-es [earlier revision 0.0]"}, labels(fresh))
	_, err := prepared(t, spec).Execute(t.Context(), Options{Dir: fresh})
	require.ErrorContains(t, err, "revision 0 of cma-es")

	sampled := t.TempDir()
	spec.Checkpoints = 3
	executed(t, spec, Options{Dir: sampled})
	require.Len(t, labels(resumed, sampled), 2, "sampled counts are not pooled with exact ones")
}
