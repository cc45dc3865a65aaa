package threephase

import (
	"fmt"
	"math"
	"slices"

	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/powerflow/threephase/internal/blocklu"
)

// ConvergenceError reports that no solution was found.
type ConvergenceError struct{ Iterations int }

func (e *ConvergenceError) Error() string {
	return fmt.Sprintf("the power flow did not converge in %d iterations: the load may be beyond what the network can carry", e.Iterations)
}

// snapshot is a circuit that is solved as OpenDSS solves it.
type snapshot struct {
	*network
	phases   []phase // of the loads, then of the generators
	holders  []holder
	controls *controls
	noLoad   []complex128
}

func newSnapshot(c *circuit.Circuit, controlsMove bool) (*snapshot, error) {
	n, err := newNetwork(c, controlsMove)
	if err != nil {
		return nil, err
	}
	phases := slices.Concat(n.phasesOf(c.Loads), n.phasesOf(c.Generators))
	return &snapshot{network: n, phases: phases, holders: n.holders(phases), controls: newControls(c, n.settings)}, nil
}

func (s *snapshot) solve() error {
	s.noLoad = s.solveUnloaded(s.phases)
	s.solveLinear(s.phases)
	return s.controls.rest(s)
}

func (s *snapshot) resolve() error { return s.hold(s.phases, s.holders) }

// asImpedances returns the phases as a share of their rated admittances.
func asImpedances(phases []phase, share float64) []phase {
	linear := slices.Clone(phases)
	for i := range linear {
		linear[i].response, linear[i].rated = impedance, scale(linear[i].rated, share)
	}
	return linear
}

// solveLinear solves from zero, with every load as its rated impedance.
func (n *network) solveLinear(phases []phase) {
	clear(n.voltage)
	linear := asImpedances(phases, 1)
	n.factor(linear, false)
	n.step(linear)
	n.centreFloating()
}

// solveUnloaded finds the voltages without loads and shunt capacitors, which
// say how large each node's voltage usually is.
func (n *network) solveUnloaded(phases []phase) []complex128 {
	steps := n.steps
	n.steps = slices.Clone(steps)
	for element := range n.circuit.Elements {
		if e := &n.circuit.Elements[element]; e.Kind == circuit.Capacitor && !n.inSeries(e) {
			clear(n.stepsOf(n.circuit, element))
		}
	}
	// A trace of each load remains, for the nodes that only loads connect.
	n.solveLinear(asImpedances(phases, 1e-10))
	n.steps = steps

	largest := make([]float64, len(n.circuit.Buses))
	for node, at := range n.position {
		bus := n.circuit.Nodes[node].Bus
		largest[bus] = max(largest[bus], magnitude(n.voltage[at]))
	}
	for node, at := range n.position {
		if info := n.circuit.Nodes[node]; info.Number > 0 && at != n.ground {
			// A neutral may have a bus to itself, with next to no voltage.
			const leastVolts = 100
			n.perVolt[at] = 1 / max(largest[info.Bus], leastVolts)
		}
	}
	return slices.Clone(n.voltage)
}

func (n *network) inSeries(e *circuit.Element) bool {
	first, last := e.Nodes[0], e.Nodes[len(e.Nodes)-1]
	return first != circuit.Ground && last != circuit.Ground && n.circuit.Nodes[first].Bus != n.circuit.Nodes[last].Bus
}

// factor prepares steps that take each load as its rated admittance, or by its exact slope.
func (n *network) factor(phases []phase, newton bool) {
	n.stampElements()
	for i := range phases {
		p := &phases[i]
		slope := blocklu.Times(p.rated)
		if newton {
			slope = p.slope(p.across(n.voltage))
		}
		p.stamp(n.matrix, p.port, slope)
	}
	n.floating = nil
	n.matrix.Factor(func(unknown int) { n.floating = append(n.floating, unknown) })
}

// step corrects the voltages by the currents that do not balance, and returns
// the largest relative change.
func (n *network) step(phases []phase) float64 {
	clear(n.balance)
	for element := range n.circuit.Elements {
		e := &n.circuit.Elements[element]
		n.flows(element, func(p circuit.Port, _, amps complex128) { n.portOf(e, p).draw(n.balance, amps) })
	}
	for i := range phases {
		p := &phases[i]
		p.draw(n.balance, p.current(p.across(n.voltage)))
	}
	return n.correct()
}

// correct moves the voltages so as to cancel the balance.
func (n *network) correct() float64 {
	n.matrix.Solve(n.balance)
	largest := 0.0
	for at, change := range n.balance[:n.ground] {
		n.voltage[at] += change
		largest = max(largest, squared(scale(change, n.perVolt[at])))
	}
	return math.Sqrt(largest)
}

// settle solves from the present voltages. Some loads jump at their limits, so
// that several solutions may lie close together. It therefore follows OpenDSS's
// iteration until the choice is made, and only then turns to Newton's method.
func (n *network) settle(phases []phase) error {
	const chosen, mostSteps = 1e-6, 300
	start := slices.Clone(n.voltage)
	n.factor(phases, false)
	// A step balances all but the change in what the loads draw beyond their admittances.
	beyond := make([]complex128, len(phases))
	unbalance := func() {
		clear(n.balance)
		for i := range phases {
			p := &phases[i]
			volts := p.across(n.voltage)
			now := p.current(volts) - p.rated*volts
			p.draw(n.balance, now-beyond[i])
			beyond[i] = now
		}
	}
	unbalance()
	size := n.step(phases)
	n.iterations++
	for steps := 1; size >= chosen && size < 1e3 && steps < mostSteps; steps++ {
		unbalance()
		size = n.correct()
		n.iterations++
	}
	if !(size < chosen) {
		copy(n.voltage, start)
	}
	return n.newton(phases)
}

func (n *network) newton(phases []phase) error {
	// The common voltage of a winding that nearly floats may stall above rounding.
	const converged, stalled, near, mostSteps = 1e-11, 1e-7, 1e-5, 40
	last := math.Inf(1)
	for range mostSteps {
		if last > near {
			n.factor(phases, true)
		}
		n.iterations++
		size := n.step(phases)
		if size < converged || size < stalled && size > last/2 {
			n.centreFloating()
			return nil
		}
		last = size
	}
	return &ConvergenceError{n.iterations}
}

// centreFloating moves each part without a path to ground to where equal leaks at its nodes would put it.
func (n *network) centreFloating() {
	for _, unknown := range n.floating {
		clear(n.balance)
		n.balance[unknown] = 1
		n.matrix.Solve(n.balance)
		shift := n.balance[:n.ground]
		var along, length complex128
		for at, z := range shift {
			along, length = along+conj(z)*n.voltage[at], length+conj(z)*z
		}
		for at, z := range shift {
			n.voltage[at] -= z * (along / length)
		}
	}
}
