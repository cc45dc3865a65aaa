package algorithms

import (
	"cmp"
	"math"
)

// The shares in these rules are round figures, checked on a dozen feeders. They
// give a safe start; tuning usually gains a factor of two or more.

// defaultRadius is a small part of the box, or more where noise would swamp that.
func (o *Oracle) defaultRadius(largestShare float64) Schedule {
	width := o.typicalWidth()
	return Constant(max(width*largestShare/2e4, min(math.Sqrt(o.Noise()), width*largestShare))).Times(1)
}

func blockDefaults(o *Oracle, s Settings) (Settings, error) {
	s.Block = cmp.Or(s.Block, min(DefaultBlock, len(o.problem.Lower)))
	return coordinateDefaults(o, s)
}

// residualDefaults gives a long radius, since the difference also holds the last step's effect.
func residualDefaults(o *Oracle, s Settings) (Settings, error) {
	s.Radius = cmp.Or(s.Radius, Constant(0.05*o.typicalWidth()*math.Sqrt(float64(len(o.problem.Lower)))).Times(1))
	given := s
	s, err := randomDirectionDefaults(sphere, primalOnly)(o, s)
	if given.Step.IsZero() {
		s.Step = s.Step.Times(0.1)
	}
	return s, err
}

func spsaDefaults(o *Oracle, s Settings) (Settings, error) {
	s, err := randomDirectionDefaults(gaussian, primalOnly)(o, s)
	s.Shrink = Schedule{}
	return s, err
}

// coordinateDefaults keeps the step stable under the curvature of a block, and
// the product of the two steps stable under the coupling of x and y.
func coordinateDefaults(o *Oracle, s Settings) (Settings, error) {
	s.Radius = cmp.Or(s.Radius, o.defaultRadius(0.5))
	if !s.Step.IsZero() {
		return s, nil
	}
	sc, err := measureScales(o)
	n := float64(len(o.problem.Lower))
	share := cmp.Or(float64(s.Block), n) / n
	// A small block may overshoot the stiffest direction, as the next one differs.
	stiffness := (1.2+share)*sc.curvature + (sc.peakCurvature-sc.curvature)*share*(0.4+0.6*share)
	// Where the objective is nearly linear, the box must limit the step.
	stiffness += max(0, sc.slope/o.typicalWidth()-sc.peakCurvature)
	step := reciprocal(stiffness)
	dualStep := 0.7 * reciprocal(step*n*sc.jacobian*sc.jacobian)
	if s.DualBlock > 0 {
		dualStep *= float64(o.Constraints()) / float64(s.DualBlock) // each multiplier moves that much less often
	}
	return s.Or(Settings{Step: Constant(step).Times(1), DualStep: Constant(dualStep).Times(1)}), err
}

// randomDirectionDefaults gives steps that fall as 1/√k, since a two-point
// estimate stays noisy at a solution on the boundary of the box.
func randomDirectionDefaults(law law, perturbed perturbation) func(*Oracle, Settings) (Settings, error) {
	const offset = 1000
	return func(o *Oracle, s Settings) (Settings, error) {
		n, width, largestRadius := float64(len(o.problem.Lower)), o.typicalWidth(), 0.25
		if law == sphere {
			largestRadius *= math.Sqrt(n)
		}
		s.Radius = cmp.Or(s.Radius, o.defaultRadius(largestRadius))
		// A probe that is clipped at a bound biases the estimate, so iterates keep clear of them.
		falling := Decaying(math.Sqrt(offset), offset, 0.5)
		s.Shrink = cmp.Or(s.Shrink, falling.Times(0.002))
		if !s.Step.IsZero() {
			return s, nil
		}
		sc, err := measureScales(o)
		step := 0.2 * reciprocal(max(n, 10)*(sc.curvature+sc.slope/width))
		dualStep := reciprocal(step * math.Pow(max(n, 10), 2) * n * sc.jacobian * sc.jacobian)
		if perturbed == jointly {
			// The estimate's noise falls on y too, whose scale is slope/jacobian.
			dualStep = min(dualStep, 0.3*step*reciprocal(width*sc.jacobian/sc.slope))
		}
		return s.Or(Settings{Step: falling.Times(step), DualStep: falling.Times(dualStep)}), err
	}
}

// reciprocal is 1 where a scale is absent, since any step will then do.
func reciprocal(value float64) float64 {
	if inverse := 1 / value; finite(inverse) && inverse > 0 {
		return inverse
	}
	return 1
}
