package scenarios

import (
	"math"
	"runtime"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/internal/lanes"
	"github.com/zogrid/zogrid/powerflow"
)

// lanePlant answers a plant's queries on a radial feeder, several points at a time.
// From x to the constraints, each point stays in its lane of the processor's vectors.
type lanePlant struct {
	*plant
	laneTerms
	batch *powerflow.Batch

	// direct says that the inputs alone set the loads: the plant is static, and no two variables move one load.
	direct bool

	netLoadsPU [lanes.MostLanes]float64
}

// newLanePlant returns nil where the scalar plant serves better. The plain Go kernel
// is a little slower than that, and pays only by giving all amd64 nodes the same bits.
func newLanePlant(p *plant) *lanePlant {
	if runtime.GOARCH != "amd64" {
		return nil
	}
	return inLanes(p)
}

// inLanes returns nil for a network that has no batches.
func inLanes(p *plant) *lanePlant {
	network, ok := p.network.(*balanced)
	if !ok || !network.plain() || p.clock != nil && !p.clock.plain() {
		return nil
	}
	batch, ok := network.solver.NewBatch()
	if !ok {
		return nil
	}
	s := p.structure
	l := &lanePlant{plant: p, batch: batch, direct: p.clock == nil}
	for lane := range batch.Lanes() {
		l.setLoads(lane, p.available)
	}

	inputs, moved := make([]lanes.Input, len(p.devices.controls)), make([]bool, 2*s.Measurements)
	for i, c := range p.devices.controls {
		in := loadInput(p.available[c.slot], c.part)
		inputs[i], l.direct, moved[in.Row] = in, l.direct && !moved[in.Row], true
	}
	l.laneTerms = newLaneTerms(s, inputs, batch.LoadsPU(), batch.ResultsPU(), func(measurement int) (int, float64) { return measurement, 1 })
	return l
}

// loadInput is [devices.apply] for one variable, as a change of its bus's net load.
func loadInput(available power, part int) lanes.Input {
	pu := &available.pu
	active := lanes.Input{Row: 2 * available.port, Base: pu[activeLoad] - pu[activeOutput], Gain: -1, Most: pu[part]}
	reactive := lanes.Input{Row: 2*available.port + 1, Base: pu[reactiveLoad], Gain: -1, Most: pu[part]}
	switch part {
	case activeLoad:
		return active
	case activeOutput:
		active.Gain = 1
		return active
	case reactiveOutput:
		reactive.Most = math.Inf(1)
	}
	return reactive
}

func (l *lanePlant) evaluate(points [][]float64, values []algorithms.Values) error {
	width, live := l.batch.Lanes(), l.clock != nil
	groups, next := (len(points)+width-1)/width, 0
	// The next batch starts from the newest point of a live plant. Otherwise it starts from
	// the first, around which probes lie, so that group is solved last.
	for g := range groups {
		if !live {
			g = groups - 1 - g
		}
		first, end := g*width, min((g+1)*width, len(points))
		l.evaluateGroup(points[first:end], values[first:end], first)
		if live {
			next = end - first - 1
		}
	}
	if groups > 0 {
		l.batch.Advance(next) // only now, so that no answer depends on the others of its batch
	}
	return algorithms.PointFailure(values[:len(points)])
}

// evaluateGroup answers the points of a batch from its first-th on.
func (l *lanePlant) evaluateGroup(points [][]float64, values []algorithms.Values, first int) {
	l.inputs.Gather(points, &l.objectives)
	if !l.direct || l.keepsStates {
		for lane, x := range points {
			l.advance()
			if l.devices.apply(l.powers, l.available, x); !l.direct {
				l.setLoads(lane, l.powers)
			}
			if l.keepsStates {
				l.noteDevices(&l.states[first+lane])
				l.netLoadsPU[lane] = l.netLoadPU()
			}
		}
	}
	failures := l.batch.Solve(len(points))
	for lane := 0; lane < len(points) && l.keepsStates; lane++ {
		l.states[first+lane].LossesKW = (l.batch.ResultsPU()[lane] - l.netLoadsPU[lane]) * l.kWPerUnit
	}
	for lane := range values {
		values[lane].Failure = failures[lane]
	}
	l.answer(values)
}

func (l *lanePlant) setLoads(lane int, powers []power) {
	loads, width := l.batch.LoadsPU(), l.batch.Lanes()
	for i := range powers {
		pu, at := &powers[i].pu, 2*powers[i].port*width+lane
		loads[at], loads[at+width] = pu[activeLoad]-pu[activeOutput], pu[reactiveLoad]-pu[reactiveOutput]
	}
}

// netLoadPU is the active power that the ports draw in all.
func (l *lanePlant) netLoadPU() (sum float64) {
	for i := range l.powers {
		sum += l.powers[i].pu[activeLoad] - l.powers[i].pu[activeOutput]
	}
	return sum
}
