package runner

import (
	"math"
	"slices"

	"github.com/zogrid/zogrid/experiment/internal/records"
	"github.com/zogrid/zogrid/scenarios"
)

// gridLog keeps what an engineer asks of a day, in memory that does not grow with it.
type gridLog struct {
	*scenarios.Plant
	// counted marks the meters whose voltage means something.
	counted        []bool
	keepsPositions bool

	curtailed, reactive                float64 // sums over the steps, in the units of x
	availableKW, lossesKW              float64 // the same
	tapOperations, capacitorOperations int
	lowest, highest, loading           extreme
}

// extreme is a value with its meter or element, and its step.
type extreme struct {
	value       float64
	place, step int
}

func newGridLog(j *judge, detailed bool) *gridLog {
	return &gridLog{
		Plant: j.Plant, counted: j.countedMeters(), keepsPositions: detailed,
		lowest: extreme{value: math.Inf(1)}, highest: extreme{value: math.Inf(-1)}, loading: extreme{value: math.Inf(-1)},
	}
}

// countedMeters leaves out what no source feeds and, on a three-phase feeder, a
// load that has no limits because its rated voltage is wrong.
func (j *judge) countedMeters() []bool {
	g, structure := j.Plant.Grid, j.Problem.Structure
	counted := slices.Repeat([]bool{g.MeterBuses == nil}, structure.Measurements)
	for _, limit := range structure.Limits {
		counted[limit.Measurement] = true
	}
	for _, penalty := range structure.Penalties {
		counted[penalty.Measurement] = true
	}
	counted = counted[1 : 1+g.Meters()]
	for meter := range counted {
		counted[meter] = counted[meter] && !slices.Contains(g.Isolated, g.MeterBus(meter))
	}
	return counted
}

// note takes in one step. It returns how far the grid is beyond its limits, which is negative within them.
func (l *gridLog) note(step int, measurements []float64, state *scenarios.State, period *records.Period) (excess float64) {
	g := l.Grid
	lowest, highest, loading := extreme{math.Inf(1), 0, step}, extreme{0, 0, step}, extreme{0, 0, step}
	for meter, vmPU := range g.Voltages(measurements) {
		if vmPU > highest.value && l.counted[meter] {
			highest.value, highest.place = vmPU, meter
		}
		if vmPU < lowest.value && l.counted[meter] {
			lowest.value, lowest.place = vmPU, meter
		}
	}
	lowest.value = min(lowest.value, highest.value) // where no meter counts
	for element, weighted := range g.WeightedLoadings(measurements) {
		if weighted > loading.value {
			loading.value, loading.place = weighted, element
		}
	}
	excess = max(highest.value-g.HighVmPU, g.LowVmPU-lowest.value, loading.value-scenarios.LoadingWeight)
	loading.value /= scenarios.LoadingWeight

	if lowest.value < period.LowestVmPU || period.LowestVmPU == 0 {
		period.LowestVmPU = lowest.value
	}
	period.HighestVmPU, period.WorstLoading = max(period.HighestVmPU, highest.value), max(period.WorstLoading, loading.value)
	if lowest.value < l.lowest.value {
		l.lowest = lowest
	}
	if highest.value > l.highest.value {
		l.highest = highest
	}
	if loading.value > l.loading.value {
		l.loading = loading
	}
	l.noteState(state, period)
	return excess
}

func (l *gridLog) noteState(state *scenarios.State, period *records.Period) {
	for _, done := range state.Done[:l.Grid.ActiveLoads] {
		l.curtailed += done
	}
	for _, done := range state.Done[l.Grid.ActiveLoads:] {
		l.reactive += math.Abs(done)
	}
	l.availableKW, l.lossesKW = l.availableKW+state.AvailableKW, l.lossesKW+state.LossesKW
	l.tapOperations, l.capacitorOperations = state.TapOperations, state.CapacitorOperations
	if !l.keepsPositions {
		return
	}
	for control, position := range state.Positions {
		if control == len(period.Positions) {
			period.Positions = append(period.Positions, [2]int{position, position})
		}
		span := &period.Positions[control]
		span[0], span[1] = min(span[0], position), max(span[1], position)
	}
}

// sumUp needs at least one step to have been noted.
func (l *gridLog) sumUp(score *records.LiveScore, intervalSeconds float64) {
	g, hours := l.Grid, intervalSeconds/3600
	score.CurtailedKWh, score.ReactiveKVArh = records.IfFinite(l.curtailed*l.KWPerUnit*hours), records.IfFinite(l.reactive*l.KWPerUnit*hours)
	if score.LossesKWh, score.CurtailedShare = records.IfFinite(l.lossesKW*hours), new(0.0); l.availableKW > 0 {
		score.CurtailedShare = new(l.curtailed * l.KWPerUnit / l.availableKW)
	}
	score.TapOperations, score.CapacitorOperations = new(l.tapOperations), new(l.capacitorOperations)

	bus := func(e extreme) (id *int, name string) {
		if id = new(g.BusIDs[g.MeterBus(e.place)]); g.BusNames != nil {
			name = g.BusName(g.MeterBus(e.place))
		}
		return id, name
	}
	score.LowestVmPU, score.LowestStep = new(l.lowest.value), new(l.lowest.step)
	score.LowestBusID, score.LowestBusName = bus(l.lowest)
	score.HighestVmPU, score.HighestStep = new(l.highest.value), new(l.highest.step)
	score.HighestBusID, score.HighestBusName = bus(l.highest)
	if len(g.Rated) > 0 {
		score.WorstLoading, score.WorstLoadingElement, score.WorstLoadingStep = new(l.loading.value), g.Rated[l.loading.place].Name, new(l.loading.step)
	}
}
