package algorithms

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms/internal/drift"
)

// ofo is online feedback optimisation. It is told the plant's sensitivities H, and never probes:
//
//	w ← the measurements at x, filtered if they are noisy
//	x ← the minimiser of the known objective on w + H·(x' − x)
var ofo = Method{
	Name:          "ofo",
	Summary:       "online feedback optimisation, told the plant's sensitivities",
	Reads:         fieldNone,
	Told:          ToldModel,
	HearsFailures: true,
	Run: func(o *Oracle, start Point, _ Settings) error {
		if o.needsController() {
			return control(o, start.X, false)
		}
		slopes, err := o.Sensitivities()
		if err != nil {
			return err
		}
		loop := newFeedback(o, start.X, slopes)
		for !loop.settled() {
			if _, _, err := loop.measure(); err != nil {
				return err
			}
			if err := loop.steer(); err != nil {
				return err
			}
		}
		return nil
	},
}

// needsController reports whether the problem has what [feedback] cannot handle: a delay, loadings or taps.
func (o *Oracle) needsController() bool {
	return o.DelaySteps() > 0 || o.Structure().Loadings > 0 || o.Structure().Regulated
}

// feedback is the loop that ofo and learned-ofo share on any other problem.
type feedback struct {
	planner
	filter *drift.Filter
	// plan has the next point to apply, and the measurements expected there.
	plan plan
	// haven is the last point that had measurements.
	haven []float64
	// reach limits a step. It is unlimited until a point fails.
	reach     float64
	plannedAt int // queries
}

func newFeedback(o *Oracle, x []float64, slopes [][]float64) *feedback {
	structure := o.Structure()
	f := &feedback{
		planner: planner{o: o, structure: structure, slopes: slopes, pinned: o.pinsRounding()},
		filter:  drift.NewFilter(structure.Measurements, o.Noise()),
		plan:    plan{x: x, measurements: make([]float64, structure.Measurements)},
		reach:   math.Inf(1),
	}
	if o.Noise() == 0 { // exact readings replace the expected ones
		f.screen = &screen{}
	}
	return f
}

// measure applies the plan, and corrects the expected measurements. While the point
// fails it retreats halfway to the haven, and the answer is then not direct.
func (f *feedback) measure() (applied visited, direct bool, err error) {
	const regrowth, patience = 1.2, 10
	if f.haven == nil {
		first, err := f.o.findFooting(f.plan.x)
		if err == nil {
			f.plan.x, f.haven = first.x, first.x
			f.filter.Correct(f.plan.measurements, first.Measurements)
		}
		return first, false, err
	}
	for failures := 0; ; failures++ {
		values, err := f.o.queryOne(f.plan.x)
		if err != nil {
			return visited{}, false, err
		}
		if values.Failure == nil {
			f.filter.Correct(f.plan.measurements, values.Measurements)
			f.haven, f.reach = f.plan.x, regrowth*f.reach
			return visited{f.plan.x, values}, failures == 0, nil
		}
		if failures%patience == patience-1 { // the plant has moved, and the haven fails too
			f.haven = f.o.problem.RandomPoint(f.o.rng)
		}
		retreat := floats.SubTo(make([]float64, len(f.haven)), f.haven, f.plan.x)
		floats.Scale(0.5, retreat)
		f.reach = max(floats.Norm(retreat, math.Inf(1))/2, 1e-3*f.o.typicalWidth())
		for k, row := range f.slopes {
			f.plan.measurements[k] += floats.Dot(row, retreat)
		}
		f.plan.x = floats.AddTo(retreat, retreat, f.plan.x)
		f.o.Project(f.plan.x)
	}
}

// steer plans from the corrected measurements. On a static problem each noisy one
// adds less than the last, so it waits until there are a hundredth more.
func (f *feedback) steer() error {
	if f.o.IntervalSeconds() == 0 && f.o.Noise() > 0 && f.o.queries < f.plannedAt+f.plannedAt/100 {
		return nil
	}
	f.plannedAt = f.o.queries
	f.plan = f.minimise(f.plan.x, f.plan.measurements, f.reach)
	return f.o.Recommend(f.plan.x, f.plan.y)
}

// settled reports whether another step would change nothing: the problem is static
// and exact, and the plan is the point last measured.
func (f *feedback) settled() bool {
	return f.o.IntervalSeconds() == 0 && f.o.Noise() == 0 && f.haven != nil &&
		floats.Distance(f.plan.x, f.haven, math.Inf(1)) <= 1e-9*f.o.typicalWidth()
}
