package report

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/scenarios"
)

func TestTapsAndLoadingsThroughADay(t *testing.T) {
	results := execute(t, experiment.Spec{
		Cases: []string{"ieee123"}, Scenarios: []string{"der"}, Methods: []experiment.MethodSpec{{Name: "none"}},
		Profile: demand.ProfileSource{Name: "cloudy", To: "10:10"}, Interval: 20 * time.Second,
	})
	g, live, d := results.Problems[0].Grid(), results.Runs[0].Live, New(results)
	moves := 0.0
	for _, control := range g.Controls {
		_, taps := pointsOf(t, figureOf(t, d, "-taps"), "none, "+controlName(control)+", highest")
		for step := 1; step < len(taps); step++ {
			moves += math.Abs(taps[step] - taps[step-1])
		}
	}
	require.Positive(t, moves)
	require.LessOrEqual(t, moves, float64(*live.TapOperations), "a tap may go and return within a step")
	_, loadings := pointsOf(t, figureOf(t, d, "-loading"), "none")
	require.InDelta(t, 100**live.WorstLoading, slices.Max(loadings), 1e-9)

	table := Summaries(results)[1]
	require.Equal(t, []string{"Worst loading", "Taps"}, table.Header[6:])
	require.Equal(t, []string{fmt.Sprintf("%.1f%% at %s", slices.Max(loadings), live.WorstLoadingElement), fmt.Sprint(*live.TapOperations)}, table.Rows[0][6:])
	drawn := 0.0
	for _, w := range d.sections[0].Replay.Wires {
		drawn = max(drawn, w.loading(results.Runs[0].Frames[*live.WorstLoadingStep].Loadings))
	}
	require.InDelta(t, *live.WorstLoading, drawn, 1e-4, "the map has it")
}

func TestAStaticDERResultHasItsWorstLoading(t *testing.T) {
	results := execute(t, experiment.Spec{Cases: []string{"cigre-mv"}, Scenarios: []string{"der"}, Methods: []experiment.MethodSpec{{Name: "none"}}})
	g := results.Problems[0].Grid()
	worst := slices.Max(g.NominalLoadings)
	want := fmt.Sprintf("%.1f%% at %s", 100*worst, g.Rated[slices.Index(g.NominalLoadings, worst)].Name)
	require.Contains(t, Summaries(results)[1].Rows[0], want)
	g.Controls = []scenarios.Control{{Name: "regcontrol.a", Position: -3}, {Name: "b", Capacitor: true}}
	single := RunTable(&results.Problems[0], &results.Runs[0])
	require.Contains(t, single.Text(), want)
	require.Contains(t, single.Notes, "Taps      held: a -3, b off")
}

func TestTheMapKeepsACasesCoordinates(t *testing.T) {
	// A ring, which has no tree to draw. Its last bus has no coordinates, and a tie is open across it.
	g := &scenarios.Grid{
		BusIDs: make([]int, 4), Sources: []int{0}, Branches: [][2]int{{0, 1}, {1, 2}, {2, 0}, {2, 3}},
		Rated: []scenarios.Rated{{Buses: [2]int{3, 1}}, {Buses: [2]int{2, 1}}},
	}
	require.Nil(t, newMapShape(g))
	g.Coordinates = []*[2]float64{{100, 50}, {104, 50}, {104, 52}, nil}
	m := newMapShape(g)
	var places []point
	for _, bus := range m.Buses {
		places = append(places, bus.At)
	}
	require.Equal(t, "[{0 8} {16 8} {16 0} {16 0}]", fmt.Sprint(places), "north is up")
	var wires []string
	for _, w := range m.Wires {
		wires = append(wires, fmt.Sprint(w.Buses, w.Rated, w.ShownFrom > 0))
	}
	require.Equal(t, []string{"[0 1] [] false", "[0 2] [] false", "[1 2] [1] false", "[2 3] [] false", "[1 3] [0] true"}, wires)
}

func TestUnsafeQueriesAreShownWhereSafetyIsAtStake(t *testing.T) {
	spec := experiment.Spec{Cases: []string{"33"}, Scenarios: []string{"solar"}, Budget: 200, Methods: []experiment.MethodSpec{{Name: "zosqp"}}}
	require.NotContains(t, Summaries(execute(t, spec))[0].Header, "Unsafe")
	spec.Starts = []string{"feasible"}
	results := execute(t, spec)
	*results.Runs[0].UnsafeQueries = 17
	table := Summaries(results)[0]
	require.Equal(t, "17", table.Rows[0][slices.Index(table.Header, "Unsafe")])
}
