package algorithms

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/internal/qp"
)

// kktTolerance is as small as forward differences reliably allow.
const kktTolerance = 1e-5

// sequential is what zosqp and surrogate share: each keeps a best point, and
// tries the minimisers of a quadratic model about it.
type sequential struct {
	*Oracle
	radius Schedule
	probes sweeper

	best        visited
	multipliers []float64 // of the constraints
	price       float64   // of violation, in the merit function
	floor       float64   // see kkt
	blind       bool      // a slope at the best point is missing, as every probe for it failed
}

// newSequential queries the start, for a method that will keep the slopes of that many quantities.
func newSequential(o *Oracle, x []float64, s Settings, quantities int) (sequential, error) {
	const mostSlopes = 50_000_000
	if quantities*len(x) > mostSlopes {
		return sequential{}, fmt.Errorf("the method needs %d × %d slopes, and keeps at most %d", quantities, len(x), mostSlopes)
	}
	start, err := o.findFooting(x)
	return sequential{
		Oracle: o, radius: s.Radius, probes: o.newSweeper(len(x)),
		best: start, multipliers: make([]float64, o.Constraints()),
	}, err
}

// sequentialDefaults sets a radius only under noise or drift, when it must be long.
func sequentialDefaults(o *Oracle, s Settings) (Settings, error) {
	if s.Radius.IsZero() && o.unsteady() {
		s.Radius = o.coordinateRadius(1)
	}
	return s, nil
}

// persist runs a search. A live problem is never solved for good, so there it
// starts the search again from its answer whenever it stops.
func persist(o *Oracle, x []float64, search func(x []float64) error) error {
	for {
		if err := search(x); err != nil || !o.live() {
			return err
		}
		x = slices.Clone(o.recommended.X)
	}
}

// probe sweeps some coordinates about the best point. It repeats a probe that
// fails on the other side, then closer, and in the end takes the slopes as 0.
func (s *sequential) probe(iteration int, coordinates []int, visit func(i int, perUnit float64, probe *Values)) error {
	width := s.typicalWidth()
	for _, factor := range []float64{1, -1, 0.1, -0.1, 0.01, -0.01} {
		radius := func(i int) float64 {
			if !s.radius.IsZero() {
				return factor * s.radius.At(iteration)
			}
			return factor * 1e-6 * max(min(width, 1), 0.1*math.Abs(s.best.x[i]))
		}
		var failed []int
		err := s.probes.sweep(s.best.x, false, coordinates, radius, func(i int, perUnit float64, probe *Values) {
			if probe.Failure != nil {
				failed = append(failed, i)
			} else {
				visit(i, perUnit, probe)
			}
		})
		if coordinates = failed; err != nil || len(failed) == 0 {
			return err
		}
	}
	for _, i := range coordinates {
		s.blind = true
		visit(i, 0, &s.best.Values)
	}
	return nil
}

// moveTo makes a point the best one.
func (s *sequential) moveTo(v visited) error {
	s.best, s.blind = v, false
	return s.Recommend(v.x, s.multipliers)
}

// report passes on a KKT residual, unless a slope in it is missing.
func (s *sequential) report(residual float64) {
	if !s.blind {
		s.ReportKKT(residual, residual <= kktTolerance)
	}
}

// box returns a program in the step from the best point, with no terms yet.
func (s *sequential) box() qp.Problem {
	n := len(s.best.x)
	return qp.Problem{
		Lower:  floats.SubTo(make([]float64, n), s.problem.Lower, s.best.x),
		Upper:  floats.SubTo(make([]float64, n), s.problem.Upper, s.best.x),
		Pinned: s.pinsRounding(),
	}
}

// visit queries the best point plus a step, which it halves in place for as long
// as that point fails. In the end it settles for the best point itself.
func (s *sequential) visit(step []float64) (visited, error) {
	const mostHalvings = 20
	for range mostHalvings {
		x := s.displaced(step)
		if values, err := s.queryOne(x); values.Failure == nil {
			return visited{x, values}, err
		}
		floats.Scale(0.5, step)
	}
	clear(step)
	return s.best, nil
}

// displaced returns the best point plus a step. A step to a bound lands exactly on it.
func (s *sequential) displaced(step []float64) []float64 {
	x := slices.Clone(s.best.x)
	for i, d := range step {
		x[i] = s.moved(i, x[i], d)
	}
	return x
}

func (s *sequential) merit(v visited) float64 { return v.Objective + s.price*v.Violation() }

// setMultipliers keeps the price above their sum, which makes the merit function
// exact, and lets it fall only gradually.
func (s *sequential) setMultipliers(multipliers []float64) {
	copy(s.multipliers, multipliers)
	needed := 2 * floats.Sum(s.multipliers)
	s.price = max(needed, (s.price+needed)/2)
}

// yieldPrice returns the multiplier at which a constraint with some slopes gives way, far
// above any that a feasible problem needs. It makes every model solvable.
func (s *sequential) yieldPrice(gradient []float64) func(slope []float64) float64 {
	widths := floats.SubTo(make([]float64, len(gradient)), s.problem.Upper, s.problem.Lower)
	swing := func(slope []float64) (sum float64) {
		for i, width := range widths {
			sum += math.Abs(slope[i]) * width
		}
		return sum
	}
	perObjective := reciprocal(swing(gradient))
	return func(slope []float64) float64 { return 1e4 * reciprocal(swing(slope)*perObjective) }
}

// margin is how firmly a slope holds a variable on its bound; it is not positive for any other.
func (s *sequential) margin(i int, slope float64) float64 {
	// At a degenerate vertex, the constraints can leave a variable a rounding error short of its bound.
	near := 1e-7 * min(s.width(i), 1)
	switch x := s.best.x[i]; {
	case s.width(i) == 0:
		return math.Inf(1)
	case x-s.problem.Lower[i] <= near:
		return slope
	case s.problem.Upper[i]-x <= near:
		return -slope
	}
	return -math.Abs(slope)
}

// kkt is the largest of violation, and of the errors in stationarity and
// complementarity relative to the objective's gradient and value.
func (s *sequential) kkt(gradient, lagrangianGradient []float64) float64 {
	// Near an optimum both may vanish, so they have a floor, which a tiny objective lowers.
	steepest := floats.Norm(gradient, math.Inf(1))
	s.floor = max(s.floor, min(steepest, 1))
	residual, scale := s.best.Violation(), max(cmp.Or(s.floor, 1), steepest)
	for i, slope := range lagrangianGradient {
		residual = max(residual, -s.margin(i, slope)/scale)
	}
	for j, multiplier := range s.multipliers {
		residual = max(residual, multiplier*math.Abs(s.best.Constraints[j])/max(1e-3*cmp.Or(s.floor, 1), math.Abs(s.best.Objective)))
	}
	return residual
}

// leastCurvature is a diagonal under which a typical slope carries a variable
// across its box many times over, so that the model is almost linear.
func (s *sequential) leastCurvature(gradient []float64, share float64) []float64 {
	slope, width := floats.Norm(gradient, 1)/float64(len(gradient)), s.typicalWidth()
	return slices.Repeat([]float64{share * reciprocal(width*reciprocal(slope))}, len(gradient))
}
