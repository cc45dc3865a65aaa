package blocklu

import "slices"

// Tail returns the factors without the first `hidden` unknowns. They solve for
// the others, if the right-hand side is zero at the hidden ones.
func (m *Matrix) Tail(hidden int) *Matrix {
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
func (m *Matrix) Factor(free func(unknown int)) {
	const rounding = 4e-15
	scale := make([]float64, m.Size())
	for k := range m.diagonal {
		scale[k] = m.diagonal[k].size()
	}
	for k := range m.diagonal {
		pivot := &m.diagonal[k]
		if pivot.size() <= rounding*scale[k] {
			*pivot = Times(complex(max(scale[k], 1), 0))
			if free != nil {
				free(k)
			}
		}
		*pivot = pivot.inverse()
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

// FactorChange replaces the matrix by the factors of its sum with another, whose
// factors are given. It only ever adds small terms to those, so the rounding that
// a huge entry caused in them stays the same whatever the change. It reports
// whether every pivot kept its orientation.
func (m *Matrix) FactorChange(base *Matrix) (alike bool) {
	alike = true
	for k := range m.diagonal {
		change := m.diagonal[k]
		growth := base.diagonal[k].times(&change)
		growth.A, growth.D = growth.A+1, growth.D+1
		alike = alike && growth.determinant() > 0
		growth = growth.inverse()
		pivot := &m.diagonal[k]
		*pivot = growth.times(&base.diagonal[k])

		first, end := m.start[k], m.start[k+1]
		for e := first; e < end; e++ {
			rest, u := &m.scratch[e-first], &m.upper[e]
			*rest = *u
			u.add(-1, change.times(&base.upper[e]))
			*u = pivot.times(u)
			u.add(1, base.upper[e])
			rest.add(-1, change.times(u))
		}
		update := func(entry *Block, e, f int32) {
			entry.add(-1, m.lower[e].times(&m.upper[f]))
			entry.add(-1, base.lower[e].times(&m.scratch[f-first]))
		}
		for e := first; e < end; e++ {
			i := m.edges[e].second
			update(&m.diagonal[i], e, e)
			at := m.start[i]
			for f := e + 1; f < end; f++ {
				for m.edges[at].second != m.edges[f].second {
					at++
				}
				update(&m.upper[at], e, f)
				update(&m.lower[at], f, e)
			}
			l := &m.lower[e]
			l.add(-1, base.lower[e].times(&change))
			*l = l.times(pivot)
			l.add(1, base.lower[e])
		}
	}
	return alike
}

// Solve replaces x by the solution of M·y = x. Entries past Size are left alone.
func (m *Matrix) Solve(x []complex128) {
	m.Forward(x)
	for i := len(m.edges) - 1; i >= 0; i-- {
		x[m.edges[i].first] -= m.upper[i].Apply(x[m.edges[i].second])
	}
}

// Forward is the first half of Solve. A [Plan] whose unknowns start from the result does the second.
func (m *Matrix) Forward(x []complex128) {
	for i, e := range m.edges {
		x[e.second] -= m.lower[i].Apply(x[e.first])
	}
	for k := range m.diagonal {
		x[k] = m.diagonal[k].Apply(x[k])
	}
}
