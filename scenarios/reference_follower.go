package scenarios

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/internal/qp"
)

// follower keeps up with the optimum of a plant that moves, by quadratic programs over
// the few limits that matter. It minimises the cost plus a price on the largest violation.
//
// The limits' slopes may be old: one exact gradient of the Lagrangian corrects them all,
// and certifies the answer. It serves problems without penalties.
type follower struct {
	plant *plant
	box
	x, multipliers []float64

	working    []int             // the limits in the programs
	slopes     map[int][]float64 // by measurement, from some earlier point
	correction []float64         // what those slopes miss of the Lagrangian's gradient
	curvature  []qp.Row          // what the steps so far have shown of its curvature

	constraints, weights, room []float64
}

var errLost = errors.New("the search for it did not converge")

func newFollower(plant *plant, problem algorithms.Problem) *follower {
	n, m := len(problem.Lower), len(plant.structure.Limits)
	return &follower{
		plant: plant, box: box{problem.Lower, slices.Clone(problem.Upper)}, x: make([]float64, n), multipliers: make([]float64, m),
		slopes: map[int][]float64{}, correction: make([]float64, n), constraints: make([]float64, m), weights: make([]float64, len(plant.measured)),
	}
}

// accuracy says when a search stops. The multipliers are good to about the root of relativeError.
type accuracy struct{ relativeError, feasibility float64 }

var fine, coarse = accuracy{1e-7, 1e-8}, accuracy{2e-5, 1e-6}

// errorPU is what the power flow may leave in a voltage.
func (a accuracy) errorPU() float64 { return a.feasibility / 10 }

// found is where a search ended.
type found struct{ objective, violation, multipliers float64 }

func (f found) priced(price float64) float64 { return f.objective + price*f.violation }

// search goes on from the last optimum. With errLost, it returns the best point that it saw.
func (f *follower) search(ctx context.Context, price float64, accuracy accuracy) (found, error) {
	const mostSteps, freshEvery = 80, 4
	relativeError, feasibility := accuracy.relativeError, accuracy.feasibility
	for i := range f.x {
		f.x[i] = min(f.x[i], f.upper[i])
	}
	f.curvature = nil
	best, bestX := found{objective: math.Inf(1)}, slices.Clone(f.x)
	var step, expected []float64
	for k := 0; k < mostSteps && ctx.Err() == nil; k++ {
		if err := f.measure(step); err != nil {
			return found{}, err
		}
		objective := f.plant.structure.Evaluate(f.x, f.plant.measured, f.constraints)
		here := found{objective, max(0, floats.Max(f.constraints)), floats.Sum(f.multipliers)}
		if here.priced(price) < best.priced(price) {
			best = here
			copy(bestX, f.x)
		}
		if err := f.chooseLimits(k%freshEvery == freshEvery-1); err != nil {
			return found{}, err
		}
		if k > 0 || here.multipliers == 0 {
			gradient, err := f.correct()
			if err != nil {
				return found{}, err
			}
			pulled, allowed := floats.Dot(f.multipliers, f.constraints), relativeError*math.Abs(objective)+1e-16
			switch gain := f.gain(gradient); {
			case here.violation <= feasibility && gain <= allowed && math.Abs(pulled) <= 10*allowed+feasibility*here.multipliers:
				return found{max(objective+pulled, min(objective, 0)), 0, here.multipliers}, nil
			case here.violation > feasibility && gain+math.Abs(price*here.violation-pulled) <= 100*relativeError*here.priced(price):
				return here, nil
			}
			f.learnCurvature(step, gradient, expected)
		}
		step, expected = f.step(ctx, price, here.violation)
	}
	copy(f.x, bestX)
	return best, cmp.Or(ctx.Err(), f.plant.measure(f.x), errLost)
}

// measure takes back half of the last step for as long as the power flow fails.
// With no step to take back, it curtails more.
func (f *follower) measure(step []float64) (err error) {
	for range 8 {
		if err = f.plant.measure(f.x); err == nil {
			return nil
		}
		for i, c := range f.plant.devices.controls {
			switch {
			case step != nil:
				step[i] /= 2
				f.x[i] -= step[i]
			case c.part == reactiveOutput:
				f.x[i] /= 2
			default:
				f.x[i] = (f.x[i] + f.upper[i]) / 2
			}
		}
	}
	return err
}

// chooseLimits drops those that have gone slack, takes in the worst of the others, and finds the slopes needed.
func (f *follower) chooseLimits(refresh bool) error {
	const slack, mostJoining, mostIdle, mostKept = 0.003, 6, 24, 500
	s := f.plant.structure
	slices.SortStableFunc(f.working, f.worseFirst)
	idle, inside := 0, map[int]bool{}
	f.working = slices.DeleteFunc(f.working, func(j int) bool {
		if f.multipliers[j] == 0 && f.constraints[j] <= 0 {
			if idle++; idle > mostIdle || f.constraints[j] < -slack {
				return true
			}
		}
		inside[j] = true
		return false
	})
	var broken []int
	for j, value := range f.constraints {
		if value > 0 && !inside[j] {
			broken = append(broken, j)
		}
	}
	slices.SortStableFunc(broken, f.worseFirst)
	f.working = append(f.working, broken[:min(len(broken), mostJoining)]...)

	if len(f.slopes) > mostKept {
		clear(f.slopes)
	}
	for _, j := range f.working {
		k := s.Limits[j].Measurement
		// A loading's slope turns with the flow, and so never keeps.
		if f.slopes[k] == nil || refresh && f.multipliers[j] > 0 || k >= s.Measurements-s.Loadings {
			clear(f.weights)
			f.weights[k], f.slopes[k] = 1, make([]float64, len(f.x))
			if err := f.plant.measurementGradient(f.slopes[k], f.weights); err != nil {
				return err
			}
		}
	}
	return nil
}

func (f *follower) worseFirst(i, j int) int { return cmp.Compare(f.constraints[j], f.constraints[i]) }

// correct returns the exact gradient of the Lagrangian, and notes how far the old slopes are from it.
func (f *follower) correct() (gradient []float64, err error) {
	s := f.plant.structure
	clear(f.weights)
	clear(f.correction)
	gradient = make([]float64, len(f.x))
	for _, j := range f.working {
		limit := s.Limits[j]
		f.weights[limit.Measurement] += limit.Sign() * f.multipliers[j]
		floats.AddScaled(f.correction, -limit.Sign()*f.multipliers[j], f.slopes[limit.Measurement])
	}
	err = f.plant.measurementGradient(gradient, f.weights)
	floats.Add(f.correction, gradient)
	for i, x := range f.x {
		gradient[i] += 2*s.Quadratic[i]*x + s.Linear[i]
	}
	return gradient, err
}

// gain is the most by which the Lagrangian could fall in the box, if it curved as the costs do.
func (f *follower) gain(gradient []float64) (sum float64) {
	for i, slope := range gradient {
		if a := f.plant.structure.Quadratic[i]; slope != 0 {
			d := min(max(-slope/(2*a), f.lower[i]-f.x[i]), f.upper[i]-f.x[i])
			sum -= (slope + a*d) * d
		}
	}
	return sum
}

// learnCurvature makes a symmetric rank-one update, where the gradient has risen more along the step than expected.
func (f *follower) learnCurvature(step, gradient, expected []float64) {
	const leastCosine, mostRows = 0.05, 12
	if step == nil {
		return
	}
	surprise := make([]float64, len(step)+1)
	for i, change := range step {
		if change != 0 {
			surprise[i] = gradient[i] - expected[i]
		}
	}
	if along := floats.Dot(surprise[:len(step)], step); along > leastCosine*floats.Norm(surprise, 2)*floats.Norm(step, 2) {
		f.curvature = append(f.curvature[max(0, len(f.curvature)-mostRows):], qp.Row{Slope: surprise, Least: math.Inf(-1), Most: math.Inf(1), Softness: along})
	}
}

// step moves to the minimiser of the model, whose last variable is the change of the largest
// violation. It returns the step, and the Lagrangian's gradient that the model expects after it.
func (f *follower) step(ctx context.Context, price, violation float64) (step, expected []float64) {
	s, n := f.plant.structure, len(f.x)
	model := qp.Problem{Diagonal: make([]float64, n+1), Gradient: make([]float64, n+1), Lower: make([]float64, n+1), Upper: make([]float64, n+1)}
	leastCurvature := 1e-6 * max(1, floats.Norm(s.Linear, math.Inf(1)))
	for i, x := range f.x {
		model.Diagonal[i], model.Gradient[i] = max(2*s.Quadratic[i], leastCurvature), 2*s.Quadratic[i]*x+s.Linear[i]+f.correction[i]
		model.Lower[i], model.Upper[i] = f.lower[i]-x, f.upper[i]-x
	}
	model.Diagonal[n], model.Gradient[n], model.Lower[n], model.Upper[n] = price/max(1, 10*violation), price, -violation, 1+violation
	var guess []float64
	f.room = slices.Grow(f.room[:0], len(f.working)*(n+1))
	for k, j := range f.working {
		limit, slope := s.Limits[j], f.room[k*(n+1):(k+1)*(n+1)]
		floats.ScaleTo(slope[:n], limit.Sign(), f.slopes[limit.Measurement])
		slope[n] = -1
		model.Rows, guess = append(model.Rows, qp.Row{Slope: slope, Offset: f.constraints[j] - violation, Most: math.Inf(1)}), append(guess, f.multipliers[j])
	}
	model.Rows = append(model.Rows, f.curvature...)
	solution := model.Solve(ctx, guess)
	for k, j := range f.working {
		f.multipliers[j] = solution.Multipliers[k]
	}
	step, expected = solution.D[:n], solution.Reduced[:n]
	for i, change := range step {
		f.x[i] = min(max(f.x[i]+change, f.lower[i]), f.upper[i])
		expected[i] += model.Diagonal[i] * change
	}
	return step, expected
}
