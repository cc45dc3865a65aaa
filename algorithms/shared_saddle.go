package algorithms

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/internal/lanes"
)

const (
	primalDualFields      = FieldSteps | FieldRadius | FieldDualCap | FieldAverage | FieldProx
	randomDirectionFields = primalDualFields | FieldShrink
)

// saddle is what the primal-dual methods share. They seek a saddle point of the
// Lagrangian f(x,y) = φ0(x) + Σ yj·φj(x), with 0 ≤ y ≤ DualCap.
type saddle struct {
	*Oracle
	settings Settings

	// The schedules' values in the present iteration.
	step, dualStep, radius float64
	// The box of the iterates, which is the problem's shrunk by this share.
	shrink       float64
	lower, upper []float64
	widths       []float64 // of the problem's box

	mean       Point
	iterations int
}

func newSaddle(o *Oracle, s Settings) *saddle {
	s.DualStep, s.DualCap = cmp.Or(s.DualStep, s.Step), cmp.Or(s.DualCap, DefaultDualCap)
	if o.dualWeights == nil {
		o.dualWeights = slices.Repeat([]float64{1}, o.Constraints())
	}
	p := &saddle{Oracle: o, settings: s}
	p.lower, p.upper = o.Bounds()
	p.widths = floats.SubTo(make([]float64, len(p.lower)), p.upper, p.lower)
	p.mean = p.newPoint()
	return p
}

func (p *saddle) newPoint() Point {
	return Point{make([]float64, len(p.lower)), make([]float64, p.Constraints())}
}

// iterate calls iteration for as long as its cost fits the budget. The iteration
// updates z, and returns the point that enters the average.
func (p *saddle) iterate(z Point, queries int, iteration func() (averaged Point, err error)) error {
	for k := 0; p.Remaining() >= queries; k++ {
		p.step, p.dualStep, p.radius = p.settings.Step.At(k), p.settings.DualStep.At(k), p.settings.Radius.At(k)
		p.shrinkBox(p.settings.Shrink.At(k), z.X)
		averaged, err := iteration()
		if err != nil {
			return err
		}
		answer := z
		if p.settings.Average {
			answer = p.average(averaged)
		}
		if err := p.recommend(answer.X, answer.Y); err != nil {
			return err
		}
	}
	return ErrBudget
}

func (p *saddle) shrinkBox(share float64, x []float64) {
	if share == p.shrink {
		return
	}
	p.shrink = share
	lower, upper := p.problem.Lower, p.problem.Upper
	lanes.Descend(p.lower, lower, p.widths, lower, upper, -share/2)
	lanes.Descend(p.upper, upper, p.widths, lower, upper, share/2)
	lanes.Descend(x, x, p.widths, p.lower, p.upper, 0)
}

func (p *saddle) average(z Point) Point {
	p.iterations++
	weight := 1 / float64(p.iterations)
	for i, value := range z.X {
		p.mean.X[i] += weight * (value - p.mean.X[i])
	}
	for j, value := range z.Y {
		p.mean.Y[j] += weight * (value - p.mean.Y[j])
	}
	p.Project(p.mean.X) // against rounding
	return p.mean
}

// move sets to = P(from - η·F), where F is the gradient with its y part negated.
func (p *saddle) move(to, from, gradient Point) {
	p.descend(to.X, from.X, gradient.X)
	p.ascend(to.Y, from.Y, gradient.Y)
}

func (p *saddle) descend(to, from, gradient []float64) {
	lanes.Descend(to, from, gradient, p.lower, p.upper, p.step)
	// The box holds everything but NaN, so iterates need no other check.
	if math.IsNaN(floats.Sum(to)) && floats.HasNaN(to) {
		p.diverge("x", slices.IndexFunc(to, math.IsNaN))
	}
}

func (p *saddle) ascend(to, from, gradient []float64) {
	n, step, most := len(to), p.dualStep, p.settings.DualCap
	from, gradient, weights := from[:n], gradient[:n], p.dualWeights[:n]
	for j := range to {
		if to[j] = clamp(from[j]+step*weights[j]*gradient[j], 0, most); math.IsNaN(to[j]) {
			p.diverge("y", j)
		}
	}
}

// diverge ends the run at its next query or recommendation.
func (p *saddle) diverge(variable string, i int) {
	if p.fault == nil {
		p.fault = fmt.Errorf("%s[%d] is NaN: %w", variable, i, errDiverged)
	}
}

// extraGradient is z⁺ = P(z - η·g(z)), then z ← P(z - η·g(z⁺)), with g estimated
// afresh each time at the given cost. Its theory is about the average of z⁺.
func (p *saddle) extraGradient(z Point, queries int, estimate func(gradient, at Point) error) error {
	half, gradient := p.newPoint(), p.newPoint()
	return p.iterate(z, 2*queries, func() (Point, error) {
		if err := estimate(gradient, z); err != nil {
			return Point{}, err
		}
		p.move(half, z, gradient)
		if err := estimate(gradient, half); err != nil {
			return Point{}, err
		}
		p.move(z, z, gradient)
		return half, nil
	})
}

// lagrangianChange returns f(probe,y) - f(base,y), differencing term by term to lose fewer digits.
func lagrangianChange(probe, base *Values, y []float64) float64 {
	change := probe.Objective - base.Objective
	for j, multiplier := range y {
		change += multiplier * (probe.Constraints[j] - base.Constraints[j])
	}
	return change
}

func (p Point) scaleFrom(factor float64, source Point) {
	floats.ScaleTo(p.X, factor, source.X)
	floats.ScaleTo(p.Y, factor, source.Y)
}
