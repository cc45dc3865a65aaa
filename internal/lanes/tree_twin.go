package lanes

import (
	"math"
	"unsafe"
)

// times rounds a product. Without the conversion, Go may fuse it with an addition
// on processors that can, and round once where the others round twice.
func times(a, b float64) float64 { return float64(a * b) }

func dot(a, x, b, y float64) float64 { return times(a, x) + times(b, y) }

func firstGo(sections []Section, state, loads []float64, start []complex128, active *Mask, squaredSteps *Floats) {
	nodes := byNode(state)[:len(sections)]
	for i, v := range start[:len(nodes)] {
		nodes[i][0], nodes[i][1] = real(v), imag(v)
	}
	sweepGo(sections, state, loads, start, active, squaredSteps)
}

// nodeState is a node's rows when a row is one float.
type nodeState = [stateRows]float64

func byNode(state []float64) []nodeState {
	return unsafe.Slice((*nodeState)(state), len(state)/stateRows)
}

func sweepGo(sections []Section, state, loads []float64, _ []complex128, active *Mask, squaredSteps *Floats) {
	if squaredSteps[0] = 0; active[0] == 0 {
		return
	}
	nodes := byNode(state)
	owns := nodes[:len(sections)]
	// Up the tree: J = Through·(conj(S/V) - Slope·conj(V) + the children's J).
	for i := range sections {
		s := &sections[i]
		own, above := &owns[i], &nodes[s.parent/stateRows]
		vr, vi := own[0], own[1]
		perSquare := 1 / dot(vr, vr, vi, vi)
		p, q := times(loads[s.load], perSquare), times(loads[s.load+1], perSquare)
		a, b := real(s.Slope), imag(s.Slope)
		re := dot(p-a, vr, q-b, vi) + own[2]
		im := (times(p+a, vi) - times(q+b, vr)) + own[3]
		jr, ji := dot(s.Through[0], re, s.Through[2], im), dot(s.Through[1], im, s.Through[3], re)
		own[2], own[3] = jr, ji
		above[2], above[3] = jr+above[2], ji+above[3]
	}
	// Down the tree: V = Carry·(the voltage above) - Impedance·J.
	var largest float64
	for i := len(sections) - 1; i >= 0; i-- {
		s := &sections[i]
		own, above := &owns[i], &nodes[s.parent/stateRows]
		r, x, jr, ji := real(s.Impedance), imag(s.Impedance), own[2], own[3]
		// The small terms are summed first, which rounds less.
		vr := (times(s.Carry[2], above[1]) - (times(r, jr) - times(x, ji))) + times(s.Carry[0], above[0])
		vi := (times(s.Carry[3], above[0]) - dot(r, ji, x, jr)) + times(s.Carry[1], above[1])
		dr, di := vr-own[0], vi-own[1]
		largest = larger(dot(dr, dr, di, di), largest)
		own[0], own[1], own[2], own[3] = vr, vi, 0, 0
	}
	squaredSteps[0] = largest
}

func measureGo(sections []Section, state, loads, results []float64) {
	var served, losses float64
	nodes := byNode(state)
	owns := nodes[:len(sections)]
	for i := range sections {
		s := &sections[i]
		own, above := &owns[i], &nodes[s.parent/stateRows]
		square, dr, di := dot(own[0], own[0], own[1], own[1]), own[0]-above[0], own[1]-above[1]
		results[s.result] = math.Sqrt(square)
		losses += dot(s.Conductance, dot(dr, dr, di, di), s.ShuntConductance, square)
		served += loads[s.load]
	}
	results[0] = served + losses
}

// larger and smaller return b for NaN and for equal zeros, as the instructions do.
func larger(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

func smaller(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}
