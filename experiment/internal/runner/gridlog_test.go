package runner

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment/internal/records"
	"github.com/zogrid/zogrid/scenarios"
)

func TestGridLogByHand(t *testing.T) {
	// The third meter has no limits, as its rated voltage is wrong.
	g := &scenarios.Grid{
		BusIDs: []int{1, 2}, BusNames: []string{"near", "far"}, MeterBuses: []int{0, 1, 1}, LowVmPU: 0.95, HighVmPU: 1.05,
		ActiveLoads: 1, Rated: []scenarios.Rated{{Name: "line"}, {Name: "trafo"}},
	}
	structure := &algorithms.Structure{Measurements: 6, Limits: []algorithms.Limit{{Measurement: 1}, {Measurement: 2}}}
	log := newGridLog(&judge{Scenario: &scenarios.Scenario{Plant: &scenarios.Plant{KWPerUnit: 100, Grid: g}, Problem: algorithms.Problem{Structure: structure}}}, true)
	var period records.Period
	first := log.note(0, []float64{0, 1.01, 1.06, 1.73, 0.05, 0.04},
		&scenarios.State{Done: []float64{0.2, -0.1}, AvailableKW: 50, LossesKW: 4, Positions: []int{3, 1}}, &period)
	second := log.note(1, []float64{0, 0.98, 1.02, 0.58, 0.05, 0.12},
		&scenarios.State{Done: []float64{0, 0.3}, AvailableKW: 30, LossesKW: 2, Positions: []int{1, 1}, TapOperations: 2}, &period)
	require.InDeltaSlice(t, []float64{0.01, 0.02}, []float64{first, second}, 1e-12, "a voltage, and then an overload of 20%")
	require.Equal(t, [][2]int{{1, 3}, {1, 1}}, period.Positions)

	var s records.LiveScore
	log.sumUp(&s, 1800)
	require.InDeltaSlice(t, []float64{10, 0.25, 20, 3, 0.98, 1.06, 1.2, 1.2},
		[]float64{*s.CurtailedKWh, *s.CurtailedShare, *s.ReactiveKVArh, *s.LossesKWh, *s.LowestVmPU, *s.HighestVmPU, *s.WorstLoading, period.WorstLoading}, 1e-12)
	require.Equal(t, []string{"near", "far", "trafo"}, []string{s.LowestBusName, s.HighestBusName, s.WorstLoadingElement})
	require.Equal(t, []int{1, 0, 1, 2}, []int{*s.LowestStep, *s.HighestStep, *s.WorstLoadingStep, *s.TapOperations})
}

// BenchmarkGridLog notes one step of a feeder with thousands of meters, ratings and plants.
func BenchmarkGridLog(b *testing.B) {
	const meters, rated, plants = 3000, 3000, 500
	g := &scenarios.Grid{BusIDs: make([]int, meters), Rated: make([]scenarios.Rated, rated), ActiveLoads: plants}
	log := &gridLog{Plant: &scenarios.Plant{Grid: g}, counted: slices.Repeat([]bool{true}, meters)}
	measurements, rng := make([]float64, 1+meters+rated), rand.New(rand.NewPCG(1, 1))
	for i := range measurements {
		measurements[i] = rng.Float64()
	}
	state, period := &scenarios.State{Done: make([]float64, 2*plants)}, &records.Period{}
	b.ReportAllocs()
	for b.Loop() {
		log.note(0, measurements, state, period)
	}
}
