package blocklu

import "slices"

// graph has each vertex's neighbours, sorted.
type graph [][]int32

// fill counts the edges that eliminating v would add.
func (g graph) fill(v int32) (edges int) {
	for i, a := range g[v] {
		for _, b := range g[v][:i] {
			if _, joined := slices.BinarySearch(g[a], b); !joined {
				edges++
			}
		}
	}
	return edges
}

// eliminate joins v's neighbours to each other and takes v from their lists.
// Its own list stays: that is its column of the factors.
func (g graph) eliminate(v int32) {
	for _, a := range g[v] {
		at, _ := slices.BinarySearch(g[a], v)
		g[a] = slices.Delete(g[a], at, at+1)
		for _, b := range g[v] {
			if at, joined := slices.BinarySearch(g[a], b); !joined && a != b {
				g[a] = slices.Insert(g[a], at, b)
			}
		}
	}
}

// order eliminates every vertex and returns them in that order. The first
// `hidden` are those that are not kept and whose going leaves the rest no denser.
func (g graph) order(kept []bool) (order []int32, hidden int) {
	// A vertex costs a solve about as much as this many edges.
	const vertexCost = 3
	const mostNeighbours = 24
	gone := make([]bool, len(g))
	sweep := func(eligible func(v int32) bool) {
		// Vertices of one degree go first in, first out. That interleaves the feeder's
		// laterals, so the processor can work on several at once.
		var queues [][]int32
		lowest := 0
		push := func(v int32) {
			degree := len(g[v])
			for len(queues) <= degree {
				queues = append(queues, nil)
			}
			queues[degree], lowest = append(queues[degree], v), min(lowest, degree)
		}
		for v := range g {
			push(int32(v))
		}
		for lowest < len(queues) {
			if len(queues[lowest]) == 0 {
				lowest++
				continue
			}
			v := queues[lowest][0]
			queues[lowest] = queues[lowest][1:]
			if gone[v] || len(g[v]) != lowest || !eligible(v) {
				continue
			}
			g.eliminate(v)
			gone[v], order = true, append(order, v)
			for _, a := range g[v] {
				push(a)
			}
		}
	}
	sweep(func(v int32) bool {
		return !kept[v] && len(g[v]) <= mostNeighbours && g.fill(v) <= len(g[v])+vertexCost
	})
	hidden = len(order)
	// A radial feeder can be eliminated without any fill.
	sweep(func(v int32) bool { return len(g[v]) <= mostNeighbours && g.fill(v) == 0 })
	sweep(func(int32) bool { return true })
	return order, hidden
}
