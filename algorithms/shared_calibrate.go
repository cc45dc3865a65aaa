package algorithms

import (
	"cmp"
	"math"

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
}

// calibrationDirections makes a calibration cost 2·(1 + 2·12) = 50 queries.
const calibrationDirections = 12

// measureScales takes central differences at two points of the box's diagonal,
// one near a corner, where penalties that are idle at the centre may be active.
func measureScales(o *Oracle) (largest scales, err error) {
	for _, share := range []float64{0.1, 0.5} {
		here, err := measureScalesAt(o, share)
		if err != nil {
			return scales{}, err
		}
		largest = scales{
			max(largest.curvature, here.curvature), max(largest.peakCurvature, here.peakCurvature),
			max(largest.slope, here.slope), max(largest.jacobian, here.jacobian),
		}
	}
	return largest, nil
}

func measureScalesAt(o *Oracle, share float64) (scales, error) {
	n, typical := len(o.problem.Lower), o.typicalWidth()
	centre, offset, safe := make([]float64, n), make([]float64, n), cmp.Or(o.problem.SafeShare, 1)
	for i := range centre {
		centre[i], offset[i] = o.problem.Lower[i]+safe*share*o.width(i), safe*min(typical, o.width(i))/10
	}
	points := [][]float64{centre}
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

	var curvatures, slopes []float64
	constraintSlopes := make([]float64, o.Constraints())
	for d := range calibrationDirections {
		ahead, behind := values[1+2*d], values[2+2*d]
		curvatures = append(curvatures, math.Abs(ahead.Objective+behind.Objective-2*values[0].Objective)/(length*length))
		if d > 0 {
			slopes = append(slopes, (ahead.Objective-behind.Objective)/(2*length))
			for j := range constraintSlopes {
				constraintSlopes[j] = math.Hypot(constraintSlopes[j], (ahead.Constraints[j]-behind.Constraints[j])/(2*length))
			}
		}
	}
	// Along random signs, the curvature's mean is that of the Hessian's diagonal,
	// and its spread measures the entries off the diagonal.
	mean, spread := stat.MeanStdDev(curvatures[1:], nil)
	perSample := 1 / math.Sqrt(float64(len(slopes)))
	return scales{
		curvature:     mean,
		peakCurvature: max(curvatures[0], mean+float64(n)*spread/math.Sqrt2),
		slope:         floats.Norm(slopes, 2) * perSample,
		jacobian:      floats.Norm(constraintSlopes, math.Inf(1)) * perSample,
	}, nil
}

// typicalWidth is the mean width of the box, or 1 if it is a point.
func (o *Oracle) typicalWidth() float64 {
	return cmp.Or(floats.Distance(o.problem.Upper, o.problem.Lower, 1)/float64(len(o.problem.Lower)), 1)
}
