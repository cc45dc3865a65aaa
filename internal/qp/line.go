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

// kink is where the fall of the dual's slope changes.
type kink struct{ at, fall float64 }

// lineSearch maximises the dual along a direction. Its slope falls piecewise
// linearly, with a kink wherever a variable leaves or reaches its box.
func (s *solver) lineSearch(direction []float64, limit float64) (length, gain float64) {
	slope := floats.Dot(direction, s.excess)
	if !(slope > 0) {
		return 0, 0
	}
	var fall float64
	push := s.push
	clear(push)
	for k, change := range direction {
		if change != 0 {
			floats.AddScaled(push, change, s.Rows[k].Slope)
			fall += s.Rows[k].Softness * change * change
		}
	}
	softFall := fall

	kinks := s.kinks[:1] // it has room for two from each variable
	kinks[0] = kink{at: limit}
	for i, rate := range push {
		if rate == 0 {
			continue
		}
		enters, leaves := -(s.Reduced[i]+s.Diagonal[i]*s.Lower[i])/rate, -(s.Reduced[i]+s.Diagonal[i]*s.Upper[i])/rate
		if enters > leaves {
			enters, leaves = leaves, enters
		}
		if leaves > 0 && enters < leaves {
			weight := rate * rate / s.Diagonal[i]
			if enters > 0 || s.Pinned {
				kinks = append(kinks, kink{max(enters, 0), weight})
			} else {
				fall += weight
			}
			kinks = append(kinks, kink{leaves, -weight})
		}
	}
	// The search mostly ends near the Newton step, so the kinks far beyond that are sorted only if it does not.
	near := 0
	for k := range kinks {
		if s.Pinned || kinks[k].at*fall < 2*slope {
			kinks[k], kinks[near] = kinks[near], kinks[k]
			near++
		}
	}
	byPlace := func(a, b kink) int { return cmp.Compare(a.at, b.at) }
	slices.SortFunc(kinks[:near], byPlace)
	horizon := 2 * slope / fall
	for place := range kinks {
		if place == near && slope > fall*(horizon-length) {
			slices.SortFunc(kinks[near:], byPlace)
		}
		k := kinks[place]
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
