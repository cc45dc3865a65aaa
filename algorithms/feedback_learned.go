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
	// drift is how far the measurements moved by themselves in the last step.
	drift []float64
	// jitter is the recent variance, in focus, of the drift that a probe cannot cancel,
	// from so many steps.
	jitter, jitters float64
	credit          float64 // in probes
	skipped         float64 // steps
}

func newLearningLoop(o *Oracle, x []float64) *learningLoop {
	m := o.Structure().Measurements
	model := regress.NewOnline(len(x), m)
	return &learningLoop{feedback: newFeedback(o, x, model.Slopes), model: model, focus: slices.Repeat([]float64{1 / float64(m)}, m)}
}

// observe applies the plan, and learns from the probe before it if there was one.
func (l *learningLoop) observe() error {
	const jitterMemory, slopeMemory = 10, 5000 // steps
	before, probed := l.last, l.probed
	now, direct, err := l.measure()
	if l.last, l.probed = now, (visited{}); err != nil || !direct {
		return err
	}
	l.model.Forget(1 - 1.0/slopeMemory)
	span := 1.0
	if probed.x != nil {
		l.model.Add(regress.Sample{
			Terms:   regress.Sparse(bulge(before.x, probed.x, now.x)),
			Outputs: bulge(before.Measurements, probed.Measurements, now.Measurements),
		}, l.focus, l.jitter, l.o.Noise()*math.Sqrt(1.5))
		l.slopes, span = l.model.Slopes, 2
	}
	drift := shift(l.slopes, now.x, before.x)
	for k, w := range now.Measurements {
		drift[k] = (drift[k] + w - before.Measurements[k]) / span
	}
	if l.drift != nil {
		bend := (floats.Dot(l.focus, drift) - floats.Dot(l.focus, l.drift)) / 2
		l.jitters++
		l.jitter += (bend*bend - l.jitter) / min(l.jitters, jitterMemory)
	}
	l.drift = drift
	return nil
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
	design := l.designProbe(price)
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
	step := l.drawProbe(design)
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

// probeShare is how far a probe moves a variable, as a share of its range. What is
// learned grows as its square and much of the cost in proportion, so probes are long and few.
const probeShare = 0.25

// probeDesign is the next probe, before it is drawn.
type probeDesign struct {
	chances []float64 // that each variable moves
	pull    []float64 // the slope of the measurements at their prices
	cost    float64   // that is expected of the probe
	loss    float64   // per step, that is expected of the doubt in H
}

func (l *learningLoop) designProbe(price float64) probeDesign {
	n := len(l.plan.x)
	design := probeDesign{pull: regress.Priced(l.slopes, l.plan.prices)}
	costs, worth := make([]float64, n), make([]float64, n)
	for i := range n {
		length := probeShare * l.o.width(i)
		loss := l.regretOfDoubt(l.plan, i, price*l.model.Deviation(i))
		costs[i] = (math.Abs(l.plan.slopes[i]) + math.Abs(l.structure.Quadratic[i])*length) * length
		design.loss, worth[i] = design.loss+loss, loss*reciprocal(costs[i])
	}
	design.chances = moveShares(worth)
	var swing float64 // the variance of the probe's push on the limits
	for i, chance := range design.chances {
		push := design.pull[i] * probeShare * l.o.width(i)
		design.cost, swing = design.cost+chance*costs[i], swing+chance*push*push
	}
	design.cost += math.Sqrt(swing)
	return design
}

// drawProbe returns the one of two random steps that pushes less against the limits.
func (l *learningLoop) drawProbe(design probeDesign) []regress.Term {
	var steps [2][]regress.Term
	for k := range steps {
		for i, chance := range design.chances {
			if l.o.rng.Float64() >= chance || l.o.width(i) == 0 {
				continue
			}
			move := probeShare * l.o.width(i) * float64(2*l.o.rng.IntN(2)-1)
			if to := l.plan.x[i] + move; to < l.o.problem.Lower[i] || to > l.o.problem.Upper[i] {
				move = -move
			}
			steps[k] = append(steps[k], regress.Term{Index: i, Value: move})
		}
	}
	if max(regress.Dot(design.pull, steps[1]), 0) < regress.Dot(design.pull, steps[0]) {
		return steps[1]
	}
	return steps[0]
}
