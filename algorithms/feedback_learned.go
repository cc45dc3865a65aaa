package algorithms

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms/internal/regress"
)

// learnedOFO is [ofo] with H learned as it goes. While H is in doubt, it adds a probe δ
// to its plan for one step. The steps on both sides cancel a steady drift:
//
//	w(t) − (w(t−1) + w(t+1))/2 ≈ H·(x(t) − (x(t−1) + x(t+1))/2)
//
// H is fitted at the probes alone. Elsewhere x moves only in answer to the drift, and
// a fit would take the weather for the plant.
var learnedOFO = Method{
	Name:          "learned-ofo",
	Summary:       "grey box: online feedback optimisation that learns the sensitivities by probing",
	Reads:         fieldNone,
	GreyBox:       true,
	HearsFailures: true,
	Run: func(o *Oracle, start Point, _ Settings) error {
		if o.needsController() {
			return control(o, start.X, false)
		}
		if err := checkModelSize(len(start.X), o.Structure().Measurements); err != nil {
			return err
		}
		for l := newLearningLoop(o, start.X); ; {
			if err := l.observe(); err != nil {
				return err
			}
			if err := l.steer(); err != nil {
				return err
			}
			if done, err := l.probe(); done || err != nil {
				return err
			}
		}
	},
}

type learningLoop struct {
	*feedback
	model *regress.Online

	// focus combines the measurements as the last prices did. The sum of its magnitudes is 1.
	focus []float64
	// last is the last step that was no probe, and probed the probe since, if any.
	last, probed visited
	// drift leads to the last step.
	drift passage
	// jitter is the recent variance, in focus, of the drift that a probe cannot cancel,
	// from so many steps.
	jitter, jitters float64
	credit          float64 // in probes
	skipped         float64 // steps
	room            []float64
}

func newLearningLoop(o *Oracle, x []float64) *learningLoop {
	m := o.Structure().Measurements
	model := regress.NewOnline(len(x), m)
	l := &learningLoop{feedback: newFeedback(o, x, model.Slopes), model: model, focus: slices.Repeat([]float64{1 / float64(m)}, m), room: make([]float64, m)}
	if l.pinned {
		model.Pin()
	}
	return l
}

// observe applies the plan, and learns from the probe before it if there was one.
func (l *learningLoop) observe() error {
	const memory = 5000 // steps
	before, probed := l.last, l.probed
	now, direct, err := l.measure()
	if l.last, l.probed = now, (visited{}); err != nil || !direct {
		return err
	}
	l.model.Forget(1 - 1.0/memory)
	span := 1.0
	if probed.x != nil {
		l.model.Add(regress.Sample{
			Terms:   regress.Sparse(bulge(before.x, probed.x, now.x)),
			Outputs: bulge(before.Measurements, probed.Measurements, now.Measurements),
		}, l.focus, l.jitter, l.o.Noise()*math.Sqrt(1.5))
		l.slopes, span = l.model.Slopes, 2
	}
	drift := passage{l.slopes, before, now, span}
	if l.drift.span > 0 {
		bend := (drift.inFocus(l.focus, l.room) - l.drift.inFocus(l.focus, l.room)) / 2
		l.jitters++
		l.jitter += (bend*bend - l.jitter) / min(l.jitters, jitterMemory)
	}
	l.drift = drift
	return nil
}

// passage is the way from one step to a later one, with the slopes that were known then.
type passage struct {
	slopes   [][]float64
	from, to visited
	span     float64 // steps
}

// inFocus returns how far these measurements moved by themselves, in a step. drifts is room for each one's.
func (p passage) inFocus(focus, drifts []float64) float64 {
	back := floats.SubTo(make([]float64, len(p.to.x)), p.from.x, p.to.x)
	moved := !slices.Equal(p.to.x, p.from.x)
	for k, weight := range focus {
		if weight == 0 {
			continue
		}
		var undone float64
		if moved {
			undone = floats.Dot(p.slopes[k], back)
		}
		drifts[k] = (undone + p.to.Measurements[k] - p.from.Measurements[k]) / p.span
	}
	return floats.Dot(focus, drifts)
}

// bulge returns middle − (before + after)/2.
func bulge(before, middle, after []float64) []float64 {
	result := make([]float64, len(middle))
	for i, value := range middle {
		result[i] = value - (before[i]+after[i])/2
	}
	return result
}

// probe spends as much on probes as the doubt in H is costing. That loss falls as the
// inverse of what has been spent, so the sum of the two stays near its least.
// While no limit or penalty has a price, H does not matter.
func (l *learningLoop) probe() (done bool, err error) {
	price := floats.Norm(l.plan.prices, 1)
	if price == 0 || l.jitters == 0 {
		return price == 0 && l.settled(), nil
	}
	floats.ScaleTo(l.focus, 1/price, l.plan.prices)
	design := l.designProbe(l.plan, longestProbe, func(i int) float64 { return price * l.model.Deviation(i) })
	earned := design.loss * reciprocal(design.cost)
	if l.credit += earned; l.credit < 1 && l.model.Samples() > 0 {
		if !l.settled() {
			return false, nil
		}
		// Nothing would happen until the probe is due, so those steps are only counted.
		if l.skipped += (1 - l.credit) / earned; !(l.skipped < float64(l.o.Remaining())) {
			return true, nil
		}
	}
	step := l.drawProbe(l.plan.x, design)
	if l.credit = 0; step == nil {
		return false, nil
	}
	point := l.o.stepped(l.plan.x, step)
	values, err := l.o.queryOne(point)
	if err == nil && values.Failure == nil {
		l.probed = visited{point, values}
	}
	return false, err
}
