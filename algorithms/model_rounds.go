package algorithms

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms/internal/regress"
)

// learner is what differs between regression and zotr.
type learner interface {
	// outputs returns the values of a query that are modelled.
	outputs(v Values) []float64
	// learn takes in a round of probes about the centre. It returns the mean
	// squared error of its fit to them, in the outputs that matter.
	learn(centre reading, probes []regress.Sample, noise float64) (misfit float64)
	// plan minimises the model from a reading.
	plan(from reading, reach float64) plan
	// shift returns the change in the outputs that the model expects between two points.
	shift(from, to []float64) []float64
	// evaluate turns a reading into an objective and constraints.
	evaluate(r reading) Values
	// doubts returns what the error in each variable's slope may cost at a plan.
	doubts(at plan) []float64
}

// rounds is a trust region on fitted models. A round probes about the centre, fits,
// and measures the model's minimiser. Three sizes follow the noise:
//
//	radius  of the probes: as long as it can be while the fit's error is mostly noise
//	reach   of a step: cut when the merit gets worse by more than noise explains
//	size    of a round: grows whenever the gain is too small to measure
type rounds struct {
	*Oracle
	model    learner
	unknowns int // of the model, per output
	noise    float64

	centre        reading
	doubts        []float64
	radius, reach float64
	size          int
}

func runRounds(o *Oracle, x []float64, model learner, unknowns int) error {
	const (
		growth         = 1.5
		measuringShare = 0.15      // of a round is spent on each of its two candidates
		mostStored     = 4_000_000 // outputs of a round's probes
		patience       = 3         // rounds
	)
	r := &rounds{Oracle: o, model: model, unknowns: unknowns, noise: o.Noise(), doubts: make([]float64, len(x)), size: 2*unknowns + 20}
	r.radius = cmp.Or(o.problem.SafeShare, 1) * o.widest()
	if err := r.begin(x); err != nil {
		return err
	}
	for idle := 0; idle < patience; {
		size, repeats, radius := r.size, 1, r.radius
		if float64(o.Remaining()) < (1+growth)*float64(size) {
			size = o.Remaining()
		}
		if r.noise > 0 {
			repeats = max(int(measuringShare*float64(size)), 1)
		}
		if size <= 2*repeats {
			return ErrBudget
		}
		gained, err := r.round(size-2*repeats, repeats)
		switch {
		case err != nil:
			return err
		case gained:
			idle = 0
		case r.noise > 0:
			r.size = max(r.size, min(int(growth*float64(r.size)), mostStored/len(r.centre.outputs)))
		case r.radius > radius/2: // and shorter probes will not mend the model
			idle++
		}
	}
	return nil
}

func (o *Oracle) widest() float64 {
	return floats.Distance(o.problem.Upper, o.problem.Lower, math.Inf(1))
}

// round reports whether the merit fell by more than noise explains.
func (r *rounds) round(count, repeats int) (gained bool, err error) {
	const wantedExcess = 0.5
	probes, tooFar, err := r.probe(count)
	if err != nil {
		return false, err
	}
	r.reach = max(r.reach, r.radius)
	enough, factor := len(probes) >= min(count, r.unknowns+2), 1.0
	if enough {
		noise := max(r.noise, 1e-13*floats.Norm(r.centre.outputs, math.Inf(1)), 1e-100)
		// The misfit beyond the noise is curvature, which goes as the radius to the fourth.
		if excess := r.model.learn(r.centre, probes, noise)/(noise*noise) - 1; !math.IsNaN(excess) {
			factor = clamp(math.Pow(wantedExcess/max(excess, 0), 0.25), 0.25, 2)
		}
	}
	if tooFar {
		factor = min(factor, 1.0/3)
	}
	if r.radius = clamp(factor*r.radius, 1e-7*r.typicalWidth(), r.widest()); !enough {
		return false, nil
	}
	return r.step(repeats)
}

// begin reads the start. Repeating it shows noise that the problem does not declare.
func (r *rounds) begin(x []float64) error {
	const repeats = 3
	first, err := r.findFooting(x)
	if err != nil {
		return err
	}
	values, err := r.repeat(first.x, repeats)
	if err != nil {
		return err
	}
	values = append(values, first.Values)
	if r.centre = r.average(first.x, values); r.noise == 0 {
		r.noise = r.scatter(values)
	}
	return r.Recommend(first.x, nil)
}

// step measures the model's minimiser, shifts the model to agree, and measures its
// new minimiser. That becomes the centre unless it is clearly worse.
func (r *rounds) step(repeats int) (gained bool, err error) {
	const mostTrials = 6
	for trial := 0; trial < mostTrials && r.Remaining() >= 2*repeats; trial++ {
		candidate, next, err := r.try(repeats)
		if err != nil {
			return false, err
		}
		length := floats.Distance(candidate.x, r.centre.x, math.Inf(1))
		if candidate.outputs != nil {
			if gain, blur := r.gain(candidate, next.y); gain >= -blur {
				r.centre, r.doubts, r.reach = candidate, r.model.doubts(next), max(r.reach, 2*length)
				return gain > blur, r.Recommend(next.x, next.y)
			}
		}
		r.reach, repeats = length/3, (repeats+1)/2
	}
	return false, nil
}

// try returns the corrected candidate, and the plan from there. A point that fails has no outputs.
func (r *rounds) try(repeats int) (candidate reading, next plan, err error) {
	candidate, next = r.centre, r.model.plan(r.centre, r.reach)
	for range 2 {
		values, err := r.repeat(next.x, repeats)
		if err != nil || len(values) == 0 {
			return reading{x: next.x}, next, err
		}
		candidate = r.pool(candidate, r.average(next.x, values))
		next = r.model.plan(r.carry(candidate, r.centre.x), r.reach)
	}
	return candidate, next, nil
}

// gain is the fall in merit from the centre to a candidate, and blur how much of it could be noise.
func (r *rounds) gain(candidate reading, y []float64) (gain, blur float64) {
	price := 2 * floats.Sum(y)
	before, after := r.model.evaluate(r.centre), r.model.evaluate(candidate)
	gain = before.Objective - after.Objective + price*(before.Violation()-after.Violation())
	blur = 2 * r.noise * (1 + price) * math.Sqrt(1/floats.Min(r.centre.counts)+1/floats.Min(candidate.counts))
	return gain, max(blur, 1e-11*math.Abs(before.Objective))
}
