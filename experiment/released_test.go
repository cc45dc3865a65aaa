package experiment_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/experiment"
)

// Release 0.2.0 wrote each of these folders from the experiment file of its name, and its
// report -json printed NAME.printed.json. None of them may ever be edited.
var released = []string{"release-0.2.0-live", "release-0.2.0-three-phase", "release-0.2.0-three-phase-live"}

func eachReleased(t *testing.T, test func(t *testing.T, dir string)) {
	for _, name := range released {
		t.Run(name, func(t *testing.T) { test(t, filepath.Join("testdata", name)) })
	}
}

func readTree(t *testing.T, path string) (tree map[string]any) {
	t.Helper()
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(text, &tree))
	return tree
}

func treeOf[T any](t *testing.T, value T) (tree map[string]any) {
	t.Helper()
	text, err := json.Marshal(value)
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(text, &tree))
	return tree
}

// requireKept checks that now has every field of old, with its value. It may have more fields.
func requireKept(t *testing.T, where string, old, now any, tolerance float64) {
	t.Helper()
	require.IsType(t, old, now, where)
	switch old := old.(type) {
	case map[string]any:
		for key, value := range old {
			requireKept(t, where+"."+key, value, now.(map[string]any)[key], tolerance)
		}
	case []any:
		require.Len(t, now, len(old), where)
		for i, value := range old {
			requireKept(t, fmt.Sprintf("%s[%d]", where, i), value, now.([]any)[i], tolerance)
		}
	case float64:
		require.InDelta(t, old, now, tolerance*max(math.Abs(old), 1e-3), where)
	default:
		require.Equal(t, old, now, where)
	}
}

func releasedRuns(t *testing.T, dir string) []string {
	t.Helper()
	files, err := filepath.Glob(filepath.Join(dir, "runs", "*.json"))
	require.NoError(t, err)
	require.NotEmpty(t, files)
	return files
}

func twinOf(t *testing.T, stored map[string]any, results *experiment.Results) map[string]any {
	t.Helper()
	at := slices.IndexFunc(results.Runs, func(run experiment.Run) bool {
		return run.Problem == stored["problem"] && run.Label == stored["label"]
	})
	require.GreaterOrEqual(t, at, 0, "no run of %s on %s", stored["label"], stored["problem"])
	return treeOf(t, results.Runs[at])
}

func rerun(t *testing.T, fixture, into string) *experiment.Results {
	t.Helper()
	spec, err := experiment.ReadSpec(fixture + ".toml")
	require.NoError(t, err)
	plan, err := experiment.Prepare(t.Context(), spec)
	require.NoError(t, err)
	results, err := plan.Execute(t.Context(), experiment.Options{Dir: into})
	require.NoError(t, err)
	return results
}

func TestReleasedResultsOpenWhole(t *testing.T) {
	eachReleased(t, func(t *testing.T, dir string) {
		results, err := experiment.Load(dir)
		require.NoError(t, err)
		require.Empty(t, results.Missing)
		manifest := readTree(t, filepath.Join(dir, "experiment.json"))
		for _, problem := range manifest["problems"].([]any) {
			for _, method := range problem.(map[string]any)["methods"].([]any) {
				delete(method.(map[string]any), "defaults_revision") // Load takes it from the runs
			}
		}
		requireKept(t, "manifest", manifest, treeOf(t, results.Manifest), 0)
		for _, file := range releasedRuns(t, dir) {
			stored := readTree(t, file)
			requireKept(t, file, stored, twinOf(t, stored, results), 0)
		}
	})
}

func TestReleasedExperimentsGiveTheirNumbers(t *testing.T) {
	eachReleased(t, func(t *testing.T, dir string) {
		results := rerun(t, dir, "")
		for _, file := range releasedRuns(t, dir) {
			stored := readTree(t, file)
			// Frames and periods are drawn and not ranked, so what they show may improve.
			for _, field := range []string{"version", "timings", "frames", "warnings", "format", "fingerprint"} {
				delete(stored, field)
			}
			if live, ok := stored["live"].(map[string]any); ok {
				delete(live, "series")
			}
			requireKept(t, file, stored, twinOf(t, stored, results), 1e-3)
		}
	})
}

func TestReleasedFoldersResume(t *testing.T) {
	eachReleased(t, func(t *testing.T, dir string) {
		into := t.TempDir()
		require.NoError(t, os.CopyFS(into, os.DirFS(dir)))
		files := releasedRuns(t, into)
		require.NoError(t, os.Remove(files[0]))
		require.Equal(t, len(files)-1, rerun(t, dir, into).Resumed)
		require.Equal(t, files, releasedRuns(t, into))
	})
}

func TestReleasedResultsGiveTheSummaryThatWasPrinted(t *testing.T) {
	eachReleased(t, func(t *testing.T, dir string) {
		stored, err := experiment.LoadAll(dir)
		require.NoError(t, err)
		merged, _ := experiment.Merge(stored)
		var now []any
		for _, group := range merged.Groups() {
			for _, series := range group.Methods {
				now = append(now, treeOf(t, struct {
					Group string `json:"group"`
					experiment.Entry
					experiment.Summary
				}{group.Name, series.Entry, series.Summary()}))
			}
		}
		requireKept(t, "summary", readTree(t, dir+".printed.json")["summary"], now, 1e-12)
	})
}
