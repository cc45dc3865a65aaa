// Package sparse solves linear systems of 2x2 blocks whose pattern is symmetric
// and fixed, as a power flow's Jacobian is. A vector holds one complex128 per
// block row, used as a pair of reals.
package sparse

import "math"

// Block is the matrix [A B; C D].
type Block struct{ A, B, C, D float64 }

// Plus returns m + n.
func (m Block) Plus(n Block) Block { return Block{m.A + n.A, m.B + n.B, m.C + n.C, m.D + n.D} }

func (m Block) minus(n Block) Block { return Block{m.A - n.A, m.B - n.B, m.C - n.C, m.D - n.D} }

// Times returns m·n.
func (m Block) Times(n Block) Block {
	return Block{m.A*n.A + m.B*n.C, m.A*n.B + m.B*n.D, m.C*n.A + m.D*n.C, m.C*n.B + m.D*n.D}
}

// Determinant returns det m.
func (m Block) Determinant() float64 { return m.A*m.D - m.B*m.C }

// Inverse returns m⁻¹, which is not finite if m is singular.
func (m Block) Inverse() Block {
	scale := 1 / m.Determinant()
	return Block{m.D * scale, -m.B * scale, -m.C * scale, m.A * scale}
}

func (m Block) size() float64 { return math.Abs(m.A) + math.Abs(m.B) + math.Abs(m.C) + math.Abs(m.D) }

// Apply returns m·v.
func (m *Block) Apply(v complex128) complex128 {
	return complex(m.A*real(v)+m.B*imag(v), m.C*real(v)+m.D*imag(v))
}

func (m *Block) applyTransposed(v complex128) complex128 {
	return complex(m.A*real(v)+m.C*imag(v), m.B*real(v)+m.D*imag(v))
}

// Pair holds the two blocks that mirror each other across the diagonal.
type Pair struct{ Lower, Upper Block }

// Matrix holds values on a [Pattern], in elimination order.
type Matrix struct {
	Diagonal []Block
	Pairs    []Pair // indexed by [Pattern.Slot]
}

// NewMatrix returns a zero matrix on the pattern.
func (p *Pattern) NewMatrix() Matrix {
	return Matrix{make([]Block, len(p.Position)), make([]Pair, len(p.slots))}
}
