package opendss

import "math"

// constants are a line's figures per unit of length, at its base frequency.
type constants struct {
	r1, x1, r0, x0 float64
	c1, c0         float64 // nanofarads
	bySequence     bool
	series, shunt  matrix
	// The earth's share of the resistance and reactance, and its resistivity.
	rg, xg, rho float64
}

func defaultConstants(hertz float64) constants {
	c := constants{r1: 0.058, x1: 0.1206, r0: 0.1784, x0: 0.4047, c1: 3.4, c0: 1.6, bySequence: true, rg: 0.01805, xg: 0.155081, rho: 100}
	c.fillMatrices(3, hertz)
	return c
}

func siemensPerNanofarad(hertz float64) float64 { return 2 * math.Pi * hertz * 1e-9 }

func (c *constants) fillMatrices(phases int, hertz float64) {
	z1, per := complex(c.r1, c.x1), siemensPerNanofarad(hertz)
	c.series = fromSequences(phases, complex(c.r0, c.x0), z1, z1)
	c.shunt = fromSequences(phases, complex(0, c.c0*per), complex(0, c.c1*per), complex(0, c.c1*per))
}

func (c *constants) setSequence(property string, v value, hertz float64) {
	switch property {
	case "b1":
		c.c1 = v.number() * 1e-6 / siemensPerNanofarad(hertz)
	case "b0":
		c.c0 = v.number() * 1e-6 / siemensPerNanofarad(hertz)
	default:
		numberFields{"r1": &c.r1, "x1": &c.x1, "r0": &c.r0, "x0": &c.x0, "c1": &c.c1, "c0": &c.c0}.set(property, v)
	}
}

func (c *constants) setMatrix(property string, v value, hertz float64) {
	n := c.series.n
	given := v.symmetric(n)
	switch c.bySequence = false; property {
	case "rmatrix":
		c.series = newMatrix(n, func(i, j int) complex128 { return complex(given[i*n+j], imag(c.series.at(i, j))) })
	case "xmatrix":
		c.series = newMatrix(n, func(i, j int) complex128 { return complex(real(c.series.at(i, j)), given[i*n+j]) })
	case "cmatrix":
		c.shunt = newMatrix(n, func(i, j int) complex128 { return complex(0, given[i*n+j]*siemensPerNanofarad(hertz)) })
	}
}

func (c *constants) setEarth(property string, v value) bool {
	return numberFields{"rg": &c.rg, "xg": &c.xg, "rho": &c.rho}.set(property, v)
}

// at returns the series impedance and the shunt admittance at another frequency.
func (c *constants) at(hertz, baseHertz float64) (series, shunt matrix) {
	h := hertz / baseHertz
	if h == 1 {
		return c.series, c.shunt
	}
	lessX := 0.5 * c.xg / math.Log(658.5*math.Sqrt(c.rho/baseHertz)) * math.Log(h)
	series = c.series.mapped(func(z complex128) complex128 { return complex(real(z)+c.rg*(h-1), (imag(z)-lessX)*h) })
	return series, c.shunt.times(complex(h, 0))
}

type lineCode struct {
	constants
	baseHertz float64
	unit      unit
	rating    rating
	neutral   int // the conductor that Kron=yes removes, from 1
}

func newLineCode(r *reader) settings {
	return &lineCode{constants: defaultConstants(r.baseHertz), baseHertz: r.baseHertz, rating: defaultLineRating, neutral: 3}
}

func (c *lineCode) like(other settings) {
	o, bySequence := other.(*lineCode), c.bySequence
	c.constants, c.baseHertz, c.neutral, c.rating = o.constants, o.baseHertz, o.neutral, o.rating
	c.bySequence = bySequence
}

func (c *lineCode) set(property string, v value) bool {
	switch property {
	case "nphases":
		if phases := v.conductors(); phases != c.series.n {
			c.neutral = phases
			c.fillMatrices(phases, c.baseHertz)
		}
		c.bySequence = true
	case "r1", "x1", "r0", "x0", "c1", "c0", "b1", "b0":
		c.setSequence(property, v, c.baseHertz)
		c.bySequence = c.bySequence || property != "c0"
	case "rmatrix", "xmatrix", "cmatrix":
		c.setMatrix(property, v, c.baseHertz)
	case "units":
		c.unit = v.unit()
	case "basefreq":
		c.baseHertz = v.positive()
	case "normamps":
		c.rating = stated(v.number())
	case "neutral":
		c.neutral = v.integer(0, c.series.n)
	case "kron":
		if v.yes() && !c.bySequence && c.neutral > 0 && c.series.n > 1 {
			c.series, c.shunt, c.neutral = c.series.grounded(c.neutral-1), c.shunt.without(c.neutral-1), 0
		}
	default:
		return c.setEarth(property, v)
	}
	return true
}

func (c *lineCode) finish(*reader) {
	if c.bySequence {
		c.fillMatrices(c.series.n, c.baseHertz)
	}
}
