package algorithms

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// scales are the sizes in a problem that default steps follow from, so that the
// defaults do not depend on its units.
type scales struct {
	curvature     float64 // of the objective along one coordinate, on average
	peakCurvature float64 // of the objective along its stiffest direction
	slope         float64 // of the objective along one coordinate, root mean square
	jacobian      float64 // likewise, of the steepest constraint
	constraints   []constraintSketch
}

// constraintSketch is a constraint as the calibration saw it.
type constraintSketch struct {
	slopes    []float64 // along each random direction
	reachable bool      // it may be violated somewhere in the box
}

// slope is along one coordinate, root mean square.
func (c constraintSketch) slope() float64 {
	return floats.Norm(c.slopes, 2) / math.Sqrt(float64(len(c.slopes)))
}

// calibrationDirections makes a calibration cost 1 + 2·12 = 25 queries at each centre.
const calibrationDirections = 12

// calibrationCentres returns the points to measure at, and how far each variable may move from them.
func (o *Oracle) calibrationCentres() (centres [][]float64, offset []float64) {
	n, typical, safe := len(o.problem.Lower), o.typicalWidth(), cmp.Or(o.problem.SafeShare, 1)
	nearCorner, middle, nearStart, offset := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	for i, lower := range o.problem.Lower {
		offset[i] = safe * min(typical, o.width(i)) / 10
		nearCorner[i], middle[i] = lower+safe*0.1*o.width(i), lower+safe*0.5*o.width(i)
		nearStart[i] = clamp(o.recommended.X[i], lower+offset[i], o.problem.Upper[i]-offset[i])
	}
	if o.live() {
		return [][]float64{nearStart}, offset // every probe is an action that someone pays for
	}
	// Near a corner, penalties that are idle in the middle may be active.
	return [][]float64{nearCorner, middle}, offset
}

// measureScales takes central differences along random signs.
func measureScales(o *Oracle) (largest scales, err error) {
	largest.constraints = make([]constraintSketch, o.Constraints())
	centres, offset := o.calibrationCentres()
	for _, centre := range centres {
		here, err := measureScalesAt(o, centre, slices.Clone(offset), largest.constraints)
		if err != nil {
			return scales{}, err
		}
		largest.curvature, largest.peakCurvature = max(largest.curvature, here.curvature), max(largest.peakCurvature, here.peakCurvature)
		largest.slope, largest.jacobian = max(largest.slope, here.slope), max(largest.jacobian, here.jacobian)
	}
	return largest, nil
}

// measureScalesAt adds to the sketches too.
func measureScalesAt(o *Oracle, centre, offset []float64, sketches []constraintSketch) (scales, error) {
	n, points := len(centre), [][]float64{centre}
	for d := range calibrationDirections {
		for i := range offset {
			// The first direction is the diagonal, where sums of the variables are stiffest.
			if d > 0 && o.rng.IntN(2) == 0 {
				offset[i] = -offset[i]
			}
		}
		ahead, behind := floats.AddTo(make([]float64, n), centre, offset), floats.SubTo(make([]float64, n), centre, offset)
		o.Project(ahead)
		o.Project(behind)
		points = append(points, ahead, behind)
	}
	values, err := o.Query(points...)
	length := floats.Norm(offset, 2)
	if err != nil || length == 0 {
		return scales{}, err
	}

	var curvatures []float64
	for d := range calibrationDirections {
		curvatures = append(curvatures, math.Abs(values[1+2*d].Objective+values[2+2*d].Objective-2*values[0].Objective)/(length*length))
	}
	sketch := func(of func(Values) float64) (c constraintSketch) {
		for d := 1; d < calibrationDirections; d++ {
			c.slopes = append(c.slopes, (of(values[1+2*d])-of(values[2+2*d]))/(2*length))
		}
		return c
	}
	// Along random signs, the curvature's mean is that of the Hessian's diagonal,
	// and its spread measures the entries off the diagonal.
	mean, spread := stat.MeanStdDev(curvatures[1:], nil)
	sc := scales{
		curvature: mean, peakCurvature: max(curvatures[0], mean+float64(n)*spread/math.Sqrt2),
		slope: sketch(func(v Values) float64 { return v.Objective }).slope(),
	}
	reach := 0.2 * float64(n) * o.typicalWidth()
	for j := range sketches {
		here := sketch(func(v Values) float64 { return v.Constraints[j] })
		sc.jacobian = max(sc.jacobian, here.slope())
		sketches[j].slopes = append(sketches[j].slopes, here.slopes...)
		sketches[j].reachable = sketches[j].reachable || values[0].Constraints[j]+reach*here.slope() > 0
	}
	return sc, nil
}

// measureScalesSharply measures the mean curvature again, along evenly spaced
// coordinates. Along random signs it can be off by a factor of two, and the step
// of a block method with it. One coordinate's effect would drown in noise or drift.
func measureScalesSharply(o *Oracle) (scales, error) {
	sc, err := measureScales(o)
	if err != nil || o.unsteady() {
		return sc, err
	}
	const mostCoordinates = 12
	centres, offset := o.calibrationCentres()
	count := min(len(offset), mostCoordinates)
	sc.curvature = 0
	for _, centre := range centres {
		points := [][]float64{centre}
		for k := range count {
			i := (2*k + 1) * len(offset) / (2 * count)
			for _, sign := range []float64{1, -1} {
				probe := slices.Clone(centre)
				probe[i] += sign * offset[i]
				o.Project(probe)
				points = append(points, probe)
			}
		}
		values, err := o.Query(points...)
		if err != nil {
			return scales{}, err
		}
		var sum, movable float64
		for k := range count {
			// A variable much narrower than the others shows only rounding.
			if distance := floats.Distance(points[1+2*k], centre, 2); distance > 1e-4*o.typicalWidth() {
				sum += math.Abs(values[1+2*k].Objective+values[2+2*k].Objective-2*values[0].Objective) / (distance * distance)
				movable++
			}
		}
		sc.curvature = max(sc.curvature, sum/max(movable, 1))
	}
	// The peak is as uncertain, and too low a figure is unstable. The trace bounds it.
	sc.peakCurvature = clamp(2*sc.peakCurvature-sc.curvature, sc.curvature, float64(len(offset))*sc.curvature)
	return sc, nil
}

// typicalWidth is the mean width of the box, or 1 if it is a point.
func (o *Oracle) typicalWidth() float64 {
	return cmp.Or(floats.Distance(o.problem.Upper, o.problem.Lower, 1)/float64(len(o.problem.Lower)), 1)
}
