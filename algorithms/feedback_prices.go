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
	// The limits give way at capFactor times the top price. While they do, that cap grows by capGrowth a step.
	capFactor = 2.0
	capGrowth = 1.02
	// modestShare sets a price that is never capped: see [controller.modestPrice].
	modestShare = 0.5
)

// priceRecord follows what the limits and penalties cost at the margin: the sum of their multipliers.
type priceRecord struct {
	recent, top float64
	widestSwing float64 // of the measurements watched of late
	capped      bool    // the last plan paid all that it might
	watched     int     // the measurement whose price was last the highest
}

// capPrices sets the price at which the limits give way. A price far above any before more often means that the
// model is wrong, or that there is no sun to curtail, than that it is worth paying. So it is reached by degrees.
func (c *controller) capPrices(w []float64) {
	r := &c.prices
	switch {
	case c.learner != nil && c.learner.novice():
		r.top = c.hopedPrice(w)
		c.dearest = capFactor * r.top
	case c.forecast == nil:
		c.dearest = 0
	case r.capped && c.dearest > 0:
		c.dearest = min(capGrowth*c.dearest, 1e100)
	default:
		c.dearest = max(capFactor*r.top, c.modestPrice())
	}
}

// modestPrice is that at which the watched measurement's whole range is worth a share of the costs' whole range.
func (c *controller) modestPrice() float64 {
	var stakes, swing float64
	for i, slope := range c.slopes[c.prices.watched] {
		width := c.o.width(i)
		stakes, swing = stakes+(math.Abs(c.structure.Linear[i])+math.Abs(c.structure.Quadratic[i])*width)*width, swing+math.Abs(slope)*width
	}
	if c.prices.top == 0 || swing+c.prices.widestSwing == 0 {
		return 0
	}
	c.prices.widestSwing = max(c.prices.widestSwing*(1-1/topPriceMemory), swing)
	return modestShare * stakes / c.prices.widestSwing
}

// note takes in a plan's prices, which were held to this cap, or to none if it is 0. Capped ones set no record.
func (r *priceRecord) note(prices []float64, dearest float64) {
	var sum, highest float64
	for k, price := range prices {
		if sum += math.Abs(price); math.Abs(price) > highest {
			r.watched, highest = k, math.Abs(price)
		}
	}
	r.capped = dearest > 0 && sum >= dearest
	if r.recent += (sum - r.recent) / priceMemory; r.capped {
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
