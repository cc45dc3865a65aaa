package experiment

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment/internal/store"
)

func smallSpec() Spec {
	return Spec{
		Cases: []string{"33"}, Scenarios: []string{"penalized", "two-user"}, Noise: []float64{0, 1e-4},
		Methods: methods("zobceg", "zogda"), Runs: 2, Seed: 1, Budget: 400,
	}
}

func storedRuns(t *testing.T, dir string) []Run {
	t.Helper()
	results, err := Load(dir)
	require.NoError(t, err)
	require.Empty(t, results.Missing)
	for i := range results.Runs {
		results.Runs[i].Timings = Timings{}
	}
	return results.Runs
}

func runFiles(t *testing.T, dir string) []string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(dir, store.RunsFolder, "*.json"))
	require.NoError(t, err)
	return paths
}

func contents(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}

func TestWorkersAndShardsChangeNothing(t *testing.T) {
	one, two, sharded := t.TempDir(), t.TempDir(), t.TempDir()
	executed(t, smallSpec(), Options{Dir: one, Workers: 1})
	executed(t, smallSpec(), Options{Dir: two, Workers: 2})
	var shards sync.WaitGroup
	for shard := range 3 {
		plan := prepared(t, smallSpec())
		shards.Go(func() {
			results, err := plan.Execute(t.Context(), Options{Dir: sharded, Shard: shard, Shards: 3})
			if assert.NoError(t, err) {
				assert.InDelta(t, 16.0/3, len(results.Runs), 1)
			}
		})
	}
	shards.Wait()
	require.Equal(t, storedRuns(t, one), storedRuns(t, two))
	require.Equal(t, storedRuns(t, one), storedRuns(t, sharded))
}

func TestResumeMakesOnlyWhatIsMissing(t *testing.T) {
	dir := t.TempDir()
	executed(t, smallSpec(), Options{Dir: dir})
	want, files := storedRuns(t, dir), runFiles(t, dir)
	kept, draft := contents(t, files[0]), filepath.Join(dir, store.RunsFolder, "."+filepath.Base(files[1])+".ABCDEFGHIJ.draft")
	require.NoError(t, os.Rename(files[1], draft))
	require.NoError(t, os.WriteFile(files[2], []byte(kept[:100]), 0o666))
	require.NoError(t, os.WriteFile(files[3], []byte(kept), 0o666))

	partial, err := Load(dir)
	require.NoError(t, err)
	require.Len(t, partial.Missing, 3)
	require.Regexp(t, "is damaged(?s).*belongs to another run|belongs to another run(?s).*is damaged", strings.Join(partial.Missing, "\n"))

	executed(t, smallSpec(), Options{Dir: dir})
	require.Equal(t, want, storedRuns(t, dir))
	require.Equal(t, kept, contents(t, files[0]), "not made again, or its timings would differ")
	require.Equal(t, kept[:100], contents(t, files[2]+".damaged"))
	require.NoFileExists(t, draft)
}

func TestOtherSettingsAreRefused(t *testing.T) {
	dir := t.TempDir()
	executed(t, smallSpec(), Options{Dir: dir})
	manifest := contents(t, filepath.Join(dir, store.ManifestFile))
	for want, change := range map[string]func(s *Spec){
		"a budget of 401":         func(s *Spec) { s.Budget++ },
		"2 runs from seed 2":      func(s *Spec) { s.Seed++ },
		"step=0.5":                func(s *Spec) { s.Methods[1].Step = algorithms.Constant(0.5) },
		"costs, bounds and":       func(s *Spec) { s.InstanceSeeds = []uint64{2} },
		"and target":              func(s *Spec) { s.CurtailKW = new(10.0) },
		"penalized-on-case69":     func(s *Spec) { s.Cases = []string{"69"} },
		"this one has nothing":    func(s *Spec) { s.Scenarios = s.Scenarios[:1] },
		"it has nothing more, wh": func(s *Spec) { s.Scenarios = append(s.Scenarios, "convex") },
	} {
		spec := smallSpec()
		change(&spec)
		_, err := prepared(t, spec).Execute(t.Context(), Options{Dir: dir})
		require.ErrorContains(t, err, "different settings")
		require.ErrorContains(t, err, want)
	}
	require.Equal(t, manifest, contents(t, filepath.Join(dir, store.ManifestFile)))
	require.Len(t, runFiles(t, dir), 16)
}

func TestLaterFormatIsNeverOverwritten(t *testing.T) {
	dir := t.TempDir()
	executed(t, smallSpec(), Options{Dir: dir})
	path, later := runFiles(t, dir)[0], `{"format":4,"seed":"another shape"}`
	require.NoError(t, os.WriteFile(path, []byte(later), 0o666))
	_, err := Load(dir)
	require.ErrorContains(t, err, "has format 4")
	_, err = prepared(t, smallSpec()).Execute(t.Context(), Options{Dir: dir})
	require.ErrorContains(t, err, "has format 4")
	require.Equal(t, later, contents(t, path))
}

func TestFailureToStoreLosesOnlyRunsInFlight(t *testing.T) {
	dir, plan := t.TempDir(), prepared(t, smallSpec())
	folder, blocked := filepath.Join(dir, store.RunsFolder), false
	results, err := plan.Execute(t.Context(), Options{Dir: dir, Workers: 1, Progress: func(done, _ int64) {
		if done > 3*400 && !blocked {
			blocked = true
			assert.NoError(t, os.Rename(folder, folder+"-aside"))
			assert.NoError(t, os.WriteFile(folder, nil, 0o666))
		}
	}})
	require.ErrorAs(t, err, new(*WorkError))
	require.Len(t, results.Runs, 4, "the run that could not be stored is still returned")
	require.NoError(t, os.Remove(folder))
	require.NoError(t, os.Rename(folder+"-aside", folder))
	stored, err := Load(dir)
	require.NoError(t, err)
	require.Len(t, stored.Runs, 3)
}

func TestFailedRunsAreKeptUntilRetried(t *testing.T) {
	dir, broken := t.TempDir(), true
	spec := Spec{Scenarios: []string{"two-user"}, Budget: 10, Methods: append(methods("zoeg"), script(func(o *algorithms.Oracle) error {
		if broken {
			return errors.New("no licence")
		}
		return o.Recommend(optimal, nil)
	})...)}
	executed(t, spec, Options{Dir: dir})
	broken = false
	require.Equal(t, "no licence", executed(t, spec, Options{Dir: dir}).Runs[1].Error)
	require.Equal(t, 1, executed(t, spec, Options{Dir: dir, RetryFailed: true}).Resumed)
	require.Equal(t, new(0), storedRuns(t, dir)[1].SolvedAt)
}
