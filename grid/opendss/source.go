package opendss

import (
	"math"
	"math/cmplx"

	"github.com/zogrid/zogrid/grid/circuit"
)

type source struct {
	wiring
	kV, pu, angle, hertz, baseMVA float64
	rotation                      float64 // 1 for the positive sequence

	by                 string // "mvasc", "isc" or "ohms": whichever was given last
	mva3, mva1         float64
	amps3, amps1       float64
	x1r1, x0r0         float64
	ohms, perUnit      sequences
	ideal              bool
	idealPU            complex128
	givenOhms, givenPU [3]bool
}

// sequences has a zero-, a positive- and a negative-sequence impedance.
type sequences [3]complex128

func newSource(r *reader) settings {
	s := &source{
		wiring: r.newWiring(), kV: 115, pu: 1, hertz: r.baseHertz, baseMVA: 100, rotation: 1,
		by: "mvasc", mva3: 2000, mva1: 2100, x1r1: 4, x0r0: 3, idealPU: 1e-6 + 0.001i,
	}
	s.finish(r)
	return s
}

func (s *source) like(other settings) {
	o := other.(*source)
	wiring := s.liked(&o.wiring)
	*s, s.wiring = *o, wiring
}

// set gives one sequence's impedance. The positive one stands in for those not yet given.
func (z *sequences) set(given *[3]bool, which byte, ohms complex128) {
	z[which-'0'], given[which-'0'] = ohms, true
	for i := range z {
		if which == '1' && !given[i] {
			z[i] = ohms
		}
	}
}

func (s *source) set(property string, v value) bool {
	switch property {
	case "basekv":
		s.kV = v.positive()
	case "mvasc3", "mvasc1", "isc3", "isc1":
		s.by = property[:len(property)-1]
		return numberFields{"mvasc3": &s.mva3, "mvasc1": &s.mva1, "isc3": &s.amps3, "isc1": &s.amps1}.set(property, v)
	case "r1":
		s.by, s.ohms[1], s.ohms[2] = "ohms", complex(v.number(), imag(s.ohms[1])), complex(v.number(), imag(s.ohms[2]))
	case "x1":
		s.by, s.ohms[1], s.ohms[2] = "ohms", complex(real(s.ohms[1]), v.number()), complex(real(s.ohms[2]), v.number())
	case "r0":
		s.by, s.ohms[0] = "ohms", complex(v.number(), imag(s.ohms[0]))
	case "x0":
		s.by, s.ohms[0] = "ohms", complex(real(s.ohms[0]), v.number())
	case "z0", "z1", "z2":
		s.by = "ohms"
		s.ohms.set(&s.givenOhms, property[1], v.complex())
	case "puz0", "puz1", "puz2":
		s.by = "ohms"
		s.perUnit.set(&s.givenPU, property[3], v.complex())
	case "sequence":
		s.rotation = map[string]float64{"positive": 1, "negative": -1}[v.choice("positive", "negative", "zero")]
	case "model":
		s.ideal = v.choice("thevenin", "ideal") == "ideal"
	case "puzideal":
		s.idealPU = v.complex()
	default:
		return s.wiring.set(property, v) || numberFields{
			"pu": &s.pu, "angle": &s.angle, "frequency": &s.hertz, "x1r1": &s.x1r1, "x0r0": &s.x0r0, "basemva": &s.baseMVA,
		}.set(property, v)
	}
	return true
}

func (s *source) baseOhms() complex128 { return complex(s.kV*s.kV/s.baseMVA, 0) }

// finish derives the other ways to state the impedance, since a later statement may give only part of one.
func (s *source) finish(*reader) {
	factor := sqrt3
	if s.phases == 1 {
		factor = 1
	}
	if s.by == "isc" {
		s.mva3, s.mva1 = sqrt3*s.kV*s.amps3/1000, factor*s.kV*s.amps1/1000
	}
	if s.by == "ohms" {
		if s.givenPU[1] {
			s.ohms = sequences{s.perUnit[0] * s.baseOhms(), s.perUnit[1] * s.baseOhms(), s.perUnit[2] * s.baseOhms()}
		}
		if s.phases == 1 {
			s.ohms[0], s.ohms[2] = s.ohms[1], s.ohms[1]
		}
		s.mva3, s.mva1 = s.kV*s.kV/cmplx.Abs(s.ohms[1]), 3*s.kV*s.kV/cmplx.Abs(2*s.ohms[1]+s.ohms[0])
	} else {
		z1 := cmplx.Rect(s.kV*s.kV/s.mva3, math.Atan(s.x1r1))
		// R0 makes |2·Z1 + Z0| the impedance of a fault on one phase.
		fault := 3 * s.kV * s.kV / s.mva1
		a, b, c := 1+s.x0r0*s.x0r0, 4*(real(z1)+imag(z1)*s.x0r0), 4*real(z1*cmplx.Conj(z1))-fault*fault
		r0 := (math.Sqrt(b*b-4*a*c) - b) / (2 * a)
		s.ohms = sequences{complex(r0, r0*s.x0r0), z1, z1}
	}
	s.amps3, s.amps1 = 1000*s.mva3/(sqrt3*s.kV), 1000*s.mva1/(factor*s.kV)
}

func (s *source) siemens(h float64) matrix {
	if s.ideal {
		y := 1 / (s.idealPU * s.baseOhms())
		return fromSequences(s.phases, y, y, y)
	}
	return s.ohms.siemens(s.phases, h)
}

// siemens returns the admittance between the phases, at h times the base frequency.
func (z *sequences) siemens(phases int, h float64) matrix {
	if phases == 3 && h == 1 {
		// This keeps Z1 beside the huge Z0 that stands for an ungrounded source.
		return fromSequences(phases, 1/z[0], 1/z[1], 1/z[2])
	}
	return fromSequences(phases, z[0], z[1], z[2]).mapped(func(z complex128) complex128 { return complex(real(z), h*imag(z)) }).inverse()
}

func (s *source) build(b *builder, name string) {
	if math.Abs(s.hertz-b.hertz) > 1e-3 {
		b.fail("it runs at %g Hz and the circuit at %g Hz, which gives no voltage; put Set DefaultBaseFrequency before New Circuit", s.hertz, b.hertz)
	}
	if !s.ideal && math.IsNaN(real(s.ohms[0])) {
		b.fail("no impedance gives these short-circuit figures: the single-phase one is too large beside the three-phase one")
	}
	volts := 1000 * s.kV * s.pu
	if s.phases > 1 {
		volts /= 2 * math.Sin(math.Pi/float64(s.phases))
	}
	coupling := circuit.Coupling{Ports: through(s.phases), Siemens: s.siemens(b.hertz / s.baseHertz).entries}
	for i := range s.phases {
		coupling.Volts = append(coupling.Volts, cmplx.Rect(volts, (s.angle-s.rotation*360*float64(i)/float64(s.phases))*degree))
	}
	b.add(circuit.Element{Name: name, Kind: circuit.Source, Conductors: s.phases, SourcePU: s.pu, Couplings: []circuit.Coupling{coupling}}, &s.wiring, 2)
}
