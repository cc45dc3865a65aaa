// Package threephase solves the power flow of an unbalanced circuit. [Solve]
// gives the snapshot that OpenDSS gives, with controls. A [Solver] is for many
// solves in a row, and is smooth in the loads.
package threephase

import (
	"errors"
	"math"
	"slices"

	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/powerflow/threephase/internal/blocklu"
)

// port is a pair of positions among the unknowns.
type port struct{ from, to int32 }

func (p port) across(voltage []complex128) complex128 { return voltage[p.from] - voltage[p.to] }

// draw takes a current from the balance at p.from, and returns it at p.to.
func (p port) draw(balance []complex128, current complex128) {
	balance[p.from] -= current
	balance[p.to] += current
}

// stamp adds how the current of p follows the voltage across q.
func (p port) stamp(m *blocklu.Matrix, q port, slope blocklu.Block) {
	m.Add(p.from, q.from, 1, slope)
	m.Add(p.from, q.to, -1, slope)
	m.Add(p.to, q.from, -1, slope)
	m.Add(p.to, q.to, 1, slope)
}

// network is a circuit with its taps, capacitor steps and voltages.
type network struct {
	circuit *circuit.Circuit
	// position has each node's place among the unknowns. The ground comes after
	// the last unknown, and stands for the nodes that no source reaches too.
	position []int32
	ground   int32
	hidden   int // the first unknowns, at which no load or source is
	matrix   *blocklu.Matrix

	settings

	voltage, balance []complex128
	perVolt          []float64 // 1 over each unknown's usual size; 0 if it is of no interest
	floating         []int     // an unknown of each part that has no path to ground
	iterations       int
}

// newNetwork orders the unknowns. With controlsMove, the nodes of what controls act on are not hidden.
func newNetwork(c *circuit.Circuit, controlsMove bool) (*network, error) {
	if c.SourceBus() < 0 {
		return nil, errors.New("the circuit has no source")
	}
	neighbours, kept := connections(c)
	if controlsMove {
		for element := range movingElements(c) {
			for _, node := range c.Elements[element].Nodes {
				if node != circuit.Ground {
					kept[node] = true
				}
			}
		}
	}
	live := reached(c, neighbours)
	// Dead nodes drop out, and the others are numbered from 0.
	number, count := make([]int32, len(c.Nodes)), int32(0)
	for node := range number {
		if live[node] {
			number[node], neighbours[count], kept[count] = count, neighbours[node], kept[node]
			count++
		}
	}
	for v, list := range neighbours[:count] {
		list = slices.DeleteFunc(list, func(a int32) bool { return !live[a] })
		for i, a := range list {
			list[i] = number[a]
		}
		neighbours[v] = list
	}
	matrix, position, hidden := blocklu.Analyse(neighbours[:count], kept)
	n := &network{
		circuit: c, position: number, ground: count, hidden: hidden, matrix: matrix, settings: settingsOf(c),
		voltage: make([]complex128, count+1), balance: make([]complex128, count+1), perVolt: make([]float64, count+1),
	}
	for node := range number {
		if n.position[node] = position[number[node]]; !live[node] {
			n.position[node] = n.ground
		}
	}
	return n, nil
}

// connections returns the nodes that each node's equation involves, and marks
// the nodes of loads and sources.
func connections(c *circuit.Circuit) (neighbours [][]int32, kept []bool) {
	neighbours, kept = make([][]int32, len(c.Nodes)), make([]bool, len(c.Nodes))
	var group []int32
	join := func(keep bool) {
		group = slices.DeleteFunc(group, func(node int32) bool { return node == circuit.Ground })
		for _, node := range group {
			neighbours[node], kept[node] = append(neighbours[node], group...), kept[node] || keep
		}
		group = group[:0]
	}
	for i := range c.Elements {
		e := &c.Elements[i]
		for _, coupling := range e.Couplings {
			for _, p := range coupling.Ports {
				group = append(group, int32(nodeOf(e, p.From)), int32(nodeOf(e, p.To)))
			}
			join(e.Kind == circuit.Source)
		}
	}
	for _, load := range slices.Concat(c.Loads, c.Generators) {
		for _, p := range load.Ports {
			group = append(group, int32(p.From), int32(p.To))
			join(true)
		}
	}
	return neighbours, kept
}

func nodeOf(e *circuit.Element, conductor int) int {
	if conductor == circuit.Ground {
		return circuit.Ground
	}
	return e.Nodes[conductor]
}

// reached marks the nodes that are connected to a source.
func reached(c *circuit.Circuit, neighbours [][]int32) []bool {
	live := make([]bool, len(c.Nodes))
	var pending []int32
	visit := func(node int32) {
		if node != circuit.Ground && !live[node] {
			live[node], pending = true, append(pending, node)
		}
	}
	for i := range c.Elements {
		if c.Elements[i].Kind == circuit.Source {
			for _, node := range c.Elements[i].Nodes {
				visit(int32(node))
			}
		}
	}
	for len(pending) > 0 {
		next := pending[0]
		pending = pending[1:]
		for _, node := range neighbours[next] {
			visit(node)
		}
	}
	return live
}

func (n *network) at(node int) int32 {
	if node == circuit.Ground {
		return n.ground
	}
	return n.position[node]
}

func (n *network) portOf(e *circuit.Element, p circuit.Port) port {
	return port{n.at(nodeOf(e, p.From)), n.at(nodeOf(e, p.To))}
}

func scale(z complex128, by float64) complex128 { return complex(real(z)*by, imag(z)*by) }
func conj(z complex128) complex128              { return complex(real(z), -imag(z)) }
func squared(z complex128) float64              { return real(z)*real(z) + imag(z)*imag(z) }
func magnitude(z complex128) float64            { return math.Sqrt(squared(z)) }
