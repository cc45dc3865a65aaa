package report

import (
	"encoding/csv"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/internal/testenv"
	"github.com/zogrid/zogrid/scenarios"
)

// twoSunnyMinutes falls between any 60 evenly spaced steps of its four hours.
func twoSunnyMinutes(t *testing.T, methods ...string) *experiment.Results {
	t.Helper()
	path := filepath.Join(t.TempDir(), "day.csv")
	require.NoError(t, os.WriteFile(path, []byte("time,load,solar\n10:00,0.5,0.2\n12:00,0.5,0.2\n12:00:10,0.5,1\n12:01:50,0.5,1\n12:02,0.5,0.2\n14:00,0.5,0.2\n"), 0o666))
	spec := experiment.Spec{Cases: []string{"33"}, Scenarios: []string{"solar"}, Profiles: []string{path}, Interval: 10 * time.Second}
	for _, name := range methods {
		spec.Methods = append(spec.Methods, experiment.MethodSpec{Name: name})
	}
	return execute(t, spec)
}

// pointsOf reads a figure's CSV file: the x and y of one series.
func pointsOf(t *testing.T, f *Figure, series string) (xs, ys []float64) {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(string(f.points().CSV()))).ReadAll()
	require.NoError(t, err)
	for _, row := range rows {
		x, _ := strconv.ParseFloat(row[1], 64)
		if y, err := strconv.ParseFloat(row[2], 64); row[0] == series && err == nil {
			xs, ys = append(xs, x), append(ys, y)
		}
	}
	require.NotEmpty(t, ys, series)
	return xs, ys
}

func figureOf(t *testing.T, d *Document, ending string) *Figure {
	t.Helper()
	for _, s := range d.sections {
		if at := slices.IndexFunc(s.figures, func(f *Figure) bool { return strings.HasSuffix(f.name, ending) }); at >= 0 {
			return s.figures[at]
		}
	}
	require.FailNow(t, "no figure", ending)
	return nil
}

func allText(tables ...Table) (text string) {
	for _, table := range tables {
		text += table.Text()
	}
	return text
}

func TestAShortViolationShowsEverywhere(t *testing.T) {
	results := twoSunnyMinutes(t, "none")
	d := New(results)
	// In full sun at half load, a drawn instance has a highest voltage of 1.08.
	xs, ys := pointsOf(t, figureOf(t, d, "-voltages"), "none, highest")
	require.InDelta(t, 1.08, slices.Max(ys), 1e-4)
	require.InDelta(t, 12*3600, xs[slices.Index(ys, slices.Max(ys))], 0)

	run := d.sections[0].Replay.Runs[0]
	require.InDelta(t, 1.08, slices.Max(run.Frames[30].VmPU), 1e-4)
	require.Equal(t, "12:00 to 12:04: mean cost 0. The worst step, at 12:00:10: cost 0, violation 0.03", run.Standings[30])
	require.Contains(t, figureOf(t, d, "-map-1-none").Title, "none at 12:00:1")
	require.Equal(t, []string{"none", "0 (0.00%)", "0"}, Summaries(results)[1].Rows[0][:3])
	require.Equal(t, []string{"110 s", "1.080 at 13"}, Summaries(results)[1].Rows[0][4:])
}

func TestNothingIsRankedAtAPriceOfZero(t *testing.T) {
	results := twoSunnyMinutes(t, "droop", "none")
	results.Problems[0].Live.Price, results.Runs[1].Live.PricedMean, results.Runs[1].Live.Regret = 0, new(0.0), new(-1.0)
	table, d := Summaries(results)[0], New(results)
	require.Equal(t, []string{"droop", "-", "none", "-"}, []string{table.Rows[0][0], table.Rows[0][2], table.Rows[1][0], table.Rows[1][2]})
	require.Contains(t, table.Notes, noPriceNote)
	require.Equal(t, "droop (local)", d.sections[0].Replay.Runs[0].Label)
	require.Nil(t, regretFigure(d.views[0]))
	require.Empty(t, NewDigest(results).Differences)
	require.NotContains(t, RunTable(&results.Problems[0], &results.Runs[1]).Text(), "-100%")
}

func TestAnUncertainOptimumIsStatedBesideEveryRegret(t *testing.T) {
	results := twoSunnyMinutes(t, "none")
	for doubt, stated := range map[float64]bool{0.009: false, 0.07: true} {
		results.Problems[0].Live.MeanOptimumError = doubt
		for _, text := range []string{
			Summaries(results)[0].booktabs(), RunTable(&results.Problems[0], &results.Runs[0]).Text(), figureOf(t, New(results), "-regret").caption,
		} {
			require.Equal(t, stated, strings.Contains(text, "the mean optimum may be 7"), text)
		}
	}
}

func TestEveryFormStatesTheLimitsAndThatTheyWereFitted(t *testing.T) {
	results := execute(t, experiment.Spec{Cases: []string{"33"}, Scenarios: []string{"voltage"}, Budget: 50, Methods: []experiment.MethodSpec{{Name: "zoeg"}}})
	require.Contains(t, Summaries(results)[0].Notes, "Limits: 0.96 to 1.04 p.u.")
	g := results.Problems[0].Grid()
	g.LowVmPU, g.HighVmPU = 0.999, 1.076
	require.Contains(t, Summaries(results)[0].Notes, "Limits: 0.999 to 1.076 p.u., not the usual 0.96 to 1.04.")
	g.LimitsFitted = true
	table := Summaries(results)[0]
	page, err := New(results).page()
	require.NoError(t, err)
	for _, text := range []string{table.Text(), table.Markdown(), table.LaTeX(), table.booktabs(), string(page), RunTable(&results.Problems[0], &results.Runs[0]).Text()} {
		require.Contains(t, text, "0.999 to 1.076 p.u., fitted")
	}
	digest, err := json.Marshal(NewDigest(results))
	require.NoError(t, err)
	require.Equal(t, 2, strings.Count(string(digest), `"voltage_limits":{"low_vm_pu":0.999,"high_vm_pu":1.076,"fitted":true}`))
	require.Contains(t, string(runData(New(results).views).CSV()), ",0.999,1.076,true,")
}

func TestOldLiveResultsClaimOnlyWhatTheyHold(t *testing.T) {
	stored, err := experiment.LoadAll(filepath.Join(testenv.Root(), "experiment", "testdata", "release-0.2.0-live"))
	require.NoError(t, err)
	results := stored[0].Results
	require.Equal(t, []string{"Method", "Worst voltage"}, Summaries(results)[1].Header)
	require.NotContains(t, Summaries(results)[1].Rows[0][1], placeWord)
	replay := New(results).sections[0].Replay
	require.True(t, replay.Runs[0].Asked)
	require.Contains(t, replay.Note(), "what the method asked for")
	require.NotContains(t, RunTable(&results.Problems[0], &results.Runs[0]).Text(), "kWh")
}

func TestASwitchingIsStatedAndMarked(t *testing.T) {
	results := twoSunnyMinutes(t, "none")
	results.Problems[0].Live.Switchings = []scenarios.Switching{{Step: 540, Open: []string{"6-7"}, Close: []string{"18-33"}}}
	require.Contains(t, allText(Summaries(results)...), "Switching: at 11:30 open 6-7 close 18-33.")
	for _, name := range []string{"-regret", "-voltages", "-cost"} {
		require.Contains(t, string(figureOf(t, New(results), name).points().CSV()), "switching,41400,,,\n")
	}
}
