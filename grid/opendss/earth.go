package opendss

import (
	"math"
	"math/cmplx"
)

type earthModel string

const (
	carson     earthModel = "carson"
	fullCarson earthModel = "fullcarson"
	deri       earthModel = "deri"
)

func (v value) earthModel() earthModel { return earthModel(v.choice("carson", "fullcarson", "deri")) }

// The physical constants are rounded as OpenDSS rounds them.
const (
	mu0      = 12.56637e-7
	epsilon0 = 8.854e-12
)

// conductor is a wire at a place, in metres.
type conductor struct {
	*wire
	x, h float64
}

func (c conductor) distance(other conductor) float64 { return math.Hypot(c.x-other.x, c.h-other.h) }

// earth computes the constants of conductors whose current returns through the ground.
type earth struct {
	model      earthModel
	hertz, rho float64
}

// impedance returns the series impedance per metre, with cables' screens grounded.
func (e earth) impedance(bundle []conductor, phases int) matrix {
	n, screens := len(bundle), 0
	if bundle[0].screen != bare {
		screens = phases
	}
	z := newMatrix(n+screens, func(i, j int) complex128 {
		i, j = max(i, j), min(i, j)
		a, b := bundle[i%n], bundle[j%n]
		ohms, distance := 0.0, a.distance(b)
		if i >= n {
			screenOhms, gmr, radius := a.screenFigures()
			switch {
			case i == j:
				ohms, distance = screenOhms, gmr
			case i-n == j:
				distance = radius
			case j < n && a.screen == concentricNeutral:
				distance *= math.Pow(1-math.Pow(radius/distance, a.strands), 1/a.strands)
			}
		} else if i == j {
			ohms, distance = e.resistance(a.wire), a.gmr*a.gmrUnit.metres()
		}
		return complex(ohms, -e.hertz*mu0*math.Log(distance)) + e.returnPath(a, b)
	})
	for z.n > n {
		z = z.grounded(z.n - 1)
	}
	return z
}

// resistance is per metre. Deri's model derives the skin effect from the DC resistance.
func (e earth) resistance(w *wire) float64 {
	if e.model != deri {
		return w.rac / w.resistanceUnit.metres()
	}
	rdc := w.rdc / w.resistanceUnit.metres()
	ratio := complex(1, 0) // of the Bessel functions I0 and I1
	if a := complex(1, 1) * complex(math.Sqrt(e.hertz*mu0/rdc), 0); cmplx.Abs(a) <= 35 {
		// This continued fraction has converged long before its 80th term.
		for k := 80.0; k >= 1; k-- {
			ratio = complex(2*k, 0)/a + 1/ratio
		}
	}
	return real(complex(1, 1)*ratio) * math.Sqrt(rdc*e.hertz*mu0) / 2
}

func (e earth) returnPath(a, b conductor) complex128 {
	omegaMu := 2 * math.Pi * e.hertz * mu0
	heights, across := math.Abs(a.h)+math.Abs(b.h), a.x-b.x
	switch e.model {
	case carson:
		return complex(omegaMu/8, e.hertz*mu0*math.Log(658.5*math.Sqrt(e.rho/e.hertz)))
	case fullCarson:
		image := math.Hypot(heights, across)
		p, q := carsonSeries(2.8099e-3*image*math.Sqrt(e.hertz/e.rho), math.Atan2(math.Abs(across), heights))
		return complex(p*omegaMu/math.Pi, (q+math.Log(image)/2)*omegaMu/math.Pi)
	}
	down := complex(heights, 0) + 2/cmplx.Sqrt(complex(0, omegaMu/e.rho))
	return complex(0, e.hertz*mu0) * cmplx.Log(cmplx.Sqrt(down*down+complex(across*across, 0)))
}

// carsonSeries returns Carson's P and Q to the fourth power of m.
func carsonSeries(m, theta float64) (p, q float64) {
	const b1, b2, c2 = 1 / (3 * math.Sqrt2), 1.0 / 16, 1.3659315
	const b3, b4, c4 = b1 / 15, b2 / 24, c2 + 1.0/4 + 1.0/6
	cosine := func(k float64) float64 { return math.Pow(m, k) * math.Cos(k*theta) }
	logarithmic := func(k, c float64) float64 { return (c-math.Log(m))*cosine(k) + math.Pow(m, k)*theta*math.Sin(k*theta) }
	p = math.Pi/8 - b1*cosine(1) + b2*logarithmic(2, c2) + b3*cosine(3) - b4*math.Pi/4*cosine(4)
	q = math.Log(1.85138/m)/2 + b1*cosine(1) - b2*math.Pi/4*cosine(2) + b3*cosine(3) - b4*logarithmic(4, c4)
	return p, q
}

// admittance returns the shunt admittance per metre: by images overhead, and to its own screen in a cable.
func (e earth) admittance(bundle []conductor, phases int) matrix {
	per := complex(0, 2*math.Pi*epsilon0*2*math.Pi*e.hertz)
	if bundle[0].screen != bare {
		return newMatrix(len(bundle), func(i, j int) complex128 {
			if c := bundle[i]; i == j && i < phases {
				return per * complex(c.permittivity/math.Log(c.overInsulation/(c.overInsulation-2*c.insulation)), 0)
			}
			return 0
		})
	}
	return newMatrix(len(bundle), func(i, j int) complex128 {
		a, b := bundle[i], bundle[j]
		distance := a.distance(b)
		if i == j {
			radius := a.capacitanceRadius
			suggest(&radius, a.radius)
			distance = radius * a.radiusUnit.metres()
		}
		return complex(math.Log(math.Hypot(a.x-b.x, a.h+b.h)/distance), 0)
	}).inverse().times(per)
}
