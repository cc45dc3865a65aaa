package algorithms

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// primalDual is the controller of Dall'Anese and Simonetto. It is told the plant's
// sensitivities H, and takes one query a step:
//
//	y ← max(0, y + ηy·φ), from the newest readings
//	x ← P(x − η(∇cost + Hᵀy))
var primalDual = Method{
	Name:     "primal-dual",
	Summary:  "projected primal-dual controller, told the plant's sensitivities",
	Reads:    FieldSteps | FieldDualCap | FieldAverage,
	Told:     ToldModel,
	Defaults: primalDualDefaults,
	Run:      runPrimalDual,

	StepsOnLateReadings: true,
}

func runPrimalDual(o *Oracle, z Point, s Settings) error {
	h, err := o.Sensitivities()
	if err != nil {
		return err
	}
	o.Stream()
	p, known := newSaddle(o, s), o.Structure()
	applied, gradient, balance := o.newBatch(1), make([]float64, len(z.X)), newCrowding(known.Limits, h)
	applied.points[0] = z.X
	return p.iterate(z, 1, func() (Point, error) {
		if err := applied.query(0, 1); err != nil {
			return Point{}, err
		}
		reading := &applied.values[0]
		if s.Balance {
			balance.weigh(o.dualWeights, z.Y, reading.Constraints)
		}
		p.ascend(z.Y, z.Y, reading.Constraints)

		for i, x := range z.X {
			gradient[i] = 2*known.Quadratic[i]*x + known.Linear[i]
		}
		for _, penalty := range known.Penalties {
			if excess := penalty.Excess(reading.Measurements); excess != 0 {
				floats.AddScaled(gradient, 2*penalty.Weight*excess, h[penalty.Measurement])
			}
		}
		for j, limit := range known.Limits {
			if z.Y[j] > 0 {
				floats.AddScaled(gradient, limit.Sign()*z.Y[j], h[limit.Measurement])
			}
		}
		p.descend(z.X, z.X, gradient)
		return z, nil
	})
}

// crowding gives the factors of [Settings.Balance] from a model, which shows at each
// step which constraints push the same way.
type crowding struct {
	norms    []float64   // of each constraint's slopes
	units    [][]float64 // their magnitudes, over that norm
	steepest float64
	sum      []float64
}

func newCrowding(limits []Limit, h [][]float64) *crowding {
	c := new(crowding)
	for _, limit := range limits {
		unit := slices.Clone(h[limit.Measurement])
		norm := floats.Norm(unit, 2)
		for i, slope := range unit {
			unit[i] = math.Abs(slope) * reciprocal(norm)
		}
		c.norms, c.units, c.steepest = append(c.norms, norm), append(c.units, unit), max(c.steepest, norm)
	}
	if len(limits) > 0 {
		c.sum = make([]float64, len(c.units[0]))
	}
	return c
}

// weigh makes each constraint as steep as the steepest, and shares one step among those
// that have a price or are broken. By Gershgorin's theorem, they are then as stable as one.
func (c *crowding) weigh(weights, y, constraints []float64) {
	clear(c.sum)
	for j, unit := range c.units {
		if y[j] > 0 || constraints[j] > 0 {
			floats.Add(c.sum, unit)
		}
	}
	for j, unit := range c.units {
		if y[j] > 0 || constraints[j] > 0 {
			ratio := c.norms[j] / c.steepest
			weights[j] = min(reciprocal(ratio*ratio), 1e24) / max(floats.Dot(unit, c.sum), 1)
		}
	}
}

// primalDualDefaults reads the steps off the costs and the model, without a query.
func primalDualDefaults(o *Oracle, s Settings) (Settings, error) {
	h, err := o.Sensitivities()
	if err != nil || !s.Step.IsZero() {
		return s, err
	}
	known, lag := o.Structure(), 1+float64(o.DelaySteps())
	n := float64(len(known.Linear))
	curvature, slope := 2*floats.Norm(known.Quadratic, math.Inf(1)), floats.Norm(known.Linear, 2)/math.Sqrt(n)
	var penalties float64 // the trace bounds their curvature
	for _, penalty := range known.Penalties {
		penalties += 2 * penalty.Weight * floats.Dot(h[penalty.Measurement], h[penalty.Measurement])
	}
	// Where the cost is almost linear across the box, shorter steps in x allow faster prices.
	linear := slope / o.typicalWidth()
	damping := cmp.Or(2*floats.Norm(known.Quadratic, 1)/n, linear/100) + penalties
	stiffness := curvature + lag*penalties + linear
	crowd := newCrowding(known.Limits, h)
	// A late reading takes damping away, and the price must then move no faster than what is left allows.
	dualStep := stiffness
	if lag > 1 {
		dualStep = min(dualStep, damping) / lag
	}
	step, dualStep := reciprocal(stiffness), reciprocal(crowd.steepest*crowd.steepest/dualStep)
	derived := Settings{Step: steady(step), DualStep: steady(dualStep), Balance: true}
	if o.Noise() > 0 && !o.live() {
		derived.Step, derived.DualStep = falling(step, directionOffset, 0.5), falling(dualStep, directionOffset, 1)
	}
	sc := scales{slope: slope + curvature*o.typicalWidth()}
	for _, norm := range crowd.norms {
		sc.constraints = append(sc.constraints, constraintSketch{slopes: []float64{norm / math.Sqrt(n)}, reachable: true})
	}
	derived.DualCap = sc.dualCap()
	return s.Or(derived), nil
}
