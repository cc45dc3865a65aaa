package algorithms

import "gonum.org/v1/gonum/floats"

// zogda is the alternating descent-ascent of Liu et al. (2020).
var zogda = Method{
	Name:             "zogda",
	Summary:          "alternating descent-ascent with a random direction on the sphere",
	Reads:            randomDirectionFields,
	Defaults:         randomDirectionDefaults(sphere, primalOnly),
	DefaultsRevision: 1,
	Run:              runZOGDA,
}

func runZOGDA(o *Oracle, z Point, s Settings) error {
	p := newSaddle(o, s)
	estimator, gradient := p.newTwoPoint(sphere, primalOnly), make([]float64, len(z.X))
	p.shrinkBox(s.Shrink.At(0), z.X)
	base, err := estimator.queryBase(z.X)
	if err != nil {
		return err
	}
	return p.iterate(z, 2, func() (Point, error) {
		probe, err := estimator.probeFrom(z.X)
		if err != nil {
			return Point{}, err
		}
		floats.ScaleTo(gradient, estimator.gain()*lagrangianChange(probe, base, z.Y), estimator.direction.X)
		p.descend(z.X, z.X, gradient)
		// This query is also the next iteration's base.
		if base, err = estimator.queryBase(z.X); err != nil {
			return Point{}, err
		}
		p.ascend(z.Y, z.Y, base.Constraints)
		return z, nil
	})
}
