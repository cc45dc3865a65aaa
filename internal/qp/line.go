package qp

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// climb moves the multipliers, and reports whether they changed. It searches the
// direction up to its first bound, and also its projection, which can pass many.
func (s *solver) climb(direction []float64) bool {
	limit, projected := math.Inf(1), make([]float64, len(direction))
	for k, change := range direction {
		limit = min(limit, s.room(k, change))
		projected[k] = min(max(change, s.Rows[k].Least-s.Multipliers[k]), s.Rows[k].Most-s.Multipliers[k])
	}
	length, gain := s.lineSearch(direction, limit)
	if limit < 1 {
		if otherLength, otherGain := s.lineSearch(projected, 1); otherGain > gain {
			direction, length = projected, otherLength
		}
	}
	moved := false
	s.dropped = false
	for k, change := range direction {
		next := s.Multipliers[k] + length*change
		if length >= s.room(k, change) {
			next, s.dropped = s.boundAhead(k, change), true
		}
		moved = moved || math.Abs(next-s.Multipliers[k]) > 1e-15*math.Abs(next)
		s.Multipliers[k] = next
	}
	return moved
}

func (s *solver) boundAhead(k int, change float64) float64 {
	if change < 0 {
		return s.Rows[k].Least
	}
	return s.Rows[k].Most
}

// room is the step length at which row k's multiplier reaches a bound.
func (s *solver) room(k int, change float64) float64 {
	if change == 0 {
		return math.Inf(1)
	}
	return (s.boundAhead(k, change) - s.Multipliers[k]) / change
}

// lineSearch maximises the dual along a direction. Its slope falls piecewise
// linearly, with a kink wherever a variable leaves or reaches its box.
func (s *solver) lineSearch(direction []float64, limit float64) (length, gain float64) {
	slope := floats.Dot(direction, s.excess)
	if !(slope > 0) {
		return 0, 0
	}
	var fall float64
	push := make([]float64, len(s.D))
	for k, change := range direction {
		if change != 0 {
			floats.AddScaled(push, change, s.Rows[k].Slope)
			fall += s.Rows[k].Softness * change * change
		}
	}
	softFall := fall

	type kink struct{ at, fall float64 }
	kinks := []kink{{at: limit}}
	for i, rate := range push {
		a, b := -(s.Reduced[i]+s.Diagonal[i]*s.Lower[i])/rate, -(s.Reduced[i]+s.Diagonal[i]*s.Upper[i])/rate
		if rate != 0 && max(a, b) > 0 && a != b {
			weight := rate * rate / s.Diagonal[i]
			kinks = append(kinks, kink{max(min(a, b), 0), weight}, kink{max(a, b), -weight})
		}
	}
	slices.SortFunc(kinks, func(a, b kink) int { return cmp.Compare(a.at, b.at) })
	for _, k := range kinks {
		span := k.at - length
		if fall > 0 && slope <= fall*span {
			return length + slope/fall, gain + slope*slope/(2*fall)
		}
		if math.IsInf(span, 1) {
			break
		}
		length, gain, slope = k.at, gain+span*(slope-fall*span/2), slope-fall*span
		if fall = max(fall+k.fall, softFall); length >= limit {
			break
		}
	}
	return length, gain
}
