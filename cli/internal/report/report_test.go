package report

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"errors"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/internal/testenv"
	"github.com/zogrid/zogrid/scenarios"
)

const hostileLabel = "=1+1</script><b id=x>\"Müller\" \\input{a}_% | $y$ 中\x1b[2J\n"

func execute(t testing.TB, spec experiment.Spec) *experiment.Results {
	t.Helper()
	plan, err := experiment.Prepare(t.Context(), spec)
	require.NoError(t, err)
	results, err := plan.Execute(t.Context(), experiment.Options{})
	require.NoError(t, err)
	return results
}

func feederResults(t *testing.T) *experiment.Results {
	t.Helper()
	return execute(t, experiment.Spec{
		Title: hostileLabel, Cases: []string{"33"}, Runs: 3, Budget: 3000,
		Methods: []experiment.MethodSpec{{Name: "zobceg", Label: hostileLabel}, {Name: "surrogate"}},
	})
}

func written(t *testing.T, results *experiment.Results) (read func(name string) string) {
	t.Helper()
	dir := t.TempDir()
	require.NoError(t, New(results).Write(dir))
	return func(name string) string {
		data, err := os.ReadFile(filepath.Join(dir, name))
		require.NoError(t, err)
		return string(data)
	}
}

func TestEveryFormatKeepsTextAsTextAndMarksTheGreyBox(t *testing.T) {
	results := feederResults(t)
	read := written(t, results)
	require.Contains(t, read("summary.tex"), `\textbackslash{}input\{a\}\_\% \textbar{} \$y\$`)
	require.Contains(t, read("summary.md"), `&lt;b id=x&gt;"Müller" \\input{a}\_% \| \$y\$`)
	require.NotContains(t, read(PageFile), "<b id=x>")
	require.NotContains(t, Summaries(results)[0].Text(), "\x1b")
	for _, name := range []string{"summary.csv", "runs.csv"} {
		rows, err := csv.NewReader(strings.NewReader(read(name))).ReadAll()
		require.NoError(t, err)
		require.True(t, strings.HasPrefix(rows[1][1], "'=1+1"))
	}
	for _, name := range []string{"summary.tex", "summary.md", "summary.csv", "runs.csv", PageFile} {
		require.Contains(t, read(name), "surrogate (grey box)")
	}

	for _, figure := range []string{"penalized-on-case33-gap", "penalized-on-case33-violation", "penalized-on-case33-voltages", "data-profile"} {
		_, err := png.Decode(strings.NewReader(read("figures/" + figure + ".png")))
		require.NoError(t, err)
		require.True(t, strings.HasPrefix(read("figures/"+figure+".pdf"), "%PDF"))
		var text bytes.Buffer
		for decoder := xml.NewDecoder(strings.NewReader(read("figures/" + figure + ".svg"))); ; {
			token, err := decoder.Token()
			if errors.Is(err, io.EOF) {
				break
			}
			require.NoError(t, err)
			if characters, ok := token.(xml.CharData); ok {
				text.Write(characters)
			}
		}
		require.Contains(t, text.String(), "=1+1</script><b id=x")
		require.Contains(t, text.String(), "surrogate (grey box)")
	}
}

func TestAwkwardResultsStillMakeAReport(t *testing.T) {
	for name, spoil := range map[string]func(r *experiment.Results){
		"no runs":      func(r *experiment.Results) { r.Runs, r.Missing = nil, []string{"all"} },
		"no reference": func(r *experiment.Results) { r.Problems[0].Reference = nil },
		"no scores": func(r *experiment.Results) {
			for i, run := range r.Runs {
				r.Runs[i] = experiment.Run{Problem: run.Problem, Entry: run.Entry, Stop: "failed"}
			}
		},
		"one query": func(r *experiment.Results) { r.Problems[0].Budget = 1 },
		"meshed": func(r *experiment.Results) {
			r.Problems[0].Grid().Branches = append(r.Problems[0].Grid().Branches, [2]int{3, 20})
		},
	} {
		results := execute(t, experiment.Spec{Cases: []string{"33"}, Budget: 100, Methods: []experiment.MethodSpec{{Name: "zoeg"}}})
		spoil(results)
		read := written(t, results)
		require.Contains(t, read(PageFile), "</html>", name)
		if name == "meshed" {
			require.NotContains(t, read(PageFile), `class="replay"`)
			require.NotEmpty(t, read("figures/penalized-on-case33-voltages.svg"))
		}
	}
}

func TestFormat1MakesAReport(t *testing.T) {
	results, err := experiment.Load(filepath.Join(testenv.Root(), "experiment", "testdata", "format1"))
	require.NoError(t, err)
	read := written(t, results)
	require.Contains(t, read(PageFile), `class="replay"`)
	require.Contains(t, read("figures/two-user-noise-1e-06-paths.svg"), "constraint; feasible above")
	require.Equal(t, 1+len(results.Runs), strings.Count(read("runs.csv"), "\n"))
}

func TestQuartilesHoldEachRunsLastValue(t *testing.T) {
	group := experiment.Group{Problems: []*experiment.Problem{{Reference: &scenarios.Reference{Objective: 10}}}}
	var series experiment.Series
	for _, later := range []experiment.Sample{{Queries: 5, Objective: 11}, {Queries: 8, Objective: 8}, {Queries: 9, Objective: 10}} {
		series.Runs = append(series.Runs, &experiment.Run{Trace: []experiment.Sample{{Objective: 20}, later}})
	}
	quartiles := func(m measure, queries int) []float64 {
		var s spread
		s.add(0, m.at(group, series, queries))
		return []float64{s.Low[0], s.Points[0].Y, s.High[0]}
	}
	require.InDeltaSlice(t, []float64{0.1, 0.2, 1}, quartiles(gapMeasure, 8), 1e-12)

	recent := gapMeasure
	recent.recent = 0.5
	require.InDeltaSlice(t, []float64{0.1, 0.2, 1}, quartiles(recent, 16), 1e-12, "the worst that was in force since query 8")
}

func TestLayoutOfAnyForestHasNoCrossings(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		n, sources, bushiness := 4+rng.IntN(150), 1+rng.IntN(3), 1+rng.IntN(12)
		g := &scenarios.Grid{BusIDs: make([]int, n)}
		for bus := range n {
			if bus < sources {
				g.Sources = append(g.Sources, bus)
			} else {
				g.Branches = append(g.Branches, [2]int{bus, max(0, bus-1-rng.IntN(bushiness))})
			}
		}
		places := layout(g)
		// Each cell holds one bus, or the riser from one bus to its laterals.
		owner := map[[2]int]int{}
		for bus, p := range places {
			_, taken := owner[[2]int{p.Column, p.Lane}]
			require.False(t, taken)
			owner[[2]int{p.Column, p.Lane}] = bus
		}
		for _, p := range places[sources:] {
			parent := places[p.Parent]
			require.Equal(t, parent.Column+1, p.Column)
			for lane := min(p.Lane, parent.Lane); lane <= max(p.Lane, parent.Lane); lane++ {
				other, taken := owner[[2]int{parent.Column, lane}]
				require.True(t, !taken || other == p.Parent)
				owner[[2]int{parent.Column, lane}] = p.Parent
			}
		}
	}
}

func TestSolarOnAThreePhaseFeederNamesItsBuses(t *testing.T) {
	results := execute(t, experiment.Spec{Cases: []string{"unbalanced"}, Scenarios: []string{"solar"}, Methods: []experiment.MethodSpec{{Name: "zosqp"}}})
	g, run := results.Problems[0].Grid(), &results.Runs[0]
	table := RunTable(&results.Problems[0], run)
	at := slices.IndexFunc(table.Rows, func(row []string) bool { return row[0] == "Highest voltage (p.u.)" })
	require.Equal(t, shown("%.4f", &g.HighVmPU), table.Rows[at][2])
	require.Equal(t, g.BusName(g.MeterBus(floats.MaxIdx(run.VmPU))), table.Rows[at+1][2])
	require.NotContains(t, table.Text(), "Target")
	require.Contains(t, written(t, results)(PageFile), "before the inverters act")
}

func TestDataProfilePoolsTheLevels(t *testing.T) {
	results := execute(t, experiment.Spec{Scenarios: []string{"two-user"}, Budget: 300, Methods: []experiment.MethodSpec{{Name: "none"}}})
	results.Runs[0].Reached = []experiment.Reached{{At: new(3)}, {At: new(30)}, {}}
	costs, _ := profileCosts(Selection{}.views(results))
	require.Equal(t, [][]float64{{1, 10, math.Inf(1)}}, costs, "in sweeps of three queries")
}

func TestCountsFromCheckpointsAreMarked(t *testing.T) {
	for checkpoints, marked := range map[int]bool{0: false, 4: true} {
		results := execute(t, experiment.Spec{Scenarios: []string{"two-user"}, Budget: 100, Checkpoints: checkpoints, Methods: []experiment.MethodSpec{{Name: "zosqp"}}})
		require.Equal(t, marked, strings.Contains(Summaries(results)[0].Text(), "zosqp was scored at checkpoints only"))
	}
}
