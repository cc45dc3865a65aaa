// Package blocklu factorises sparse matrices whose entries are real-linear maps
// of complex numbers, on a symmetric pattern that is analysed once. The unknowns
// that matter are ordered last, so that the others can be eliminated for good.
package blocklu

import (
	"math"
	"slices"
)

// Block is a real 2×2 matrix that acts on a complex number's two parts.
type Block struct{ A, B, C, D float64 }

// Times returns the block that multiplies by y.
func Times(y complex128) Block { return Block{real(y), -imag(y), imag(y), real(y)} }

// Apply returns the image of x.
func (m *Block) Apply(x complex128) complex128 {
	return complex(m.A*real(x)+m.B*imag(x), m.C*real(x)+m.D*imag(x))
}

// ApplyTransposed returns the image of x under the transpose.
func (m *Block) ApplyTransposed(x complex128) complex128 {
	return complex(m.A*real(x)+m.C*imag(x), m.B*real(x)+m.D*imag(x))
}

func (m *Block) add(sign float64, n Block) {
	m.A, m.B, m.C, m.D = m.A+sign*n.A, m.B+sign*n.B, m.C+sign*n.C, m.D+sign*n.D
}

func (m *Block) times(n *Block) Block {
	return Block{m.A*n.A + m.B*n.C, m.A*n.B + m.B*n.D, m.C*n.A + m.D*n.C, m.C*n.B + m.D*n.D}
}

func (m *Block) size() float64 {
	return math.Abs(m.A) + math.Abs(m.B) + math.Abs(m.C) + math.Abs(m.D)
}

// edge is a pair of entries off the diagonal, with first < second.
type edge struct{ first, second int32 }

// Matrix is a sparse matrix or, after [Matrix.Factor], its factors.
type Matrix struct {
	start []int32 // of each unknown's edges; shared between copies, like edges
	edges []edge

	diagonal     []Block
	lower, upper []Block // at (second, first) and (first, second)
	scale        []float64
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
	return &Matrix{start, edges, make([]Block, n), make([]Block, len(edges)), make([]Block, len(edges)), make([]float64, n)}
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

func (m *Matrix) find(first, second int32) int32 {
	at := m.start[first]
	for m.edges[at].second != second {
		at++
	}
	return at
}

// Reduce eliminates the first `hidden` unknowns and returns the matrix that is
// left for the others. It uses m up.
func (m *Matrix) Reduce(hidden int) *Matrix {
	m.eliminate(hidden, nil)
	offset := m.start[hidden]
	start, edges := slices.Clone(m.start[hidden:]), slices.Clone(m.edges[offset:])
	for i := range start {
		start[i] -= offset
	}
	for i, e := range edges {
		edges[i] = edge{e.first - int32(hidden), e.second - int32(hidden)}
	}
	reduced := newMatrix(start, edges)
	reduced.CopyFrom(&Matrix{diagonal: m.diagonal[hidden:], lower: m.lower[offset:], upper: m.upper[offset:]})
	return reduced
}

// Factor replaces the matrix by its factors. An unknown that the equations
// leave free, like the common voltage of a floating winding, is held where it
// is, and passed to free unless that is nil.
func (m *Matrix) Factor(free func(unknown int)) { m.eliminate(m.Size(), free) }

func (m *Matrix) eliminate(count int, free func(unknown int)) {
	const rounding = 4e-15
	for k := range count {
		m.scale[k] = m.diagonal[k].size()
	}
	for k := range count {
		pivot := &m.diagonal[k]
		if pivot.size() <= rounding*m.scale[k] {
			*pivot = Times(complex(max(m.scale[k], 1), 0))
			if free != nil {
				free(k)
			}
		}
		per := 1 / (pivot.A*pivot.D - pivot.B*pivot.C)
		*pivot = Block{pivot.D * per, -pivot.B * per, -pivot.C * per, pivot.A * per}
		end := m.start[k+1]
		for e := m.start[k]; e < end; e++ {
			m.lower[e] = m.lower[e].times(pivot)
		}
		for e := m.start[k]; e < end; e++ {
			i := m.edges[e].second
			m.diagonal[i].add(-1, m.lower[e].times(&m.upper[e]))
			at := m.start[i]
			for f := e + 1; f < end; f++ {
				for m.edges[at].second != m.edges[f].second {
					at++
				}
				m.upper[at].add(-1, m.lower[e].times(&m.upper[f]))
				m.lower[at].add(-1, m.lower[f].times(&m.upper[e]))
			}
			m.upper[e] = pivot.times(&m.upper[e])
		}
	}
}

// Solve replaces x by the solution of M·y = x. Entries past Size are left alone.
func (m *Matrix) Solve(x []complex128) {
	lower, upper := m.lower[:len(m.edges)], m.upper[:len(m.edges)]
	for i, e := range m.edges {
		x[e.second] -= lower[i].Apply(x[e.first])
	}
	for k := range m.diagonal {
		x[k] = m.diagonal[k].Apply(x[k])
	}
	for i, e := range slices.Backward(m.edges) {
		x[e.first] -= upper[i].Apply(x[e.second])
	}
}

// SolveTransposed is Solve for the transpose.
func (m *Matrix) SolveTransposed(x []complex128) {
	for i, e := range m.edges {
		x[e.second] -= m.upper[i].ApplyTransposed(x[e.first])
	}
	for k := range m.diagonal {
		x[k] = m.diagonal[k].ApplyTransposed(x[k])
	}
	for i, e := range slices.Backward(m.edges) {
		x[e.first] -= m.lower[i].ApplyTransposed(x[e.second])
	}
}
