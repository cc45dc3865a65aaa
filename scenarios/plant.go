package scenarios

import (
	"slices"

	"github.com/zogrid/zogrid/algorithms"
)

// plant is the black box on a grid. Devices turn x into powers, a network turns
// powers into measurements, and a clock moves the powers. All is per unit.
type plant struct {
	structure *algorithms.Structure
	devices   *devices
	network   network
	clock     *clock // nil on a static problem
	kWPerUnit float64

	available, powers []power   // at x = 0, and at the last point
	measured          []float64 // see [Plant]
	slopes            []power   // made by the first gradient

	errorPU float64 // that the network may leave in a voltage

	states      []State
	keepsStates bool

	lanes                         *lanePlant    // made by the first query, if the network allows
	circuitLanes                  *circuitLanes // likewise, by the first batch that is large enough
	lanesTried, circuitLanesTried bool
}

// newPlant returns a static plant in full sun, with every load at a share of its nominal value.
func newPlant(f *feeder, d *devices, loadShare float64) *plant {
	p := plant{
		structure: &algorithms.Structure{Measurements: 1 + len(f.meters) + len(f.grid.Rated), Loadings: len(f.grid.Rated)},
		devices:   d, network: f.network, kWPerUnit: f.kWPerUnit, available: make([]power, len(d.nominal)),
	}
	d.available(p.available, slices.Repeat([]float64{loadShare}, len(f.ports)), slices.Repeat([]float64{1}, len(f.ports)))
	return p.clone()
}

// clone returns a plant with no history, at the first step of its clock.
func (p *plant) clone() *plant {
	return &plant{
		structure: p.structure, devices: p.devices, network: p.network.clone(), clock: p.clock.clone(), kWPerUnit: p.kWPerUnit,
		available: slices.Clone(p.available), powers: slices.Clone(p.available), measured: make([]float64, p.structure.Measurements),
	}
}

func (p *plant) tolerate(errorPU float64) {
	p.errorPU = errorPU
	p.network.tolerate(errorPU)
}

// advance moves a live plant to its next step.
func (p *plant) advance() {
	if p.clock == nil {
		return
	}
	if switched := p.clock.tick(p.available); switched != nil {
		switched.takeOver(p.network)
		switched.tolerate(p.errorPU)
		p.network = switched
	}
	copy(p.powers, p.available)
}

// seek moves a live plant to any step. Its controls stay where they are.
func (p *plant) seek(step int) {
	p.clock.next = step
	p.advance()
}

// startAt makes a step the next one, with the controls at rest for its powers at x = 0.
// Where those have no power flow, the step itself will say so.
func (p *plant) startAt(step int) {
	p.seek(step)
	_, _ = p.network.rest(p.available, p.clock.hour(), true)
	p.clock.next = step
}

// rest lets the controls come to rest at the last point, and reports whether they moved.
func (p *plant) rest() (moved bool, err error) {
	return p.network.rest(p.powers, p.clock.hour(), false)
}

// measure solves for x at the present step, with the controls held.
func (p *plant) measure(x []float64) error { return p.measureAfter(x, 0) }

func (p *plant) measureAfter(x []float64, seconds float64) error {
	p.devices.apply(p.powers, p.available, x)
	return p.network.solve(p.powers, p.measured, seconds)
}

func (p *plant) Evaluate(points [][]float64, values []algorithms.Values) error {
	if !p.lanesTried {
		p.lanes, p.lanesTried = newLanePlant(p), true
	}
	if p.expectStates(len(points)); p.lanes != nil {
		return p.lanes.evaluate(points, values)
	}
	if len(points) >= fewestForLanes && !p.circuitLanesTried {
		p.circuitLanes, p.circuitLanesTried = newCircuitLanes(p), true
	}
	if len(points) >= fewestForLanes && p.circuitLanes != nil {
		return p.circuitLanes.evaluate(points, values)
	}
	return p.evaluateInTurn(points, values)
}

func (p *plant) evaluateInTurn(points [][]float64, values []algorithms.Values) error {
	for i := range points {
		p.advance()
		p.evaluateOne(points, values, i)
	}
	return algorithms.PointFailure(values[:len(points)])
}

func (p *plant) evaluateOne(points [][]float64, values []algorithms.Values, i int) {
	if values[i].Failure = p.measureAfter(points[i], p.clock.elapsed()); values[i].Failure == nil {
		values[i].Objective = p.structure.Evaluate(points[i], p.measured, values[i].Constraints)
		if copy(values[i].Measurements, p.measured); p.keepsStates {
			p.noteState(&p.states[i])
		}
	}
}

func (p *plant) noteState(state *State) {
	p.noteDevices(state)
	p.network.describe(state)
}

// measurementGradient writes the exact gradient of Σ weights[k]·measurement k at the last point measured.
func (p *plant) measurementGradient(gradient, weights []float64) error {
	if !slices.ContainsFunc(weights, func(weight float64) bool { return weight != 0 }) {
		clear(gradient)
		return nil
	}
	if p.slopes == nil {
		p.slopes = slices.Clone(p.powers)
	}
	if err := p.network.gradient(weights, p.slopes); err != nil {
		return err
	}
	p.devices.chain(gradient, p.slopes)
	return nil
}

// sensitivities returns the derivatives of each measurement at x = 0.
func (p *plant) sensitivities() ([][]float64, error) {
	variables := len(p.devices.controls)
	if err := p.measure(make([]float64, variables)); err != nil {
		return nil, err
	}
	rows, weights := make([][]float64, len(p.measured)), make([]float64, len(p.measured))
	for k := range rows {
		rows[k], weights[k] = make([]float64, variables), 1
		if err := p.measurementGradient(rows[k], weights); err != nil {
			return nil, err
		}
		weights[k] = 0
	}
	return rows, nil
}
