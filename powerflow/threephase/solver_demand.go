package threephase

import (
	"math"

	"github.com/zogrid/zogrid/powerflow/threephase/internal/blocklu"
)

// demand is what a branch is set to draw. At v p.u. its admittance is
// z + i/v + p/v², plus any other powers of v that its laws have.
type demand struct {
	z, i, p complex128
	// The admittances that draw the load's power, and give the injection's, at 1 p.u.
	rated, injected complex128
	needsRoot       bool
}

func (d *demand) set(b *branch, rated, injected complex128) {
	g, s := real(rated), imag(rated)
	d.z = complex(g*b.active.Z, s*b.reactive.Z)
	d.i = complex(g*b.active.I, s*b.reactive.I)
	d.p = complex(g*b.active.P, s*b.reactive.P) - injected
	d.rated, d.injected = rated, injected
	d.needsRoot = d.i != 0 || b.active.Other != 0 || b.reactive.Other != 0
}

// perSquare returns 1/v². The addend is far below rounding, and keeps a dead branch finite.
func (b *branch) perSquare(volts complex128) float64 {
	return 1 / (squared(volts)*b.perVolt*b.perVolt + 1e-100)
}

func (d *demand) admittance(b *branch, volts complex128) complex128 {
	perSquare := b.perSquare(volts)
	y := d.z + scale(d.p, perSquare)
	if d.needsRoot {
		y += d.otherTerms(b, perSquare)
	}
	return y
}

func (d *demand) otherTerms(b *branch, perSquare float64) complex128 {
	y := scale(d.i, math.Sqrt(perSquare))
	if law := &b.active; law.Other != 0 {
		y += complex(real(d.rated)*law.Other*math.Exp(math.Log(perSquare)*(1-law.Exponent/2)), 0)
	}
	if law := &b.reactive; law.Other != 0 {
		y += complex(0, imag(d.rated)*law.Other*math.Exp(math.Log(perSquare)*(1-law.Exponent/2)))
	}
	return y
}

// slope returns the exact derivative of the branch's current by its voltage.
func (d *demand) slope(b *branch, volts complex128) blocklu.Block {
	perSquare := b.perSquare(volts)
	v := 1 / math.Sqrt(perSquare)
	perLog := complex(real(d.rated)*lawSlope(b.active, v), imag(d.rated)*lawSlope(b.reactive, v))
	return currentSlope(volts, d.admittance(b, volts), perLog+scale(d.injected, 2*perSquare))
}
