package algorithms

import "math"

// safeRadius fills in the radius of a safe method.
func safeRadius(o *Oracle, s Settings) (_ Settings, err error) {
	if err := checkModelSize(len(o.problem.Lower), 1+o.Constraints()); err != nil || !s.Radius.IsZero() {
		return s, err
	}
	s.Radius, err = o.newSurveyor(len(o.problem.Lower)).scout(o.recommended.X)
	return s, err
}

// scout returns the default radius. Under noise a probe must be long to show anything,
// so it doubles a short one until a constraint moves by clearly more than the noise.
func (v *surveyor) scout(x []float64) (Schedule, error) {
	const clearly, aimed = 12, 10 // standard deviations of the noise, which alone reaches about 6
	if v.live() {
		return v.coordinateRadius(1), nil
	}
	longest := v.defaultRadius(0.5)
	for radius := longest.At(0) / 32; radius <= longest.At(0) && v.Noise() > 0; radius *= 2 {
		if err := v.survey(x, radius, len(x), v.alongCoordinates(indices(len(x)))); err != nil {
			return Schedule{}, err
		}
		var change float64
		for _, slopes := range v.slopes[1:] {
			for i, slope := range slopes {
				change = max(change, math.Abs(slope)*v.lengths[i]/v.Noise())
			}
		}
		if change > clearly {
			return steady(v.radius * aimed / change), nil
		}
	}
	return longest, nil
}

// allowed shortens a radius that could cross a limit which still holds. A probe
// that is too short shows only noise or rounding, so there is a floor.
func (v *surveyor) allowed(radius float64) float64 {
	floor := radius / 1000
	if v.unsteady() {
		floor = radius / 2
	}
	for j := 1; j < len(v.values); j++ {
		if v.values[j] < 0 {
			radius = min(radius, -v.values[j]/(1.5*v.steepest[j]))
		}
	}
	return max(radius, floor)
}

// margin is how far inside constraint j a point must be for its probes to be safe.
func (v *surveyor) margin(j int, radius float64) float64 {
	return confidence*v.spread[j] + radius*v.steepest[j]
}
