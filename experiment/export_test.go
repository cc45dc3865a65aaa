package experiment

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// exported returns the rows, each by the names of the columns.
func exported(t *testing.T, spec Spec, options Options) (results *Results, rows []map[string]string) {
	t.Helper()
	options.Export = filepath.Join(t.TempDir(), "steps.csv")
	results = executed(t, spec, options)
	lines, err := csv.NewReader(strings.NewReader(contents(t, options.Export))).ReadAll()
	require.NoError(t, err)
	for _, line := range lines[1:] {
		row := map[string]string{}
		for i, name := range lines[0] {
			row[name] = line[i]
		}
		require.Len(t, row, len(line), "no two columns share a name")
		rows = append(rows, row)
	}
	left, err := os.ReadDir(filepath.Dir(options.Export))
	require.NoError(t, err)
	require.Len(t, left, 1)
	return results, rows
}

func cell(t *testing.T, row map[string]string, name string) float64 {
	t.Helper()
	value, err := strconv.ParseFloat(row[name], 64)
	require.NoError(t, err, name)
	return value
}

func TestExportHasTrueValuesAndKeepsTextAsText(t *testing.T) {
	spec := Spec{Scenarios: []string{"two-user"}, Noise: []float64{5}, Methods: script(recommending(poor, poor))}
	spec.Methods[0].Label = "=1+1, \"mine\""
	_, rows := exported(t, spec, Options{})
	require.Len(t, rows, 2)
	require.Equal(t, []string{`'=1+1, "mine"`, "1", ""}, []string{rows[1]["method"], rows[1]["step"], rows[1]["time_s"]})
	require.InDeltaSlice(t, []float64{25.2, 25.2, 0}, []float64{cell(t, rows[1], "objective"), cell(t, rows[1], "optimum"), cell(t, rows[1], "violation")}, 1e-9)
}

func TestALiveExportHasEveryStepThatWasScored(t *testing.T) {
	spec := shortDay(methods("zobceg"))
	spec.Delays, spec.Meters = []time.Duration{2 * time.Minute}, []string{"plants"}
	results, rows := exported(t, spec, Options{})
	live := results.Runs[0].Live
	require.Len(t, rows, 50, "those of waiting and holding too")
	var objective, violation, optimum float64
	for k, row := range rows {
		require.InDelta(t, 12*3600+60*k, cell(t, row, "time_s"), 0)
		require.InDelta(t, cell(t, row, "voltage at bus 18")-1.05, cell(t, row, "upper voltage at bus 18"), 1e-12)
		objective, violation, optimum = objective+cell(t, row, "objective")/50, violation+cell(t, row, "violation")/50, optimum+cell(t, row, "optimum")/50
	}
	require.InDeltaSlice(t, []float64{live.MeanObjective, live.MeanViolation, *results.Problems[0].Live.MeanOptimum}, []float64{objective, violation, optimum}, 1e-12)
	require.Equal(t, executed(t, spec, Options{}).Runs[0].Live, live, "exporting changes no result")
}

func TestSeveralRunsShareAnExportInTheirOrder(t *testing.T) {
	spec := Spec{Cases: []string{"33"}, Scenarios: []string{"two-user", "voltage"}, Methods: methods("zoeg"), Runs: 3, Budget: 200}
	dir := t.TempDir()
	results, oneByOne := exported(t, spec, Options{Workers: 1, Dir: dir})
	resumed, atOnce := exported(t, spec, Options{Workers: 3, Dir: dir})
	require.Equal(t, oneByOne, atOnce)
	require.Equal(t, 6, resumed.Resumed)
	require.Equal(t, results.Runs[5].Warnings, resumed.Runs[5].Warnings)
	require.Empty(t, atOnce[0]["voltage at bus 18"], "two-user has none")

	last, unsafe := results.Runs[5], 0
	for _, row := range atOnce[len(atOnce)-last.Queries:] {
		require.Equal(t, []string{last.Problem, "2"}, []string{row["problem"], row["seed"]})
		if cell(t, row, "violation") > 1e-5 {
			unsafe++
		}
	}
	require.Equal(t, unsafe, *last.UnsafeQueries)
}

func TestExportReplacesNothingButAnExport(t *testing.T) {
	spec, path := Spec{Scenarios: []string{"two-user"}, Methods: methods("zoeg"), Budget: 50}, filepath.Join(t.TempDir(), "day.csv")
	executed(t, spec, Options{Export: path})
	executed(t, spec, Options{Export: path})
	require.NoError(t, os.WriteFile(path, []byte("time,load\n"), 0o666))
	_, err := prepared(t, spec).Execute(t.Context(), Options{Export: path})
	require.ErrorContains(t, err, "is not an export")
	require.Equal(t, "time,load\n", contents(t, path))

	executed(t, spec, Options{Export: path, Shards: 2})
	require.FileExists(t, filepath.Join(filepath.Dir(path), "day-shard0.csv"))
}
