package algorithms

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// zobSGDA is zob-gda on f + p/2·‖x - anchor‖², where the anchor trails x. That
// damps the rotation about a saddle point. Its authors call the anchor z.
var zobSGDA = Method{
	Name:     "zob-sgda",
	Summary:  "zob-gda, smoothed by a pull towards the recent iterates",
	Reads:    primalDualFields | FieldBlocks | FieldParams,
	Defaults: blockDefaults(plainStep),
	Run:      runZOBSGDA,
}

func runZOBSGDA(o *Oracle, z Point, s Settings) error {
	p := newSaddle(o, s)
	gamma, pull, err := smoothing(p.settings, len(z.X), o.Remaining())
	if err != nil {
		return err
	}
	differences, gradient := p.newBlockDifferences(s.Block, cmp.Or(s.DualBlock, len(z.Y))), p.newPoint()
	anchor := slices.Clone(z.X)
	return p.iterate(z, s.Block+1, func() (Point, error) {
		if err := differences.estimate(gradient, z); err != nil {
			return Point{}, err
		}
		for _, i := range differences.primal[:s.Block] {
			gradient.X[i] += pull * (z.X[i] - anchor[i])
		}
		p.move(z, z, gradient)
		for i, x := range z.X {
			anchor[i] += gamma * (x - anchor[i])
		}
		return z, nil
	})
}

// smoothing returns the params gamma and p, or else the authors' choices.
func smoothing(s Settings, variables, budget int) (gamma, pull float64, err error) {
	blocks, iterations := float64(variables)/float64(s.Block), float64(budget/(s.Block+1))
	step, dualStep := s.Step.At(0), s.DualStep.At(0)
	gamma, given := s.Params["gamma"]
	if !given {
		gamma = min(1.0/40, 1/math.Sqrt(iterations*blocks), math.Sqrt(step/(768*blocks*dualStep)))
	}
	if pull, given = s.Params["p"]; !given {
		pull = blocks * gamma / step
	}
	if gamma < 0 || gamma > 1 || pull < 0 {
		return 0, 0, fmt.Errorf("param gamma is %g and p is %g: gamma must be between 0 and 1, and p must not be negative", gamma, pull)
	}
	return gamma, pull, nil
}
