package algorithms

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// szoQQ is the method of Guo, Jiang, Ferrari-Trecate and Kamgarpour. It adds a variable t
// and the constraint φ0 − t ≤ 0, takes forward differences G of all constraints c, and steps by
//
//	the s that minimises s_t + μ‖s‖², subject to cⱼ + Gⱼ·s + 2Mⱼ‖s‖² ≤ 0
//
// Where Mⱼ bounds the curvature of cⱼ, every such s is feasible. The authors are given one M
// for all. Unless the param M gives it, each Mⱼ is learned from the steps so far.
var szoQQ = Method{
	Name:     "szo-qq",
	Summary:  "safe: from a feasible start, steps only where quadratic bounds show the limits to hold",
	Reads:    FieldRadius | FieldParams,
	Defaults: safeRadius,
	Run:      runSZOQQ,
}

func runSZOQQ(o *Oracle, z Point, s Settings) error {
	n := len(z.X)
	for _, name := range []string{"M", "mu"} {
		if value, given := s.Params[name]; given && value <= 0 {
			return fmt.Errorf("param %s is %g: it must be positive", name, value)
		}
	}
	givenM, fixed := s.Params["M"]
	v, everyCoordinate := o.newSurveyor(n), o.alongCoordinates(indices(n))
	learned, sub := newCurvatures(v), newBallProgram(n+1, len(v.values))
	sub.mu = cmp.Or(s.Params["mu"], 1e-4/o.typicalWidth())
	step, t, unit := make([]float64, n+1), 0.0, 1.0 // the step has t in this unit
	for k := 0; ; k++ {
		radius := s.Radius.At(k)
		if err := v.survey(z.X, radius, n, everyCoordinate); err != nil {
			return err
		}
		for i, x := range z.X {
			for j, slopes := range v.slopes {
				sub.slopes[j][i] = slopes[i] * math.Copysign(1, o.probeValue(i, x, v.radius)-x)
			}
			sub.lower[i], sub.upper[i] = o.problem.Lower[i]-x, o.problem.Upper[i]-x
		}
		sub.slopes[0][n] = 0
		if fixed && k == 0 {
			t = v.values[0] + 0.1
		} else if !fixed {
			// In this unit t moves no further than x. It starts level with φ0 each time, as φ0 ≤ t guards nothing.
			t, unit = v.values[0], cmp.Or(floats.Norm(sub.slopes[0], 2), 1)
			learned.update(sub.slopes, floats.Norm(step[:n], 2))
		}
		sub.slopes[0][n], sub.values[0] = -unit, v.values[0]-t
		for j := range sub.values {
			if sub.weights[j] = 2 * cmp.Or(givenM, learned.bounds[j]); j > 0 {
				sub.values[j], sub.margins[j] = v.values[j], 2*v.margin(j, radius)
			}
		}

		step = sub.solve(o.ctx)
		floats.Add(z.X, step[:n])
		o.Project(z.X) // against rounding
		t += unit * step[n]
		if err := o.Recommend(z.X, floats.ScaleTo(z.Y, unit, sub.multipliers[1:])); err != nil {
			return err
		}
		if !o.unsteady() && floats.Norm(step, 2) < min(radius, 1e-4*o.typicalWidth()) && (fixed || learned.settled()) {
			return nil
		}
	}
}

// curvatures learns a bound M for each function from how its gradient changes over the steps.
// A bound starts so high that the first step is short, and halves at each step until it meets what has been seen.
type curvatures struct {
	v            *surveyor
	bounds, seen []float64
	gradients    [][]float64 // before the last step
	updates      int
}

func newCurvatures(v *surveyor) *curvatures {
	return &curvatures{v: v, bounds: make([]float64, len(v.values)), seen: make([]float64, len(v.values)), gradients: make([][]float64, len(v.values))}
}

func (c *curvatures) update(gradients [][]float64, stepLength float64) {
	const firstStep = 0.1 // of the box's width, roughly
	v := c.v
	for j, gradient := range gradients {
		if c.updates == 0 {
			c.bounds[j], c.gradients[j] = floats.Norm(gradient, 2)/(firstStep*v.typicalWidth()), slices.Clone(gradient)
		} else if stepLength > v.radius {
			noise := (math.Sqrt(float64(len(gradient))) + confidence) * 2 * v.slopeError(j)
			var squares float64
			for i := range v.lengths {
				change := v.clarity(i) * (gradient[i] - c.gradients[j][i])
				squares += change * change
			}
			secant := max(math.Sqrt(squares)-noise, 0) / stepLength
			switch {
			case j == 0: // too long a step in the objective is not unsafe
				c.seen[j] = secant / 4
			case v.unsteady():
				c.seen[j] = max(secant, c.seen[j]/2)
			default:
				c.seen[j] = max(secant, c.seen[j])
			}
		}
		copy(c.gradients[j], gradient)
		// The error of noisy slopes grows with the step too.
		doubt := 2 * v.slopeError(j) / v.radius
		c.bounds[j] = max(c.bounds[j]/2, c.seen[j], doubt)
	}
	c.updates++
}

// settled reports whether the first bounds have fallen so far that a short step is not their doing.
func (c *curvatures) settled() bool { return c.updates > 20 }
