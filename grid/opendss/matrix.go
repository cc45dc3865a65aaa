package opendss

import (
	"math/cmplx"
	"slices"
)

// matrix is small, square and complex. Its methods return new matrices.
type matrix struct {
	n       int
	entries []complex128
}

func newMatrix(n int, entry func(i, j int) complex128) matrix {
	m := matrix{n, make([]complex128, n*n)}
	for k := range m.entries {
		m.entries[k] = entry(k/n, k%n)
	}
	return m
}

func (m matrix) at(i, j int) complex128 { return m.entries[i*m.n+j] }

// fromSequences returns the matrix of a device that treats all phases alike.
func fromSequences(n int, zero, positive, negative complex128) matrix {
	turn := cmplx.Rect(1, 120*degree)
	return newMatrix(n, func(i, j int) complex128 {
		switch {
		case i == j:
			return (zero + positive + negative) / 3
		case positive == negative:
			return (zero - positive) / 3
		case n != 3:
			return 0
		case j == (i+1)%3:
			return (zero + turn*positive + turn*turn*negative) / 3
		}
		return (zero + turn*turn*positive + turn*negative) / 3
	})
}

func (m matrix) mapped(change func(z complex128) complex128) matrix {
	return newMatrix(m.n, func(i, j int) complex128 { return change(m.at(i, j)) })
}

func (m matrix) times(factor complex128) matrix {
	return m.mapped(func(z complex128) complex128 { return z * factor })
}

// inverse has entries that are not finite if m is singular.
func (m matrix) inverse() matrix {
	n, a := m.n, slices.Clone(m.entries)
	exchanged := make([]int, n)
	for k := range n {
		best := k
		for i := k + 1; i < n; i++ {
			if cmplx.Abs(a[i*n+k]) > cmplx.Abs(a[best*n+k]) {
				best = i
			}
		}
		exchanged[k] = best
		for j := range n {
			a[k*n+j], a[best*n+j] = a[best*n+j], a[k*n+j]
		}
		per := 1 / a[k*n+k]
		a[k*n+k] = 1
		for j := range n {
			a[k*n+j] *= per
		}
		for i := range n {
			if factor := a[i*n+k]; i != k {
				a[i*n+k] = 0
				for j := range n {
					a[i*n+j] -= factor * a[k*n+j]
				}
			}
		}
	}
	for k, other := range slices.Backward(exchanged) {
		for i := range n {
			a[i*n+k], a[i*n+other] = a[i*n+other], a[i*n+k]
		}
	}
	return matrix{n, a}
}

// without drops a row and its column.
func (m matrix) without(k int) matrix {
	skip := func(i int) int {
		if i >= k {
			return i + 1
		}
		return i
	}
	return newMatrix(m.n-1, func(i, j int) complex128 { return m.at(skip(i), skip(j)) })
}

// grounded is Kron's reduction of an impedance: conductor k is held at zero volts.
func (m matrix) grounded(k int) matrix {
	return newMatrix(m.n, func(i, j int) complex128 { return m.at(i, j) - m.at(i, k)*m.at(k, j)/m.at(k, k) }).without(k)
}
