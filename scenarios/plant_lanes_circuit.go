package scenarios

import (
	"math"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/internal/lanes"
	"github.com/zogrid/zogrid/powerflow/threephase"
)

// fewestForLanes is the batch from which lanes pay on a circuit, where its first point is solved twice.
const fewestForLanes = 8

// circuitLanes answers a static plant's batches on a three-phase circuit. The scalar
// solver finds the first point, around which probes lie, and all lanes start from there.
type circuitLanes struct {
	*plant
	laneTerms
	batch    *threephase.Batch
	unsolved []int
}

// newCircuitLanes returns nil for any other plant.
func newCircuitLanes(p *plant) *circuitLanes {
	network, ok := p.network.(*unbalanced)
	if !ok || p.clock != nil {
		return nil
	}
	l := &circuitLanes{plant: p, batch: network.solver.NewBatch(network.kWPerUnit)}
	powers, width, loads := l.batch.Powers(), l.batch.Lanes(), len(network.solver.Circuit().Loads)
	for _, available := range p.available {
		for at := 0; at < powerParts*width && available.port < loads; at++ {
			powers[powerParts*width*available.port+at] = available.pu[at/width]
		}
	}
	inputs, moved := make([]lanes.Input, len(p.devices.controls)), map[control]bool{}
	for i, c := range p.devices.controls {
		available := p.available[c.slot]
		if moved[c] || available.port >= loads {
			return nil
		}
		in := lanes.Input{Row: powerParts*available.port + c.part, Base: available.pu[c.part], Gain: -1, Most: available.pu[c.part]}
		if c.part == reactiveOutput {
			in.Base, in.Gain, in.Most = 0, 1, math.Inf(1)
		}
		inputs[i], moved[c] = in, true
	}
	firstLoading := p.structure.Measurements - len(network.ratings.watched)
	l.laneTerms = newLaneTerms(p.structure, inputs, powers, l.batch.Results(), func(measurement int) (int, float64) {
		if measurement < firstLoading {
			return measurement, 1
		}
		return firstLoading + network.ratings.watched[measurement-firstLoading], LoadingWeight
	})
	return l
}

func (l *circuitLanes) evaluate(points [][]float64, values []algorithms.Values) error {
	if l.measure(points[0]) != nil || l.batch.Start(len(points)) != nil {
		return l.evaluateInTurn(points, values)
	}
	l.unsolved = l.unsolved[:0]
	for first := 0; first < len(points); first += l.batch.Lanes() {
		end := min(first+l.batch.Lanes(), len(points))
		l.inputs.Gather(points[first:end], &l.objectives)
		solved := l.batch.Solve(end - first)
		l.answer(values[first:end])
		for i := first; i < end; i++ {
			if values[i].Failure = nil; !solved[i-first] {
				l.unsolved = append(l.unsolved, i)
			} else if l.keepsStates {
				l.devices.apply(l.powers, l.available, points[i])
				l.noteState(&l.states[i])
				l.states[i].LossesKW = l.batch.LossesKW(i - first)
			}
		}
	}
	for _, i := range l.unsolved { // only now, since this moves the solver
		l.evaluateOne(points, values, i)
	}
	return algorithms.PointFailure(values[:len(points)])
}
