package algorithms

import (
	"math"
)

// The shares in the rules for defaults are round figures, chosen on MATPOWER's radial
// feeders and on generated days. They give a safe start; tuning usually gains a
// factor of two or more.

// derive fills in unset steps, and a cap that suits them, by a rule on the problem's scales.
func derive(o *Oracle, s Settings, measure func(*Oracle) (scales, error), rule func(scales) Settings) (Settings, error) {
	if !s.Step.IsZero() && !s.Balance {
		return s, nil
	}
	sc, err := measure(o)
	if err != nil {
		return s, err
	}
	if s.Step.IsZero() {
		derived := rule(sc)
		derived.Balance, derived.DualCap = derived.Balance && o.Constraints() > 1, sc.dualCap()
		s = s.Or(derived)
	}
	if s.Balance && o.Constraints() > 1 {
		o.dualWeights = sc.dualWeights()
	}
	return s, nil
}

// defaultRadius is a small part of the box, or more where noise would swamp that.
func (o *Oracle) defaultRadius(largestShare float64) Schedule {
	width := o.typicalWidth()
	return steady(max(width*largestShare/2e4, min(math.Sqrt(o.Noise()), width*largestShare)))
}

// longProbe is a probe's length for each coordinate, root mean square, as a share
// of the box. Shorter ones drown in a live problem's drift, and longer ones cost too much.
const longProbe = 0.02

// coordinateRadius is the default for probes along that many coordinates from one
// base. The more there are, the further a live problem drifts from it.
func (o *Oracle) coordinateRadius(probes int) Schedule {
	if o.live() {
		share := longProbe * math.Sqrt(float64(len(o.problem.Lower))) * math.Pow(float64(probes), 0.25)
		return steady(o.typicalWidth() * min(share, 0.5))
	}
	return o.defaultRadius(0.5)
}

// falling returns value·(offset/(k+offset))^power.
func falling(value, offset, power float64) Schedule {
	offset = math.Ceil(offset)
	return Decaying(math.Pow(offset, power), offset, power).Times(value)
}

// steady returns a constant with three digits.
func steady(value float64) Schedule { return Constant(value).Times(1) }

// reciprocal is 1 where a scale is absent, since any step will then do.
func reciprocal(value float64) float64 {
	if inverse := 1 / value; finite(inverse) && inverse > 0 {
		return inverse
	}
	return 1
}
