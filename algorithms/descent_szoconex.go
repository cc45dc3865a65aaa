package algorithms

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// szoConex is the constraint extrapolation of Nguyen and Balasubramanian (2023),
// with θ = 1. Every gradient has its own Gaussian direction.
var szoConex = Method{
	Name:     "szo-conex",
	Summary:  "constraint extrapolation with Gaussian directions",
	Reads:    randomDirectionFields,
	Defaults: randomDirectionDefaults(gaussian, primalOnly),
	Run:      runSZOConEX,
}

func runSZOConEX(o *Oracle, z Point, s Settings) error {
	p := newSaddle(o, s)
	estimator := p.newTwoPoint(gaussian, primalOnly)
	gradient, next, change := make([]float64, len(z.X)), make([]float64, len(z.X)), make([]float64, len(z.X))
	extrapolated := make([]float64, len(z.Y))
	var linearised, previous []float64 // ℓ_t and ℓ_{t-1}

	return p.iterate(z, 2*len(z.Y)+2, func() (Point, error) {
		base, err := o.queryOne(z.X)
		if err != nil {
			return Point{}, err
		}
		if linearised == nil {
			linearised, previous = slices.Clone(base.Constraints), slices.Clone(base.Constraints)
		}
		extrapolate(extrapolated, linearised, previous)
		p.ascend(z.Y, z.Y, extrapolated)

		// x' = P(x - η·(G0 + Σ yj·Gj))
		probe, err := estimator.probeFrom(z.X)
		if err != nil {
			return Point{}, err
		}
		floats.ScaleTo(gradient, estimator.gain()*(probe.Objective-base.Objective), estimator.direction.X)
		for j, multiplier := range z.Y {
			if probe, err = estimator.probeFrom(z.X); err != nil {
				return Point{}, err
			}
			floats.AddScaled(gradient, multiplier*estimator.gain()*(probe.Constraints[j]-base.Constraints[j]), estimator.direction.X)
		}
		p.descend(next, z.X, gradient)

		// ℓ_{t+1} = φ(x) + Ḡ·(x' - x)
		floats.SubTo(change, next, z.X)
		linearised, previous = previous, linearised
		for j, value := range base.Constraints {
			if probe, err = estimator.probeFrom(z.X); err != nil {
				return Point{}, err
			}
			linearised[j] = value + estimator.gain()*(probe.Constraints[j]-value)*floats.Dot(estimator.direction.X, change)
		}
		copy(z.X, next)
		return z, nil
	})
}
