package threephase

import (
	"slices"

	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/powerflow/threephase/internal/blocklu"
)

// linear is a voltage or a current, as its nominal value and a few terms in a solver's
// unknowns. So a node that Kron reduction took away can be read at next to no cost.
type linear struct {
	nominal complex128
	terms   []blocklu.Term
}

func (l *linear) value(change []complex128) complex128 {
	sum := l.nominal
	for _, t := range l.terms {
		sum += t.Times * change[t.At]
	}
	return sum
}

// pull adds the gradient, by the unknowns, of the part of the value that lies along a direction.
func (l *linear) pull(gradient []complex128, direction complex128) {
	for _, t := range l.terms {
		gradient[t.At] += conj(t.Times) * direction
	}
}

// current is what enters an element at a conductor. Controls scale its moving parts.
type current struct {
	linear
	moving []movingPart
}

type movingPart struct {
	linear
	entry int // in the model's entries
}

func (s *Solver) amps(c *current) complex128 {
	sum := c.value(s.change)
	for i := range c.moving {
		part := &c.moving[i]
		sum += scale(part.value(s.change), s.multipliers[part.entry])
	}
	return sum
}

func (s *Solver) pullAmps(c *current, gradient []complex128, direction complex128) {
	c.pull(gradient, direction)
	for i := range c.moving {
		c.moving[i].pull(gradient, scale(direction, s.multipliers[c.moving[i].entry]))
	}
}

// addAcross adds a multiple of the change of a voltage, between two of the full network's positions.
func (m *model) addAcross(terms []blocklu.Term, p port, times complex128) []blocklu.Term {
	for _, at := range [...]int32{p.from, p.to} {
		switch hidden := int32(m.net.hidden); {
		case at == m.net.ground:
		case at >= hidden:
			terms = blocklu.AddTerm(terms, at-hidden, times)
		default:
			for _, t := range m.hiddenTerms()[at] {
				terms = blocklu.AddTerm(terms, t.At, times*t.Times)
			}
		}
		times = -times
	}
	return terms
}

func (m *model) voltageAcross(p port) linear {
	return linear{p.across(m.net.voltage), m.addAcross(nil, p, 1)}
}

// currentInto appends the terms to a store, so that those of many currents lie together in memory.
func (m *model) currentInto(element, conductor int, store *[]blocklu.Term) current {
	n, e := m.net, &m.net.circuit.Elements[element]
	var c current
	var scratch [16]blocklu.Term
	terms := scratch[:0]
	for k := range e.Couplings {
		coupling := &e.Couplings[k]
		for i, p := range coupling.Ports {
			sign := entering(p, conductor)
			if sign == 0 {
				continue
			}
			for j, q := range coupling.Ports {
				y, across := scale(coupling.Siemens[i*len(coupling.Ports)+j], sign), n.portOf(e, q)
				volts := across.across(n.voltage)
				if first, moves := m.firstEntry[coupling]; moves {
					c.moving = append(c.moving, movingPart{linear{y * volts, m.addAcross(nil, across, y)}, first + i*len(coupling.Ports) + j})
					continue
				}
				if coupling.Volts != nil {
					volts -= coupling.Volts[j]
				}
				y = scale(y, n.multiplier(element, coupling, i, j))
				c.nominal, terms = c.nominal+y*volts, m.addAcross(terms, across, y)
			}
		}
	}
	first := len(*store)
	*store = append(*store, terms...)
	c.terms = slices.Clip((*store)[first:])
	return c
}

// entering returns the share of a port's current that enters at a conductor.
func entering(p circuit.Port, conductor int) (sign float64) {
	if p.From == conductor {
		sign++
	}
	if p.To == conductor {
		sign--
	}
	return sign
}
