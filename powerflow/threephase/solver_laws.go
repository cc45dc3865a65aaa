package threephase

import (
	"math"

	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/powerflow/threephase/internal/blocklu"
)

// demand is what a branch is set to draw: the admittances that draw the load's power,
// and give the injection's, at 1 p.u.
type demand struct{ rated, injected complex128 }

// laws say how a load's admittance follows its voltage. Loads that are alike share them.
type laws struct {
	active, reactive circuit.Law
	plain            bool       // they have constant powers and impedances alone
	table            powerTable // if they have exponents of their own
}

// lawsShelf makes each kind of laws once.
type lawsShelf map[[2]circuit.Law]*laws

func (shelf lawsShelf) find(active, reactive circuit.Law) *laws {
	const mostTables = 16
	key := [2]circuit.Law{active, reactive}
	if shelf[key] == nil {
		l := &laws{active: active, reactive: reactive}
		if l.plain = active.I == 0 && reactive.I == 0 && !l.hasPowers(); l.hasPowers() && len(shelf) < mostTables {
			l.table = newPowerTable(active, reactive)
		}
		shelf[key] = l
	}
	return shelf[key]
}

func (l *laws) hasPowers() bool { return l.active.Other != 0 || l.reactive.Other != 0 }

// at returns the conductance and the susceptance as shares of the rated ones, given 1/v².
func (l *laws) at(perSquare float64) (active, reactive float64) {
	if cell := l.table.cell(perSquare); cell != nil {
		r := perSquare - middle(perSquare)
		return cubic(&cell.active, r), cubic(&cell.reactive, r)
	}
	perRoot := math.Sqrt(perSquare)
	active, reactive = l.active.Z+l.active.I*perRoot+l.active.P*perSquare, l.reactive.Z+l.reactive.I*perRoot+l.reactive.P*perSquare
	if l.hasPowers() {
		a, b := l.others(perSquare)
		active, reactive = active+a, reactive+b
	}
	return active, reactive
}

// others returns the terms of the shares that have exponents of their own.
func (l *laws) others(perSquare float64) (active, reactive float64) {
	log := math.Log(perSquare)
	return l.active.Other * math.Exp(log*(1-l.active.Exponent/2)), l.reactive.Other * math.Exp(log*(1-l.reactive.Exponent/2))
}

// perLog returns v times the derivatives of the shares by v.
func (l *laws) perLog(perSquare float64) (active, reactive float64) {
	if cell := l.table.cell(perSquare); cell != nil {
		r, p, q := perSquare-middle(perSquare), &cell.active, &cell.reactive
		return -2 * perSquare * (p[1] + r*(2*p[2]+3*r*p[3])), -2 * perSquare * (q[1] + r*(2*q[2]+3*r*q[3]))
	}
	perRoot := math.Sqrt(perSquare)
	active, reactive = -l.active.I*perRoot-2*l.active.P*perSquare, -l.reactive.I*perRoot-2*l.reactive.P*perSquare
	if l.hasPowers() {
		a, b := l.others(perSquare)
		active, reactive = active+a*(l.active.Exponent-2), reactive+b*(l.reactive.Exponent-2)
	}
	return active, reactive
}

// perSquare returns 1/v². The addend is far below rounding, and keeps a dead branch finite.
func (b *branch) perSquare(volts complex128) float64 {
	return 1 / (squared(volts)*b.perRatedSquare + 1e-100)
}

func (d *demand) scaled(active, reactive, injected float64) complex128 {
	return complex(real(d.rated)*active, imag(d.rated)*reactive) - scale(d.injected, injected)
}

func (d *demand) admittance(b *branch, volts complex128) complex128 {
	perSquare := b.perSquare(volts)
	active, reactive := b.laws.at(perSquare)
	return d.scaled(active, reactive, perSquare)
}

// slope returns the exact derivative of the branch's current by its voltage.
func (d *demand) slope(b *branch, volts complex128) blocklu.Block {
	perSquare := b.perSquare(volts)
	active, reactive := b.laws.perLog(perSquare)
	return currentSlope(volts, d.admittance(b, volts), d.scaled(active, reactive, -2*perSquare))
}
