package blocklu

import "math"

// Block is a real 2×2 matrix that acts on a complex number's two parts.
type Block struct{ A, B, C, D float64 }

// Times returns the block that multiplies by y.
func Times(y complex128) Block { return Block{real(y), -imag(y), imag(y), real(y)} }

// Apply returns the image of x.
func (m *Block) Apply(x complex128) complex128 {
	return complex(m.A*real(x)+m.B*imag(x), m.C*real(x)+m.D*imag(x))
}

// Minus returns the difference of two blocks.
func (m *Block) Minus(n Block) Block { return Block{m.A - n.A, m.B - n.B, m.C - n.C, m.D - n.D} }

func (m *Block) add(sign float64, n Block) {
	m.A, m.B, m.C, m.D = m.A+sign*n.A, m.B+sign*n.B, m.C+sign*n.C, m.D+sign*n.D
}

func (m *Block) times(n *Block) Block {
	return Block{m.A*n.A + m.B*n.C, m.A*n.B + m.B*n.D, m.C*n.A + m.D*n.C, m.C*n.B + m.D*n.D}
}

func (m *Block) size() float64 {
	return math.Abs(m.A) + math.Abs(m.B) + math.Abs(m.C) + math.Abs(m.D)
}

func (m *Block) determinant() float64 { return m.A*m.D - m.B*m.C }

func (m *Block) inverse() Block {
	per := 1 / m.determinant()
	return Block{m.D * per, -m.B * per, -m.C * per, m.A * per}
}
