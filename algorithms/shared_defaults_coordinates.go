package algorithms

import (
	"cmp"
	"math"
	"slices"
)

// stepping says whether a method takes the extra-gradient step.
type stepping bool

const (
	plainStep stepping = false
	extraStep stepping = true
)

func blockDefaults(kind stepping) func(*Oracle, Settings) (Settings, error) {
	return func(o *Oracle, s Settings) (Settings, error) {
		block := DefaultBlock
		if o.live() {
			block = 1 // the later probes of a block would differ from the base by more drift
		}
		s.Block = cmp.Or(s.Block, min(block, len(o.problem.Lower)))
		return coordinateDefaults(kind)(o, s)
	}
}

func coordinateDefaults(kind stepping) func(*Oracle, Settings) (Settings, error) {
	return func(o *Oracle, s Settings) (Settings, error) {
		s.Radius = cmp.Or(s.Radius, o.coordinateRadius(cmp.Or(s.Block, len(o.problem.Lower))))
		return derive(o, s, measureScalesSharply, func(sc scales) Settings {
			step, dualStep := coordinateSteps(o, s, kind, sc)
			return Settings{Step: step, DualStep: dualStep, Balance: true}
		})
	}
}

// coordinateSteps keeps the step stable under the curvature of a block, and the
// dual step stable under the coupling of x and y.
func coordinateSteps(o *Oracle, s Settings, kind stepping, sc scales) (step, dualStep Schedule) {
	n := float64(len(o.problem.Lower))
	block := cmp.Or(float64(s.Block), n)
	share, coupling, sweepShare := block/n, n*sc.jacobian*sc.jacobian, 1.0
	if kind == plainStep {
		// It bears a longer step than the extra-gradient does, and less rotation.
		coupling, sweepShare = 2*coupling, 0.7
	}
	if s.DualBlock > 0 {
		coupling *= float64(s.DualBlock) / float64(o.Constraints()) // each multiplier moves that much less often
	}
	dualUnder := func(stiffness float64) Schedule { return steady(reciprocal(coupling * reciprocal(stiffness))) }

	// Two stiffnesses: that of a block, which may overshoot the stiffest direction if
	// it is small, as the next block differs; and that at which a step crosses the box.
	curved := (1.1+share)*sc.curvature + (sc.peakCurvature-sc.curvature)*share*min(sweepShare, max(6*share, 0.025*block))
	linear := sc.slope / o.typicalWidth()
	switch {
	case o.live():
		// The optimum moves, so nothing may fall; and short steps average the drift out.
		return steady(0.5 / math.Sqrt(block) * reciprocal(curved+linear)), dualUnder(curved + linear)
	case linear <= 15*sc.peakCurvature:
		stiffness := curved + clamp(0.3*(linear-sc.peakCurvature), 0, sc.peakCurvature/2)
		if kind == extraStep && share < 1 {
			// Few of a crowd of constraints bind in the end, and this method bears part of their step back.
			stiffness *= math.Cbrt(slices.Max(append(sc.crowds(), 1)))
		}
		return steady(reciprocal(curved)), dualUnder(stiffness)
	}
	// The problem is almost linear. Long steps sort the variables onto their bounds,
	// and then must fall, as no curvature damps those that remain between.
	offset := max(12/share, float64(o.limit)/(block+1)/30)
	return falling(10*reciprocal(linear), offset, 2), dualUnder(3 * linear)
}
