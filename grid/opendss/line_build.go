package opendss

import (
	"slices"

	"github.com/zogrid/zogrid/grid/circuit"
)

// perLength returns the line's matrices, and what to multiply them by.
func (l *line) perLength(b *builder) (series, shunt matrix, length float64) {
	if l.stale && !l.bySequence {
		b.warn("as in OpenDSS, its matrices give way to the sequence values from switch=yes, r1 or the like, whichever came first")
	}
	switch {
	case l.geometry != nil:
		b.lastEarth = l.earth
		series, shunt = l.geometry.perMetre(b, l.earth)
		return series, shunt, l.length * l.unit.metres()
	case l.spacing != nil:
		g := l.spacing.geometry(l.wires)
		// OpenDSS turns to this line's earth model one line late, unless rho makes it compute again.
		if l.rhoGiven && l.rho != g.rho {
			g.rho, b.lastEarth = l.rho, l.earth
		}
		series, shunt = g.perMetre(b, b.lastEarth)
		b.lastEarth = l.earth
		return series, shunt, l.length * l.unit.metres()
	case l.stale:
		if !l.capacitanceGiven {
			l.c1, l.c0 = l.c1/kilofoot.in(l.unit), l.c0/kilofoot.in(l.unit)
		}
		l.refill()
	}
	series, shunt = l.at(b.hertz, l.baseHertz)
	return series, shunt, l.length / l.perCodeUnit
}

// element returns the line before it is connected.
func (l *line) element(b *builder, name string) circuit.Element {
	series, shunt, length := l.perLength(b)
	if series.n != l.phases {
		b.fail("it has %d phases, and constants for %d", l.phases, series.n)
	}
	if b.err != nil {
		return circuit.Element{}
	}
	e := circuit.Element{Name: name, Kind: circuit.Line, Conductors: l.phases, RatedAmps: l.rating.amps, RatingStated: l.rating.isStated, IsSwitch: l.isSwitch}
	e.Couplings = []circuit.Coupling{{Ports: through(l.phases), Siemens: series.times(complex(length, 0)).inverse().entries}}
	if slices.ContainsFunc(shunt.entries, func(y complex128) bool { return y != 0 }) {
		half := shunt.times(complex(length/2, 0)).entries
		for terminal := range 2 {
			end := circuit.Coupling{Siemens: half}
			for i := range l.phases {
				end.Ports = append(end.Ports, circuit.Port{From: terminal*l.phases + i, To: circuit.Ground})
			}
			e.Couplings = append(e.Couplings, end)
		}
	}
	return e
}

func (l *line) build(b *builder, name string) {
	e := l.element(b, name)
	if b.err != nil {
		return
	}
	for at := range l.opened {
		if at.terminal <= 2 && at.conductor <= l.phases {
			e.Open = l.closed(b, &e)
		}
	}
	b.add(e, &l.wiring, 2)
}

// buildDisabled adds the line as one that a switching may close. It changes nothing
// else: no bus is made for it, and if it cannot be built, it is left out.
func (l *line) buildDisabled(b *builder, name string) {
	warnings := b.warnings
	e := l.element(b, name)
	if b.err == nil {
		b.checkImpedances(&e)
		e.Open = l.closed(b, &e)
	}
	if b.err == nil {
		e.Phases, e.Nodes, e.Couplings = l.phases, slices.Repeat([]int{circuit.Ground}, 2*l.phases), nil
		b.circuit.Elements = append(b.circuit.Elements, e)
	}
	b.err, b.warnings = nil, warnings
}

func (l *line) closed(b *builder, e *circuit.Element) *circuit.OpenLine {
	return &circuit.OpenLine{
		Ends: [2]circuit.End{b.end(&l.wiring, 0, l.phases), b.end(&l.wiring, 1, l.phases)}, Couplings: slices.Clip(e.Couplings),
	}
}
