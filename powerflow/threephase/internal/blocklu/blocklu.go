// Package blocklu factorises sparse matrices whose entries are real-linear maps
// of complex numbers, on a symmetric pattern that is analysed once. The unknowns
// that matter are ordered last, so that the others can be eliminated for good.
package blocklu

import "slices"

// edge is a pair of entries off the diagonal, with first < second.
type edge struct{ first, second int32 }

// Matrix is a sparse matrix or, after [Matrix.Factor], its factors.
type Matrix struct {
	start []int32 // of each unknown's edges; shared between copies, like edges
	edges []edge

	diagonal     []Block
	lower, upper []Block // at (second, first) and (first, second)
	scratch      []Block // for one column
}

// Analyse orders the unknowns of a matrix with entries between the given
// neighbours, whose lists it uses up. It returns a zero matrix and each unknown's
// position in it. None of the first `hidden` positions is that of a kept unknown.
func Analyse(neighbours [][]int32, kept []bool) (m *Matrix, position []int32, hidden int) {
	for v, list := range neighbours {
		slices.Sort(list)
		neighbours[v] = slices.DeleteFunc(slices.Compact(list), func(a int32) bool { return int(a) == v })
	}
	order, hidden := graph(neighbours).order(kept)
	position = make([]int32, len(order))
	for at, v := range order {
		position[v] = int32(at)
	}
	start, edges := []int32{0}, []edge(nil)
	for at, v := range order {
		for _, a := range neighbours[v] {
			edges = append(edges, edge{int32(at), position[a]})
		}
		slices.SortFunc(edges[start[at]:], func(a, b edge) int { return int(a.second - b.second) })
		start = append(start, int32(len(edges)))
	}
	return newMatrix(start, edges), position, hidden
}

func newMatrix(start []int32, edges []edge) *Matrix {
	n := len(start) - 1
	longest := int32(0)
	for k := range n {
		longest = max(longest, start[k+1]-start[k])
	}
	return &Matrix{start, edges, make([]Block, n), make([]Block, len(edges)), make([]Block, len(edges)), make([]Block, longest)}
}

// Size returns the number of unknowns.
func (m *Matrix) Size() int { return len(m.diagonal) }

// Blank returns a zero matrix on the same pattern.
func (m *Matrix) Blank() *Matrix { return newMatrix(m.start, m.edges) }

// Clear sets every entry to zero.
func (m *Matrix) Clear() {
	clear(m.diagonal)
	clear(m.lower)
	clear(m.upper)
}

// CopyFrom takes the entries of a matrix on the same pattern.
func (m *Matrix) CopyFrom(other *Matrix) {
	copy(m.diagonal, other.diagonal)
	copy(m.lower, other.lower)
	copy(m.upper, other.upper)
}

// Add adds sign·value to an entry of the pattern. A row or column equal to Size
// stands for the ground, and is dropped.
func (m *Matrix) Add(row, column int32, sign float64, value Block) {
	switch {
	case int(max(row, column)) == m.Size():
	case row == column:
		m.diagonal[row].add(sign, value)
	case row > column:
		m.lower[m.find(column, row)].add(sign, value)
	default:
		m.upper[m.find(row, column)].add(sign, value)
	}
}

// AddAcross adds the entries of an admittance between two unknowns.
func (m *Matrix) AddAcross(from, to int32, value Block) {
	first, second := min(from, to), max(from, to)
	if first == second {
		return
	}
	if m.diagonal[first].add(1, value); int(second) < m.Size() {
		e := m.find(first, second)
		m.diagonal[second].add(1, value)
		m.lower[e].add(-1, value)
		m.upper[e].add(-1, value)
	}
}

func (m *Matrix) find(first, second int32) int32 {
	at := m.start[first]
	for m.edges[at].second != second {
		at++
	}
	return at
}
