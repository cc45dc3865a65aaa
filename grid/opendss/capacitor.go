package opendss

import (
	"math"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/grid/circuit"
)

// bank is how a capacitor or a reactor is connected.
type bank struct {
	wiring
	kV    float64
	delta bool
	// unclosed is a delta of three phases whose last one ends on a fourth conductor.
	// OpenDSS makes one when phases=3 follows conn=delta.
	unclosed bool
}

func (k *bank) set(property string, v value) bool {
	switch property {
	case "kv":
		k.kV = v.positive()
	case "conn":
		k.delta, k.unclosed = v.isDelta(), false
	case "phases":
		k.phases, k.unclosed = v.conductors(), k.delta && k.phases > 2 && v.conductors() == k.phases
	case "bus1":
		// A second terminal that was put on the first one's bus goes back to the ground.
		first, _, _ := strings.Cut(k.buses[0], ".")
		if second, _, _ := strings.Cut(k.buses[1], "."); first == second {
			k.buses[1] = ""
		}
		k.buses[0] = v.lower()
	default:
		return k.wiring.set(property, v)
	}
	return true
}

// layout returns the element without its couplings, the ports of its phases, and its number of terminals.
func (k *bank) layout(b *builder, name string, kind circuit.Kind) (e circuit.Element, ports []circuit.Port, terminals int) {
	e = circuit.Element{Name: name, Kind: kind, Conductors: k.phases}
	if !k.delta {
		return e, through(k.phases), 2
	}
	if e.Conductors = deltaConductors(k.phases); k.unclosed {
		e.Conductors++
		b.warn("with phases after conn=delta, OpenDSS ends the last phase on the ground, and so do we; write phases first for a true delta")
	}
	return e, ring(k.phases, e.Conductors), 1
}

// apart couples each port to itself alone.
func apart(ports []circuit.Port, siemens complex128, step int) (couplings []circuit.Coupling) {
	for _, p := range ports {
		coupling := single(p.From, p.To, siemens)
		coupling.Step = step
		couplings = append(couplings, coupling)
	}
	return couplings
}

type capacitor struct {
	bank
	by    string // "kvar", "cuf" or "cmatrix": whichever was given last
	steps []capacitorStep
	// microfarads is the matrix of one step.
	microfarads []float64
	tuned       bool // the steps' harmonics decide their reactances
}

type capacitorStep struct {
	kvar, microfarads, r, x, harmonic float64
	open                              bool
}

func newCapacitor(r *reader) settings {
	return &capacitor{bank: bank{wiring: r.newWiring(), kV: 12.47}, by: "kvar", steps: []capacitorStep{{kvar: 1200}}}
}

func (c *capacitor) like(other settings) {
	o := other.(*capacitor)
	wiring := c.liked(&o.wiring)
	*c, c.wiring, c.steps, c.unclosed = *o, wiring, slices.Clone(o.steps), false
}

func (c *capacitor) set(property string, v value) bool {
	switch property {
	case "kvar", "cuf", "r", "xl", "harm", "states":
		for i, x := range resized(v.numbers(), len(c.steps)) {
			c.steps[i].set(property, x)
		}
		switch property {
		case "kvar", "cuf":
			c.by = property
		case "xl", "harm":
			c.tuned = property == "harm"
		}
	case "cmatrix":
		c.by, c.microfarads = property, v.symmetric(c.phases)
	case "numsteps":
		n := v.integer(1, 100)
		if len(c.steps) > 1 {
			return n == len(c.steps)
		}
		step := c.steps[0]
		if step.open = false; c.by == "kvar" {
			step.kvar, step.r, step.x = step.kvar/float64(n), step.r*float64(n), step.x*float64(n)
		}
		c.steps = slices.Repeat([]capacitorStep{step}, n)
	default:
		return c.bank.set(property, v)
	}
	return true
}

// filterQuality gives a resistance to a filter's reactor that has none.
const filterQuality = 1000

func (s *capacitorStep) set(property string, x float64) {
	switch property {
	case "kvar":
		s.kvar = x
	case "cuf":
		s.microfarads = x
	case "r":
		s.r = x
	case "xl":
		if s.x = x; s.r == 0 {
			s.r = math.Abs(x) / filterQuality
		}
	case "harm":
		s.harmonic = x
	case "states":
		s.open = x != 1
	}
}

// baseSiemens returns the susceptance of one phase of a step. As in OpenDSS, the first step's kvar serves for all.
func (c *capacitor) baseSiemens(step int) float64 {
	if c.by == "cuf" {
		return 1000 * c.steps[step].microfarads * siemensPerNanofarad(c.baseHertz)
	}
	volts := phaseVolts(c.kV, c.phases, c.delta)
	return 1000 * c.steps[0].kvar / float64(c.phases) / (volts * volts)
}

func (c *capacitor) finish(*reader) {
	for i := range c.steps {
		if step := &c.steps[i]; c.tuned {
			if step.x = 0; step.harmonic != 0 {
				step.set("xl", 1/(c.baseSiemens(i)*step.harmonic*step.harmonic))
			}
		}
	}
}

// switchedOff reports a bank of one step that is opened whole, which a control may close again.
func (c *capacitor) switchedOff() bool {
	for phase := range c.phases {
		if !c.opened[contact{1, phase + 1}] {
			return false
		}
	}
	return len(c.steps) == 1 && len(c.opened) == c.phases
}

func (c *capacitor) build(b *builder, name string) {
	e, ports, terminals := c.layout(b, name, circuit.Capacitor)
	wiring, h := c.wiring, b.hertz/c.baseHertz
	switchedOff := c.switchedOff()
	if c.delta && len(c.steps) > 1 {
		b.fail("steps are not supported in a delta, where DSS C-API counts them more than once; give a capacitor for each")
	}
	if switchedOff {
		wiring.opened = nil
	}
	for i, step := range c.steps {
		e.Steps = append(e.Steps, !step.open && !switchedOff)
		filter, y := complex(step.r, h*step.x), complex(0, h*c.baseSiemens(i))
		switch {
		case c.by == "cmatrix" && (c.delta || filter != 0 || len(c.microfarads) != c.phases*c.phases), c.delta && filter != 0:
			b.fail("R and XL are supported in a wye without a matrix, and a matrix in a wye of its own number of phases")
		case c.by == "cmatrix":
			y := newMatrix(c.phases, func(i, j int) complex128 {
				return complex(0, 1000*c.microfarads[i*c.phases+j]*siemensPerNanofarad(b.hertz))
			})
			e.Couplings = append(e.Couplings, circuit.Coupling{Ports: ports, Siemens: y.entries, Step: i + 1})
		default:
			e.Couplings = append(e.Couplings, apart(ports, y/(1+filter*y), i+1)...)
		}
	}
	for conductor := range terminals * e.Conductors {
		e.Couplings = append(e.Couplings, leak(conductor))
	}
	b.add(e, &wiring, terminals)
}
