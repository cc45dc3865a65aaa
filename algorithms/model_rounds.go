package algorithms

import (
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
//	reach   of a step: halved when the merit gets worse by more than noise explains
//	size    of a round: grows whenever the gain is too small to measure
type rounds struct {
	*Oracle
	model         learner
	centre        reading
	doubt         []float64
	noise         float64
	radius, reach float64
	size          int
	idle          int // steps in a row whose gain was too small to measure
}

const (
	roundGrowth    = 1.5
	measuringShare = 0.3       // of a round is spent on its candidates
	mostStored     = 4_000_000 // outputs of a round's probes
)

// runRounds drives a model with that many unknowns per output.
func runRounds(o *Oracle, x []float64, model learner, unknowns int) error {
	widest := floats.Distance(o.problem.Upper, o.problem.Lower, math.Inf(1))
	r := &rounds{Oracle: o, model: model, noise: o.Noise(), doubt: make([]float64, len(x)), size: 2*unknowns + 20}
	r.radius, r.reach = widest, widest
	if share := o.problem.SafeShare; share > 0 {
		r.radius *= share
	}
	if err := r.begin(x); err != nil {
		return err
	}
	for r.reach > 1e-9*o.typicalWidth() && (r.noise > 0 || r.idle < 3) {
		size := r.size
		if o.Remaining() < int(float64(size)*(1+roundGrowth)) {
			size = o.Remaining()
		}
		repeats := int(measuringShare * float64(size) / 2)
		if r.noise == 0 || repeats == 0 {
			repeats = 1
		}
		if size <= 2*repeats {
			return ErrBudget
		}
		probes, tooFar, err := r.probe(size - 2*repeats)
		if err != nil {
			return err
		}
		longest := widest
		if tooFar {
			longest = max(r.radius/3, 1e-7*o.typicalWidth())
		}
		if len(probes) < min(size-2*repeats, unknowns+2) {
			r.radius = min(r.radius, longest)
			continue
		}
		noise := max(r.noise, 1e-13*floats.Norm(r.centre.outputs, math.Inf(1)), 1e-100)
		r.followNoise(model.learn(r.centre, probes, noise) / (noise * noise))
		r.radius = min(r.radius, longest)
		if err := r.step(repeats); err != nil {
			return err
		}
	}
	return nil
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

// followNoise sets the radius from the ratio of the fit's squared error to the noise's.
// What exceeds 1 is curvature, and goes as the radius to the fourth.
func (r *rounds) followNoise(ratio float64) {
	const wantedExcess = 0.5
	if !math.IsNaN(ratio) {
		r.radius *= clamp(math.Pow(wantedExcess/max(ratio-1, 0), 0.25), 0.25, 2)
		r.radius = max(r.radius, 1e-7*r.typicalWidth())
	}
}

// step measures the model's minimiser, shifts the model to agree, and measures its
// new minimiser. That becomes the centre unless it is clearly worse.
func (r *rounds) step(repeats int) error {
	const mostTrials = 6
	for trial := range mostTrials {
		if trial > 0 && r.Remaining() < 2*repeats {
			break
		}
		candidate, next, ok, err := r.try(repeats)
		if err != nil {
			return err
		}
		length := floats.Distance(candidate.x, r.centre.x, math.Inf(1))
		gain, blur := r.gain(candidate, next.y)
		if !ok || gain < -blur {
			r.reach, repeats = length/3, (repeats+1)/2
			continue
		}
		if r.idle++; gain > blur {
			r.idle = 0
		} else if r.noise > 0 {
			r.size = min(int(roundGrowth*float64(r.size)), max(r.size, mostStored/len(candidate.outputs)))
		}
		r.reach = max(r.reach, 2*length)
		r.centre, r.doubt = candidate, r.model.doubts(next)
		return r.Recommend(next.x, next.y)
	}
	return nil
}

// try returns the corrected candidate, and the plan from there. It is not ok if a point failed.
func (r *rounds) try(repeats int) (candidate reading, next plan, ok bool, err error) {
	candidate, next = r.centre, r.model.plan(r.centre, r.reach)
	for range 2 {
		values, err := r.repeat(next.x, repeats)
		if err != nil || len(values) == 0 {
			return reading{x: next.x}, next, false, err
		}
		candidate = r.pool(candidate, r.average(next.x, values))
		next = r.model.plan(r.carry(candidate, r.centre.x), r.reach)
	}
	return candidate, next, true, nil
}

// gain is the fall in merit from the centre to a candidate, and blur how much of it could be noise.
func (r *rounds) gain(candidate reading, y []float64) (gain, blur float64) {
	if candidate.outputs == nil {
		return 0, 0
	}
	price := 2 * floats.Sum(y)
	before, after := r.model.evaluate(r.centre), r.model.evaluate(candidate)
	gain = before.Objective - after.Objective + price*(before.Violation()-after.Violation())
	blur = 2 * r.noise * (1 + price) * math.Sqrt(1/floats.Min(r.centre.counts)+1/floats.Min(candidate.counts))
	return gain, max(blur, 1e-11*math.Abs(before.Objective))
}
