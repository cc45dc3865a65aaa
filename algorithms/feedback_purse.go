package algorithms

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms/internal/regress"
)

const (
	// A probe moves a variable by these shares of its range: while no slope is known, and at least.
	firstProbe    = 0.1
	shortestProbe = 0.01
	// clarity is how many deviations of the noise a probe's effect should be. More teaches no more, as the plant is not linear.
	clarity = 20.0
	// misfitLength is the least share of its range that a probe moves a variable, for each share of misfit.
	misfitLength = 0.35
	// mostCredit is how many probes may be saved up for a calm moment, or owed.
	mostCredit = 10.0
	// A probe is the safest of probeDraws, and is charged breachPrice times the top price for what it still breaks.
	probeDraws  = 8
	breachPrice = 10.0
)

// purse holds what may be spent on probes.
type purse struct {
	credit  float64 // probes
	skipped float64 // steps
	probing bool    // the last point was a probe
}

// nextPoint returns the plan, or a probe about it. It spends as much on probes as the doubt in the
// slopes is costing. That loss falls as the inverse of what has been spent, so their sum stays near its least.
func (c *controller) nextPoint() (next applied, done bool) {
	l, purse, planned := c.learner, &c.purse, applied{x: c.plan.x}
	if l == nil {
		return planned, c.settled()
	}
	if purse.probing || l.judge.steps == 0 || c.failures > 0 {
		purse.probing = false
		return planned, false
	}
	price := l.attend(c.plan.prices)
	if price == 0 && c.cost == nil { // H does not matter
		return planned, c.settled()
	}
	design := c.designProbe(c.plan, c.probeShare(), func(i int) float64 { return math.Hypot(price*l.model.Deviation(i), c.cost.doubt(i)) })
	// The tracker passes over a probe, which costs about as much as a miss of twice the jitter.
	cost := design.cost + 2*price*math.Sqrt(l.judge.jitter)
	earned := design.loss * reciprocal(cost)
	purse.credit = min(purse.credit+earned, mostCredit)

	checking := price > 0 && l.suspicious()
	ignorant := price > 0 && (meanSquare(l.pull) == 0 || c.prices.capped) || c.cost != nil && !c.cost.series.Fitted()
	due := purse.credit >= 1 && (!l.judge.rough() || purse.credit == mostCredit || earned > 1.0/3)
	if !checking && !ignorant && !due {
		if !c.settled() {
			return planned, false
		}
		// Nothing would happen until the probe is due, so those steps are only counted.
		if purse.skipped += max(1-purse.credit, 0) / earned; !(purse.skipped < float64(c.o.Remaining())) {
			return planned, true
		}
	}
	var step []regress.Term
	if checking && c.o.rng.Float64() < 0.5 {
		step = c.relief(design)
	}
	spent := 1.0
	if step == nil {
		var breach float64
		if step, breach = c.safestProbe(design); !checking && !ignorant && !l.novice() {
			spent += breachPrice * c.prices.top * breach * reciprocal(cost)
		}
	}
	purse.credit, purse.probing = max(purse.credit-spent, -mostCredit), step != nil
	if checking || ignorant {
		purse.credit = max(purse.credit, 0)
	}
	return applied{c.o.stepped(c.plan.x, step), purse.probing}, false
}

// safestProbe returns the one of a few draws that the model expects to break the limits least, and by how much.
func (c *controller) safestProbe(design probeDesign) (step []regress.Term, breach float64) {
	for draw := 0; draw < probeDraws && (step == nil || breach > 0) || step == nil && draw < 10; draw++ { // a draw may move nothing
		drawn, worst := c.drawProbe(c.plan.x, design), 0.0
		for _, limit := range c.structure.Limits {
			k := limit.Measurement
			before := limit.Sign() * (c.plan.measurements[k] - limit.Bound)
			worst = max(worst, min(before, 0)+limit.Sign()*regress.Dot(c.slopes[k], drawn))
		}
		if step == nil || drawn != nil && worst < breach {
			step, breach = drawn, worst
		}
	}
	return step, breach
}

// probeShare makes a probe just long enough to stand clear of the noise. A plant that is rough at a
// small scale is probed at a large one. The length varies a little, which shows the costs' curvature.
func (c *controller) probeShare() float64 {
	l, share := c.learner, firstProbe
	if known, doubted := l.swing(); known+doubted > 0 {
		moved := clamp(4/float64(len(l.pull)), 0.15, 0.6) // as in [moveShares]
		share = max(clarity*math.Sqrt(l.judge.jitter/(moved*(known+doubted))), misfitLength*math.Sqrt(l.judge.misfit))
	}
	if c.cost != nil && c.cost.series.Fitted() {
		share = max(share, clarity*c.cost.series.Noise()/c.cost.series.Scale())
	}
	return clamp(share, shortestProbe, longestProbe) * (1 - c.o.rng.Float64()/4)
}

// relief is a probe the way that the plan would go at a higher price. It eases the limits, and tests the gain of the loop.
func (c *controller) relief(design probeDesign) []regress.Term {
	step, length := make([]float64, len(c.plan.x)), 0.0
	for i, x := range c.plan.x {
		if x > c.o.problem.Lower[i] && x < c.o.problem.Upper[i] && c.structure.Quadratic[i] > 0 {
			step[i] = -design.pull[i] / c.structure.Quadratic[i]
			length = math.Hypot(length, step[i]/c.o.width(i))
		}
	}
	floats.Scale(design.share*reciprocal(length), step)
	return regress.Sparse(step)
}
