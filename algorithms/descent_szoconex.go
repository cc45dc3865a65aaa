package algorithms

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// szoConex is the constraint extrapolation of Nguyen and Balasubramanian (2023),
// with θ = 1. Every gradient has its own Gaussian direction.
var szoConex = Method{
	Name:             "szo-conex",
	Summary:          "constraint extrapolation with Gaussian directions",
	Reads:            randomDirectionFields,
	Defaults:         conExDefaults,
	DefaultsRevision: 1,
	Run:              runSZOConEX,
}

func runSZOConEX(o *Oracle, z Point, s Settings) error {
	p := newSaddle(o, s)
	probes := 2*len(z.Y) + 1
	fan := p.newFan(gaussian, probes)
	gradient, next, change := make([]float64, len(z.X)), make([]float64, len(z.X)), make([]float64, len(z.X))
	extrapolated := make([]float64, len(z.Y))
	var linearised, previous []float64 // ℓ_t and ℓ_{t-1}

	return p.iterate(z, 1+probes, func() (Point, error) {
		base, err := fan.open(z.X, probes)
		if err != nil {
			return Point{}, err
		}
		if linearised == nil {
			linearised, previous = slices.Clone(base.Constraints), slices.Clone(base.Constraints)
		}
		extrapolate(extrapolated, linearised, previous)
		p.ascend(z.Y, z.Y, extrapolated)

		// x' = P(x - η·(G0 + Σ yj·Gj))
		u, probe, err := fan.next()
		if err != nil {
			return Point{}, err
		}
		floats.ScaleTo(gradient, fan.gain()*(probe.Objective-base.Objective), u)
		for j, multiplier := range z.Y {
			if u, probe, err = fan.next(); err != nil {
				return Point{}, err
			}
			floats.AddScaled(gradient, multiplier*fan.gain()*(probe.Constraints[j]-base.Constraints[j]), u)
		}
		p.descend(next, z.X, gradient)

		// ℓ_{t+1} = φ(x) + Ḡ·(x' - x)
		floats.SubTo(change, next, z.X)
		linearised, previous = previous, linearised
		for j, value := range base.Constraints {
			if u, probe, err = fan.next(); err != nil {
				return Point{}, err
			}
			linearised[j] = value + fan.gain()*(probe.Constraints[j]-value)*floats.Dot(u, change)
		}
		copy(z.X, next)
		return z, nil
	})
}
