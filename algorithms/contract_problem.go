// Package algorithms minimises a black-box objective φ0 over a box, subject to
// black-box constraints φj ≤ 0, from function values alone. It knows nothing
// about grids.
//
// [Minimize] drives a [Method] against a [Problem]. The method sees only an
// [Oracle], which counts its queries and holds it to the box and the budget.
package algorithms

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
)

// Problem is a box and a black box.
type Problem struct {
	Lower, Upper []float64 // finite
	Constraints  int
	BlackBox     BlackBox

	// Noise is the standard deviation of the noise on the black box's values,
	// if it is known. Methods use it to choose their radii.
	Noise float64
	// MeterNoise is the part of that noise which lies on the measurements, and so reaches the other values through them.
	MeterNoise float64
	// SafeShare, if set, is the share of each range, from its lower bound, in which
	// the black box is known to work. Starts and measurements of scale stay there.
	SafeShare float64
	// Structure, if the problem has one, is shown to grey-box methods only.
	Structure *Structure
	// Sensitivities, if set, returns a fixed model of the plant: row k has the
	// derivatives of measurement k with respect to x.
	Sensitivities func() ([][]float64, error)
	// Sites lists the plants that local control can act on.
	Sites []Site
	// IntervalSeconds is positive on a live problem, where each query acts on a
	// plant that has moved on by this time since the last.
	IntervalSeconds float64
	// DelaySteps is how many intervals a reading takes to arrive. The black box
	// waits that long after each batch, and the wait comes out of the budget.
	DelaySteps int
	// StartStream, if set, makes the black box stop waiting: see [Oracle.Stream].
	StartStream func()
	// Names may be left empty.
	Names Names
}

// Values is the answer to one query.
type Values struct {
	Objective   float64
	Constraints []float64
	// Measurements are the inputs of the problem's [Structure]. A black box
	// fills them in only when the slice is not empty.
	Measurements []float64
	// Failure is why this point has no values. The other fields then mean nothing.
	Failure error
}

// ErrPointFailed marks the error of a black box that has no values for some
// points of a batch, and still works. It has set their [Values.Failure], and
// evaluated all the others.
var ErrPointFailed = errors.New("the point cannot be evaluated")

// pointFailure is ErrPointFailed in the words of its cause.
type pointFailure struct{ cause error }

func (f pointFailure) Error() string   { return f.cause.Error() }
func (f pointFailure) Unwrap() []error { return []error{f.cause, ErrPointFailed} }

// PointFailure returns the first [Values.Failure] as an [ErrPointFailed], or nil.
// A black box ends its Evaluate with it.
func PointFailure(values []Values) error {
	for i := range values {
		if values[i].Failure != nil {
			return pointFailure{values[i].Failure}
		}
	}
	return nil
}

// Violation returns the largest positive constraint value, or 0.
func (v Values) Violation() (largest float64) {
	for _, value := range v.Constraints {
		if value > largest {
			largest = value
		}
	}
	return largest
}

// Finite reports whether no value is NaN or infinite.
func (v Values) Finite() bool {
	return finite(v.Objective) && allFinite(v.Constraints) && allFinite(v.Measurements)
}

// BlackBox answers queries.
type BlackBox interface {
	// Evaluate fills values[i], whose slices have the right lengths, for
	// points[i]. It must not change or keep the points.
	Evaluate(points [][]float64, values []Values) error
}

// Func is a [BlackBox] that takes one point at a time. It writes the constraint
// values and returns the objective. An error that wraps [ErrPointFailed] fails that point alone.
type Func func(x, constraints []float64) (objective float64, err error)

// Evaluate calls f for each point.
func (f Func) Evaluate(points [][]float64, values []Values) (err error) {
	for i, x := range points {
		if values[i].Objective, err = f(x, values[i].Constraints); err != nil && !errors.Is(err, ErrPointFailed) {
			return err
		}
		values[i].Failure = err
	}
	return PointFailure(values[:len(points)])
}

// Point is a decision X with its multipliers Y, one per constraint.
type Point struct{ X, Y []float64 }

// RandomPoint returns an x that is uniform in the box, or in its safe share.
func (p Problem) RandomPoint(rng *rand.Rand) []float64 {
	x := make([]float64, len(p.Lower))
	for i := range x {
		x[i] = min(p.Lower[i]+rng.Float64()*cmp.Or(p.SafeShare, 1)*(p.Upper[i]-p.Lower[i]), p.Upper[i])
	}
	return x
}

// Validate checks everything but the black box.
func (p Problem) Validate() error {
	switch {
	case len(p.Lower) == 0:
		return errors.New("the problem has no variables")
	case len(p.Lower) != len(p.Upper):
		return fmt.Errorf("the problem has %d lower bounds and %d upper bounds", len(p.Lower), len(p.Upper))
	case !(p.SafeShare >= 0 && p.SafeShare <= 1):
		return fmt.Errorf("the problem's safe share is %g: it must be between 0 and 1", p.SafeShare)
	case p.Constraints < 0:
		return fmt.Errorf("the problem has %d constraints", p.Constraints)
	case p.DelaySteps < 0:
		return fmt.Errorf("the problem has a delay of %d steps", p.DelaySteps)
	case !finite(p.Noise) || p.Noise < 0:
		return fmt.Errorf("noise is %g: it must be zero or positive, and finite", p.Noise)
	}
	for i, lower := range p.Lower {
		if width := p.Upper[i] - lower; !finite(width) || width < 0 {
			return fmt.Errorf("x[%d] has the bounds [%g, %g]: they must be finite and in order", i, lower, p.Upper[i])
		}
	}
	if p.Structure != nil {
		return p.Structure.validate(len(p.Lower), p.Constraints)
	}
	return nil
}

// CheckPoint reports why x is not a point of the box.
func (p Problem) CheckPoint(x []float64) error {
	if len(x) != len(p.Lower) {
		return fmt.Errorf("x has %d values, and the problem has %d variables", len(x), len(p.Lower))
	}
	lower, upper := p.Lower[:len(x)], p.Upper[:len(x)]
	for i, value := range x {
		if value >= lower[i] && value <= upper[i] {
			continue
		}
		if !finite(value) {
			return fmt.Errorf("x[%d] is %g: %w", i, value, errDiverged)
		}
		return fmt.Errorf("x[%d] = %g is outside its bounds [%g, %g]", i, value, lower[i], upper[i])
	}
	return nil
}

// ForgiveRounding moves onto its bound each value that is past it by no more than a few
// steps of single precision, or printing to 7 digits. It is for points that come from other programs.
func (p Problem) ForgiveRounding(x []float64) {
	for i, value := range x[:min(len(x), len(p.Lower))] {
		lower, upper := p.Lower[i], p.Upper[i]
		if slack := 5e-7 * max(upper, -lower); value >= lower-slack && value <= upper+slack {
			x[i] = clamp(value, lower, upper)
		}
	}
}

func finite(value float64) bool { return math.Abs(value) <= math.MaxFloat64 }

func allFinite(values []float64) bool {
	for _, value := range values {
		if !finite(value) {
			return false
		}
	}
	return true
}

// clamp passes NaN through, for the oracle to catch.
func clamp(value, lower, upper float64) float64 {
	if value < lower {
		return lower
	}
	if value > upper {
		return upper
	}
	return value
}
