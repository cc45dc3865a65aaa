package algorithms

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms/internal/drift"
	"github.com/zogrid/zogrid/algorithms/internal/regress"
)

const (
	slopeMemory = 10000.0 // steps
	// staleShare is how wrong the slopes are taken to be after a surprise, as a share of their size.
	staleShare = 0.5
	// missFading is the share of its weight that older data loses to a probe that misses.
	missFading = 0.1
)

// slopeLearner fits H to probes of one step, as [learnedOFO] does, and starts again when they surprise it.
type slopeLearner struct {
	model   *regress.Online
	judge   surprise
	tracker *drift.Tracker
	noise   float64
	widths  []float64
	// informed says that the model began with slopes to correct, and relearning that a surprise began it.
	informed, relearning bool
	// focus combines the measurements as the last prices did, and its magnitudes sum to 1. pull is its slope.
	focus, pull []float64
	// last is the last step that was no probe, and probed the probe since, if any.
	last, probed metered
	// level is the last step's readings with the lost ones bridged, and drift how far they had moved by themselves.
	level, drift []float64
	// witnesses are the probes of the present suspicion.
	witnesses []weighedProbe
}

// metered is a point with its readings. A lost one is NaN.
type metered struct{ x, w []float64 }

type weighedProbe struct {
	regress.Sample
	variance float64
}

// learn gives the controller a learner that starts from this model. A wary one may be surprised.
func (c *controller) learn(model *regress.Online, wary bool) {
	p, m := c.o.problem, len(model.Slopes)
	c.learner = &slopeLearner{
		model: model, judge: surprise{wary: wary}, tracker: c.tracker, noise: p.Noise,
		widths: floats.SubTo(make([]float64, len(p.Lower)), p.Upper, p.Lower),
		focus:  slices.Repeat([]float64{1 / float64(m)}, m), pull: make([]float64, len(p.Lower)),
	}
}

// interrupt drops the steps before one that failed.
func (l *slopeLearner) interrupt() { l.last, l.probed, l.drift = metered{}, metered{}, nil }

func (l *slopeLearner) suspicious() bool { return l.judge.evidence > 0 }

// novice reports whether the model has had fewer probes than there are variables, and had no slopes to start from.
func (l *slopeLearner) novice() bool { return !l.informed && l.model.Samples() <= len(l.widths) }

// seasoned reports whether the model is fit to be judged: it was told, or has had its probes.
func (l *slopeLearner) seasoned() bool {
	return l.informed && !l.relearning || l.model.Samples() > len(l.widths)
}

// attend turns the focus to these prices, unless all are zero, and returns their sum.
func (l *slopeLearner) attend(prices []float64) (price float64) {
	if price = floats.Norm(prices, 1); price > 0 {
		floats.ScaleTo(l.focus, 1/price, prices)
	}
	l.pull = regress.Priced(l.model.Slopes, l.focus)
	return price
}

// swing is the mean square of the focus's answer to moving every variable across its range, either way.
func (l *slopeLearner) swing() (known, doubted float64) {
	for i, width := range l.widths {
		slope, doubt := l.pull[i]*width, l.model.Deviation(i)*width
		known, doubted = known+slope*slope, doubted+doubt*doubt
	}
	return known, doubted
}

// observe takes in a step that was no probe, after the tracker has. By the model, the move to it had this effect.
func (l *slopeLearner) observe(now metered, effect []float64) {
	level := slices.Clone(now.w)
	for k, value := range level {
		if math.IsNaN(value) {
			// The bridge rests on the model, so it can teach the model only after a small move.
			if level[k] = l.tracker.Level[k]; effect[k]*effect[k] <= 4*l.judge.jitter && !l.novice() {
				now.w[k] = level[k]
			}
		}
	}
	before, probed, previous := l.last, l.probed, l.level
	if l.last, l.probed, l.level = now, (metered{}), level; before.x == nil {
		return
	}
	span := 1.0
	if probed.x != nil {
		span = 2
		l.takeProbe(regress.Sparse(bulge(before.x, probed.x, now.x)), bulge(before.w, probed.w, now.w))
	}
	l.model.Forget(1 - span/slopeMemory)
	drift := floats.SubTo(previous, level, previous)
	floats.Sub(drift, effect)
	if floats.Scale(1/span, drift); l.drift != nil {
		swing, _ := l.swing()
		l.judge.listen((floats.Dot(l.focus, drift)-floats.Dot(l.focus, l.drift))/2, swing, l.seasoned())
	}
	l.drift = drift
}

// takeProbe has the judge test a probe, and fits it. If the model is found
// stale, a new one starts from its slopes and from the probes that showed that.
func (l *slopeLearner) takeProbe(move []regress.Term, answer []float64) {
	if len(move) == 0 {
		return
	}
	sample, test := l.compare(move, answer)
	// The probe that first raises a suspicion may straddle the change, and one that misses by far more than its effect met a jump.
	witness := l.suspicious() && test.miss*test.miss < 25*test.size
	verdict := l.judge.weigh(test, l.seasoned())
	if witness {
		kept := sample
		kept.Outputs = slices.Clone(answer)
		l.witnesses = append(l.witnesses, weighedProbe{kept, verdict.variance})
	}
	noise := l.noise * math.Sqrt(1.5)
	if verdict.stale {
		l.model, l.informed = regress.NewCorrection(l.model.Slopes, staleShare*staleShare*meanSquare(l.pull), test.move), true
		l.relearning = true
		for _, probe := range l.witnesses {
			l.model.Add(probe.Sample, l.focus, probe.variance, noise)
		}
	} else {
		if verdict.missed {
			l.model.Forget(1 - missFading)
		}
		l.model.Add(sample, l.focus, verdict.variance+verdict.excess, noise)
	}
	if !l.suspicious() {
		l.witnesses = nil
	}
}

// compare sets a probe against the model. A lost reading is guessed to miss as the others do.
func (l *slopeLearner) compare(move []regress.Term, answer []float64) (regress.Sample, trial) {
	sample, misses := regress.Sample{Terms: move, Outputs: answer}, make([]float64, len(answer))
	test := trial{doubt: l.model.Variance(move), noise: 1.5 * l.noise * l.noise * floats.Dot(l.focus, l.focus)}
	for k, row := range l.model.Slopes {
		if misses[k] = answer[k] - regress.Dot(row, move); math.IsNaN(misses[k]) {
			sample.Guessed = append(sample.Guessed, k)
		} else {
			test.miss, test.seen = test.miss+l.focus[k]*misses[k], test.seen+math.Abs(l.focus[k])
		}
	}
	l.tracker.Bridge(misses, sample.Guessed)
	for _, k := range sample.Guessed {
		answer[k] = regress.Dot(l.model.Slopes[k], move) + misses[k]
	}
	for _, term := range move {
		part := l.pull[term.Index] * term.Value
		test.size, test.move = test.size+part*part, test.move+term.Value*term.Value
	}
	whole := regress.Dot(l.pull, move)
	test.size = max(test.size, whole*whole, test.move*meanSquare(l.pull)/4)
	return sample, test
}

func meanSquare(values []float64) float64 { return floats.Dot(values, values) / float64(len(values)) }
