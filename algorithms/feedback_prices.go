package algorithms

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	// The memories are in steps: of the present price, and of the highest.
	priceMemory    = 3.0
	topPriceMemory = 5000.0
	// A margin is between these numbers of mean errors of the forecast.
	leastCaution = 0.45
	mostCaution  = 2.0
	// hopeFactor times the hoped price is the most that a novice pays.
	hopeFactor = 2.0
)

// priceRecord follows what the limits and penalties cost at the margin: the sum of their multipliers.
type priceRecord struct {
	recent, top float64
	watched     int // the measurement whose price was last the highest
}

// note takes in a plan's prices. Those of a plan that was held to a cap set no record.
func (r *priceRecord) note(prices []float64, capped bool) {
	var sum, highest float64
	for k, price := range prices {
		if sum += math.Abs(price); math.Abs(price) > highest {
			r.watched, highest = k, math.Abs(price)
		}
	}
	if r.recent += (sum - r.recent) / priceMemory; capped {
		r.recent = min(r.recent, r.top)
	}
	r.top = max(r.top*(1-1/topPriceMemory), r.recent)
}

// caution returns the margin, in mean errors of the forecast. A margin costs the multiplier λ and a
// violation the price P, so the best margin is broken with the chance λ/P. With errors of Laplace's
// distribution that is ln(P/2λ) mean errors. P is not told, and is taken as about three times the top λ.
func (r *priceRecord) caution() float64 {
	if r.recent == 0 {
		return mostCaution
	}
	return min(leastCaution+math.Log(max(r.top/r.recent, 1)), mostCaution)
}

// hopedPrice is the multiplier that the tightest limit would need if each slope were as large as its
// doubt allows. A model that knows only a few slopes would drive those variables to their bounds, at any price.
func (c *controller) hopedPrice(w []float64) float64 {
	rest := make([]float64, len(c.tracked))
	c.o.Project(rest)
	w = floats.AddTo(make([]float64, len(w)), w, shift(c.slopes, c.tracked, rest))
	var tightest Limit
	var excess float64
	for _, limit := range c.structure.Limits {
		if beyond := limit.Sign()*(w[limit.Measurement]-limit.Bound) + c.margin(limit.Measurement); beyond > excess {
			tightest, excess = limit, beyond
		}
	}
	if excess == 0 {
		return 0
	}
	hoped := make([]float64, len(rest))
	for i, slope := range c.slopes[tightest.Measurement] {
		side := tightest.Sign() * slope
		if slope == 0 { // it is hoped to help on the side that has more room
			side = 2*rest[i] - c.o.problem.Lower[i] - c.o.problem.Upper[i]
		}
		hoped[i] = math.Copysign(math.Hypot(slope, c.learner.model.Deviation(i)), side)
	}
	single := planner{o: c.o, slopes: [][]float64{hoped}, structure: &Structure{Quadratic: c.structure.Quadratic, Linear: c.structure.Linear, Limits: []Limit{{}}}}
	return single.minimise(rest, []float64{excess}, math.Inf(1)).y[0]
}
