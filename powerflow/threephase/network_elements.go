package threephase

import (
	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/powerflow/threephase/internal/blocklu"
)

// stampElements sets the matrix to the admittances of the linear elements.
func (n *network) stampElements() {
	n.matrix.Clear()
	for element := range n.circuit.Elements {
		e := &n.circuit.Elements[element]
		for k := range e.Couplings {
			coupling := &e.Couplings[k]
			if !n.inService(element, coupling) {
				continue
			}
			for i, p := range coupling.Ports {
				for j, q := range coupling.Ports {
					y := scale(coupling.Siemens[i*len(coupling.Ports)+j], n.multiplier(element, coupling, i, j))
					n.portOf(e, p).stamp(n.matrix, n.portOf(e, q), blocklu.Times(y))
				}
			}
		}
	}
}

// flows passes each port of an element to visit, with the voltage that drives
// its current (a source's own voltage taken off), and that current.
func (n *network) flows(element int, visit func(p circuit.Port, volts, amps complex128)) {
	e := &n.circuit.Elements[element]
	var storage [8]complex128
	for k := range e.Couplings {
		coupling := &e.Couplings[k]
		if !n.inService(element, coupling) {
			continue
		}
		volts := storage[:0]
		for i, p := range coupling.Ports {
			u := n.portOf(e, p).across(n.voltage)
			if coupling.Coils {
				u = scale(u, 1/n.tapsOf(element)[i])
			} else if coupling.Volts != nil {
				u -= coupling.Volts[i]
			}
			volts = append(volts, u)
		}
		for i, p := range coupling.Ports {
			var amps complex128
			for j, u := range volts {
				amps += coupling.Siemens[i*len(volts)+j] * u
			}
			if coupling.Coils {
				visit(p, scale(volts[i], n.tapsOf(element)[i]), scale(amps, 1/n.tapsOf(element)[i]))
			} else {
				visit(p, volts[i], amps)
			}
		}
	}
}

// absorbed returns the volt-amperes that the elements outside the sources take.
func (n *network) absorbed() (power complex128) {
	for element := range n.circuit.Elements {
		if n.circuit.Elements[element].Kind != circuit.Source {
			n.flows(element, func(_ circuit.Port, volts, amps complex128) { power += volts * conj(amps) })
		}
	}
	return power
}

// ampsInto returns the current that enters an element at a conductor.
func (n *network) ampsInto(element, conductor int) (sum complex128) {
	n.flows(element, func(p circuit.Port, _, amps complex128) { sum += scale(amps, entering(p, conductor)) })
	return sum
}

func (n *network) sense(points []point, volts, amps []complex128) {
	for i, p := range points {
		if volts[i] = n.voltage[n.at(p.node)]; p.element >= 0 {
			amps[i] = n.ampsInto(p.element, p.conductor)
		}
	}
}

// loading returns the largest phase current at an element's first terminal, over its rating.
func (n *network) loading(element int) (share float64) {
	e := &n.circuit.Elements[element]
	for phase := range e.Phases {
		share = max(share, magnitude(n.ampsInto(element, phase))/e.RatedAmps)
	}
	return share
}
