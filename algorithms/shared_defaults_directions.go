package algorithms

import (
	"cmp"
	"math"
)

const (
	// directionOffset is the number of iterations over which steps along random directions hardly fall.
	directionOffset = 1000
	shrinkShare     = 0.002
)

// directionSteps returns the first steps of a method that probes in random directions.
func directionSteps(o *Oracle, perturbed perturbation, sc scales) (step, dualStep float64) {
	n, width := float64(len(o.problem.Lower)), o.typicalWidth()
	step = 0.2 * reciprocal(max(n, 10)*(sc.curvature+sc.slope/width))
	dualStep = reciprocal(step * math.Pow(max(n, 10), 2) * n * sc.jacobian * sc.jacobian)
	if perturbed == jointly {
		// The estimate's noise falls on y too, whose scale is slope/jacobian.
		dualStep = min(dualStep, 0.3*step*reciprocal(width*sc.jacobian/sc.slope))
	}
	switch {
	case !o.live():
		return step, dualStep
	case perturbed == jointly:
		return step / 4, dualStep / 10 // the drift falls on y too
	}
	return step / 4, 2 * dualStep // short steps average the drift out
}

// fallingUnlessLive falls as 1/√k, since a two-point estimate stays noisy at a
// solution on the boundary of the box. A live problem needs its steps to the end.
func (o *Oracle) fallingUnlessLive(value float64) Schedule {
	if o.live() {
		return steady(value)
	}
	return falling(value, directionOffset, 0.5)
}

// directionRadius is the default for a probe that moves every coordinate.
func (o *Oracle) directionRadius(law law) Schedule {
	length := 1.0
	if law == sphere {
		length = math.Sqrt(float64(len(o.problem.Lower)))
	}
	if o.live() {
		return steady(longProbe * length * o.typicalWidth())
	}
	return o.defaultRadius(0.25 * length)
}

func randomDirectionDefaults(law law, perturbed perturbation) func(*Oracle, Settings) (Settings, error) {
	return func(o *Oracle, s Settings) (Settings, error) {
		s.Radius = cmp.Or(s.Radius, o.directionRadius(law))
		// A probe that is clipped at a bound biases the estimate, so iterates keep clear of them.
		s.Shrink = cmp.Or(s.Shrink, o.fallingUnlessLive(shrinkShare))
		return derive(o, s, measureScales, func(sc scales) Settings {
			step, dualStep := directionSteps(o, perturbed, sc)
			// Balancing would amplify the noise that a joint estimate puts on y.
			return Settings{Step: o.fallingUnlessLive(step), DualStep: o.fallingUnlessLive(dualStep), Balance: perturbed == primalOnly}
		})
	}
}

// residualDefaults gives a long radius and a short step, since the difference of
// two probes also holds the effect of the step between them.
func residualDefaults(o *Oracle, s Settings) (Settings, error) {
	n, width := float64(len(o.problem.Lower)), o.typicalWidth()
	radius := falling(2*longProbe*width*math.Sqrt(n), directionOffset, 0.5)
	if o.live() {
		radius = o.directionRadius(sphere)
	}
	s.Radius = cmp.Or(s.Radius, radius)
	s.Shrink = cmp.Or(s.Shrink, o.fallingUnlessLive(shrinkShare))
	return derive(o, s, measureScales, func(sc scales) Settings {
		step, dualStep := directionSteps(o, primalOnly, sc)
		step = min(step, 0.5*s.Radius.At(0)*reciprocal(n*sc.slope))
		return Settings{Step: o.fallingUnlessLive(step), DualStep: o.fallingUnlessLive(dualStep), Balance: true}
	})
}

// spsaDefaults has Spall's powers. His offset A is a tenth of the iterations, and all of them on a live problem.
func spsaDefaults(o *Oracle, s Settings) (Settings, error) {
	offset, radius := 1+float64(o.limit)/2/10, o.directionRadius(gaussian).At(0)
	if o.live() {
		offset, radius = 1+float64(o.limit)/2, 2*radius // it halves within a thousand iterations
	}
	s.Radius = cmp.Or(s.Radius, falling(radius, 1, 0.101))
	return derive(o, s, measureScales, func(sc scales) Settings {
		step, dualStep := directionSteps(o, primalOnly, sc)
		return Settings{Step: falling(step, offset, 0.602), DualStep: falling(dualStep, offset, 0.602), Balance: true}
	})
}

// conExDefaults shortens the steps on a live problem, which drifts for as long as
// the probes of all constraints take.
func conExDefaults(o *Oracle, s Settings) (Settings, error) {
	derived, err := randomDirectionDefaults(gaussian, primalOnly)(o, s)
	if o.live() && s.Step.IsZero() {
		derived.Step = derived.Step.Times(1 / math.Sqrt(float64(1+o.Constraints())))
	}
	return derived, err
}
