package algorithms

import (
	"errors"
	"fmt"
)

var errNotFinite = errors.New("the black box returned NaN or infinity")

// HearFailures lets the run outlive a point that has no values, because the black
// box says so or returns NaN or infinity. From now on such a query counts, and
// its [Values.Failure] says why it failed. A black box that breaks still ends the run.
func (o *Oracle) HearFailures() { o.hearsFailures = true }

// HearsFailures reports whether the run outlives a point that has no values.
func (o *Oracle) HearsFailures() bool { return o.hearsFailures }

// Query evaluates points of the box, at one query each. A batch that does not
// fit the budget is refused whole. The caller owns the result.
func (o *Oracle) Query(points ...[]float64) ([]Values, error) {
	if err := o.alive(); err != nil {
		return nil, err
	}
	for _, x := range points {
		if err := o.problem.CheckPoint(x); err != nil {
			return nil, o.fail(fmt.Errorf("a query is refused: %w", err))
		}
	}
	if len(points) > o.Remaining() {
		return nil, ErrBudget
	}
	values := o.newValues(len(points))
	if err := o.evaluate(points, values); err != nil {
		return nil, err
	}
	return values, nil
}

// evaluate counts and answers a batch that is known to fit the box and the budget.
func (o *Oracle) evaluate(points [][]float64, values []Values) error {
	if o.queries += len(points); len(points) > 0 {
		o.waited += o.wait
	}
	if err := o.problem.BlackBox.Evaluate(points, values); err != nil {
		// A box that marks no point has left the batch unfinished.
		if !o.hearsFailures || !errors.Is(err, ErrPointFailed) || PointFailure(values) == nil {
			return o.fail(fmt.Errorf("the black box failed by query %d: %w", o.queries, err))
		}
	}
	for i := range values {
		v := &values[i]
		if v.Failure == nil && !v.Finite() {
			v.Failure = errNotFinite
		}
		switch {
		case v.Failure != nil && !o.hearsFailures:
			return o.fail(fmt.Errorf("%w at query %d", v.Failure, o.queries-len(points)+i+1))
		case v.Failure != nil:
			o.failedQueries++
		case o.proximal != nil:
			o.proximal.addTo(v, points[i])
		}
	}
	return nil
}

func (o *Oracle) newValues(count int) []Values {
	constraints, measurements := o.problem.Constraints, 0
	if o.problem.Structure != nil {
		measurements = o.problem.Structure.Measurements
	}
	values, storage := make([]Values, count), make([]float64, count*(constraints+measurements))
	for i := range values {
		values[i].Constraints, storage = storage[:constraints:constraints], storage[constraints:]
		values[i].Measurements, storage = storage[:measurements:measurements], storage[measurements:]
	}
	return values
}

// queryOne is Query for a single point.
func (o *Oracle) queryOne(x []float64) (Values, error) {
	values, err := o.Query(x)
	if err != nil {
		return Values{}, err
	}
	return values[0], nil
}
