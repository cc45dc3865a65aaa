package algorithms

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// confidence is how many standard deviations the safe methods keep from a limit.
const confidence = 3

// surveyor measures slopes for the safe methods, with probes that keep within the
// limits. Its lists over functions have the objective first, then the constraints.
type surveyor struct {
	*Oracle
	probes batch // a base, then its probes

	values []float64   // at the base
	slopes [][]float64 // of each function along each probe
	// lengths are those of the probes, and radius what was allowed to them.
	lengths []float64
	radius  float64

	spread   []float64 // the standard deviation of one value, from noise and drift
	steepest []float64 // the largest slope that noise cannot explain
}

// aim moves a copy of the base to probe b, by at most the radius.
type aim func(b int, probe []float64, radius float64)

func (o *Oracle) newSurveyor(mostProbes int) *surveyor {
	functions := 1 + o.Constraints()
	v := &surveyor{
		Oracle: o, probes: o.newBatch(1 + min(mostProbes, largestBatch)), lengths: make([]float64, mostProbes),
		values: make([]float64, functions), steepest: make([]float64, functions), spread: slices.Repeat([]float64{o.Noise()}, functions),
	}
	for range functions {
		v.slopes = append(v.slopes, make([]float64, mostProbes))
	}
	return v
}

func (o *Oracle) alongCoordinates(coordinates []int) aim {
	return func(b int, probe []float64, radius float64) {
		i := coordinates[b]
		probe[i] = o.probeValue(i, probe[i], radius)
	}
}

func (v *Values) function(j int) float64 {
	if j == 0 {
		return v.Objective
	}
	return v.Constraints[j-1]
}

// survey queries x, and then that many probes.
func (v *surveyor) survey(x []float64, radius float64, count int, place aim) error {
	if v.Remaining() < v.cost(count) {
		return ErrBudget
	}
	first := v.queries == 0
	v.probes.points[0] = x
	if err := v.probes.query(0, 1); err != nil {
		return err
	}
	for j := range v.values {
		v.values[j] = v.probes.values[0].function(j)
	}
	if first && v.probes.values[0].Violation() > confidence*v.Noise() {
		v.warn("the start is not feasible, so queries are unsafe until the method has found a point that is")
	}
	v.radius = v.allowed(radius)
	size := len(v.probes.points) - 1
	if v.live() {
		size = 1
	}
	for done := 0; done < count; done += size {
		if err := v.probe(x, done, min(size, count-done), place); err != nil {
			return err
		}
	}
	return nil
}

// cost is the number of queries in a survey. On a live problem the base follows each probe again.
func (v *surveyor) cost(probes int) int {
	if v.live() {
		return 1 + 2*probes
	}
	return 1 + probes
}

func (v *surveyor) probe(x []float64, first, count int, place aim) error {
	for b := range count {
		point := v.probes.points[1+b]
		copy(point, x)
		place(first+b, point, v.radius)
		v.lengths[first+b] = floats.Distance(point, x, 2)
	}
	if err := v.probes.query(1, 1+count); err != nil {
		return err
	}
	if v.live() {
		if err := v.cancelDrift(); err != nil {
			return err
		}
	}
	for j, slopes := range v.slopes {
		for b := range count {
			change, length := v.probes.values[1+b].function(j)-v.values[j], v.lengths[first+b]
			if slopes[first+b] = 0; length > 0 {
				slopes[first+b] = change / length
			}
			if length > v.radius/100 { // a variable much narrower than the others shows only rounding
				v.steepest[j] = max(v.steepest[j], (math.Abs(change)-(1+confidence)*math.Sqrt2*v.spread[j])/length)
			}
		}
	}
	return nil
}

// cancelDrift queries the base again, and brings the probe between the two up to date
// with it. The drift that this leaves is taken as noise.
func (v *surveyor) cancelDrift() error {
	const memory, slopeMemory = 30, 300 // probes
	if err := v.probes.query(0, 1); err != nil {
		return err
	}
	probe := &v.probes.values[1]
	for j, before := range v.values {
		v.values[j] = v.probes.values[0].function(j)
		half := (v.values[j] - before) / 2
		if j == 0 {
			probe.Objective += half
		} else {
			probe.Constraints[j-1] += half
		}
		variance := v.spread[j] * v.spread[j]
		v.spread[j] = max(v.Noise(), math.Sqrt(variance+(half*half-variance)/memory))
		v.steepest[j] *= 1 - 1.0/slopeMemory // a sudden cloud passes for a slope
	}
	return nil
}

// clarity is less than 1 for a probe that the box cut short, whose slope is that much noisier.
func (v *surveyor) clarity(probe int) float64 { return min(v.lengths[probe]/v.radius, 1) }

// slopeError is the standard deviation of one of function j's slopes.
func (v *surveyor) slopeError(j int) float64 { return math.Sqrt2 * v.spread[j] / v.radius }
