package algorithms

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// lbSGD is the method of Usmanova, As, Kamgarpour and Krause. It descends the barrier
// φ0 − η·Σ log(−φⱼ). With αⱼ a cautious slack and Gⱼ an estimated gradient, it goes along
//
//	D = G₀ + η·Σ Gⱼ/αⱼ
//	by the lesser of min αⱼ/(2θⱼ + √(αⱼMⱼ))/‖D‖ and 1/(M₀ + 2η·Σ Mⱼ/αⱼ + 4η·Σ θⱼ²/αⱼ²)
//
// where θⱼ bounds the slope along D and Mⱼ the curvature, so a step uses at most half of
// any slack. Step is the most that 1/M₀ may be, and DualStep is the first η.
var lbSGD = Method{
	Name:     "lb-sgd",
	Summary:  "safe under noise: from a feasible start, descends a log barrier by steps that use half the slack",
	Reads:    FieldSteps | FieldRadius | FieldBlocks | FieldParams,
	Defaults: lbSGDDefaults,
	Run:      runLBSGD,
}

// barrierFall multiplies η after each stage.
const barrierFall = 0.7

func runLBSGD(o *Oracle, z Point, s Settings) error {
	n, functions := len(z.X), 1+len(z.Y)
	v := o.newSurveyor(n)
	stage, given := s.Params["stage"]
	if !given {
		stage = max(1, float64(o.Remaining()/v.cost(s.Block))/o.barrierStages(s.Radius.At(0)))
	}
	if stage < 1 {
		return fmt.Errorf("param stage is %g: it must be at least 1", stage)
	}
	b := &barrier{
		surveyor: v, directions: o.newBatch(s.Block).points, gain: 1, direction: make([]float64, n), shares: make([]float64, s.Block),
		slack: make([]float64, functions), curvature: make([]float64, functions), along: make([]float64, functions),
	}
	// The first look is along every coordinate, to see how steep each constraint is.
	if err := v.survey(z.X, s.Radius.At(0), n, o.alongCoordinates(indices(n))); err != nil {
		return err
	}
	place := b.newAim(z.X, s.Params["sphere"] != 0)
	expected, moved := make([]float64, functions), 0.0
	for k := 0; ; k++ {
		radius, eta := s.Radius.At(k), s.DualStep.At(k)
		if !o.live() {
			eta *= math.Pow(barrierFall, math.Floor(float64(k)/stage))
		}
		if err := v.survey(z.X, radius, s.Block, place); err != nil {
			return err
		}
		b.learnCurvature(expected, moved)
		for j := 1; j < functions; j++ {
			b.slack[j] = -v.values[j] - v.margin(j, radius)
		}
		var step float64
		if slices.ContainsFunc(b.slack, func(slack float64) bool { return slack < 0 }) {
			step = b.retreat(z)
		} else {
			step = b.descend(z, eta, s.Step.At(k))
		}
		floats.AddScaled(z.X, -step, b.direction)
		o.Project(z.X) // against rounding
		floats.AddScaledTo(expected, v.values, -step/b.gain, b.along)
		moved = step * floats.Norm(b.direction, 2)
		if err := o.Recommend(z.X, z.Y); err != nil {
			return err
		}
	}
}

// descend sets the direction and the multipliers η/α, and returns the step.
func (b *barrier) descend(z Point, eta, longest float64) float64 {
	for j := range z.Y {
		if z.Y[j] = 0; b.slack[1+j] > 0 {
			z.Y[j] = min(eta/b.slack[1+j], 1e100)
		}
	}
	b.combine(1, z.Y)
	b.confine(z.X, 1e-6*longest) // leaves out the variables that a bound holds
	// The step is planned again without what the box cuts off, as that may have been what kept it safe.
	step := b.stepFor(z.Y, eta, longest)
	b.confine(z.X, step)
	return min(step, b.stepFor(z.Y, eta, longest))
}

func (b *barrier) stepFor(y []float64, eta, longest float64) float64 {
	length := floats.Norm(b.direction, 2)
	if length == 0 {
		return 0
	}
	safe, stiffness := math.Inf(1), max(1/longest, b.curvature[0])
	for j := 1; j < len(b.slack); j++ {
		alpha, m, price := b.slack[j], b.curvature[j], y[j-1]
		theta := math.Abs(b.along[j])/length + b.slopeError(j)
		if reach := 2*theta + math.Sqrt(alpha*m); reach > 0 {
			safe = min(safe, alpha/reach)
		}
		stiffness += 2*price*m + 4*price*price*theta*theta/eta
	}
	return min(safe/length, 1/stiffness)
}

// barrierStages lets η fall until the barrier keeps x about as far from the limits as the probes do.
func (o *Oracle) barrierStages(radius float64) float64 {
	fall := float64(1+o.Constraints()) * o.typicalWidth() / radius
	return clamp(-math.Log(fall)/math.Log(barrierFall), 14, 28)
}

func lbSGDDefaults(o *Oracle, s Settings) (_ Settings, err error) {
	x, width := o.recommended.X, o.typicalWidth()
	n := len(x)
	s.Block = cmp.Or(s.Block, min(DefaultBlock, n))
	if s, err = safeRadius(o, s); err != nil || !s.Step.IsZero() && !s.DualStep.IsZero() {
		return s, err
	}
	v := o.newSurveyor(n)
	if err := v.survey(x, s.Radius.At(0), n, o.alongCoordinates(indices(n))); err != nil {
		return s, err
	}
	// The mean slope, weighted by the probes' lengths: a narrow variable shows only noise.
	changes := floats.MulTo(make([]float64, n), v.slopes[0], v.lengths)
	slope := reciprocal(floats.Norm(v.lengths, 2) / floats.Norm(changes, 2))
	// Exact values show the curvature, which then limits the step. Else short steps must average the errors out.
	step, eta := 100.0, 1.0
	if o.live() {
		step, eta = 0.2, 0.02 // η does not fall there
	} else if o.Noise() > 0 {
		step = 1
	}
	s.Step, s.DualStep = cmp.Or(s.Step, steady(step*width/slope)), cmp.Or(s.DualStep, steady(eta*slope*width))
	return s, nil
}
