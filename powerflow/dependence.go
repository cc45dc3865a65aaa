package powerflow

import (
	"cmp"
	"slices"

	"github.com/zogrid/zogrid/grid"
)

// dependent is a node whose load and static generation depend on its voltage.
// Active and reactive figures travel as the two parts of a complex number.
type dependent struct {
	node int32
	grid.VoltageDependence
	staticPU complex128
}

// factor multiplies the power that the node has at 1 p.u.
func (d dependent) factor(v complex128) complex128 {
	linear, square := magnitude(v)-1, squared(v)-1
	return complex(1+d.ActiveCurrent*linear+d.ActiveImpedance*square, 1+d.ReactiveCurrent*linear+d.ReactiveImpedance*square)
}

// slope is the factor's derivative by the relative change of the voltage's magnitude.
func (d dependent) slope(v complex128) complex128 {
	linear, square := magnitude(v), 2*squared(v)
	return complex(d.ActiveCurrent*linear+d.ActiveImpedance*square, d.ReactiveCurrent*linear+d.ReactiveImpedance*square)
}

// extra is what the node draws beyond what it would at 1 p.u.
func (d dependent) extra(load, v complex128) complex128 {
	return timesParts(load-d.staticPU, d.factor(v)-(1+1i))
}

// dependentAt returns a factor of 1 for a node of constant power.
func (m *model) dependentAt(node int32) dependent {
	at, found := slices.BinarySearchFunc(m.dependents, node, func(d dependent, node int32) int { return cmp.Compare(d.node, node) })
	if !found {
		return dependent{node: node}
	}
	return m.dependents[at]
}

// atPresentVoltages multiplies a power for each unknown node by the node's factor.
func (s *Solver) atPresentVoltages(powers []complex128) {
	for _, d := range s.dependents {
		if int(d.node) < len(powers) {
			powers[d.node] = timesParts(powers[d.node], d.factor(s.voltage[d.node]))
		}
	}
}

func timesParts(a, b complex128) complex128 { return complex(real(a)*real(b), imag(a)*imag(b)) }
