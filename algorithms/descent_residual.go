package algorithms

import "gonum.org/v1/gonum/floats"

// residual is the one-point feedback of He, Bolognani, He, Dörfler and Guan
// (2022): g = (dx/r)·(f at this probe - f at the last one)·u. It never queries x
// itself. Both values of f use the present y, and the first step only measures.
var residual = Method{
	Name:     "residual",
	Summary:  "one query a step: each random probe is compared with the one before",
	Reads:    randomDirectionFields,
	Defaults: residualDefaults,
	Run:      runResidual,
}

func runResidual(o *Oracle, z Point, s Settings) error {
	p := newSaddle(o, s)
	estimator, gradient := p.newTwoPoint(sphere, primalOnly), make([]float64, len(z.X))
	previous, measured := &o.newValues(1)[0], false
	return p.iterate(z, 1, func() (Point, error) {
		probe, err := estimator.probeFrom(z.X)
		if err != nil {
			return Point{}, err
		}
		if measured {
			floats.ScaleTo(gradient, estimator.gain()*lagrangianChange(probe, previous, z.Y), estimator.direction.X)
			p.move(z, z, Point{gradient, probe.Constraints})
		}
		*previous, *probe, measured = *probe, *previous, true // the next probe takes the older storage
		return z, nil
	})
}
