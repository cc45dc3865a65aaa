package algorithms

import (
	"math"

	"github.com/zogrid/zogrid/algorithms/internal/regress"
)

// longestProbe is how far a probe may move a variable, as a share of its range. In noise,
// what is learned grows as its square and much of the cost in proportion, so probes are long and few.
const longestProbe = 0.25

// probeDesign is the next probe, before it is drawn.
type probeDesign struct {
	share   float64   // of its range, by which a variable moves
	chances []float64 // that each variable moves
	pull    []float64 // the slope of the measurements at their prices
	cost    float64   // that is expected of the probe
	loss    float64   // per step, that is expected of the doubt in the slopes
}

// designProbe favours the variables whose doubt costs most against what moving them does.
// The doubt is the deviation of the Lagrangian's slope.
func (p *planner) designProbe(at plan, share float64, doubt func(variable int) float64) probeDesign {
	n := len(at.x)
	design := probeDesign{share: share, pull: regress.Priced(p.slopes, at.prices)}
	costs, worth := make([]float64, n), make([]float64, n)
	for i := range n {
		length := share * p.o.width(i)
		loss := p.regretOfDoubt(at, i, doubt(i))
		costs[i] = (math.Abs(at.slopes[i]) + math.Abs(p.structure.Quadratic[i])*length) * length
		design.loss, worth[i] = design.loss+loss, loss*reciprocal(costs[i])
	}
	design.chances = moveShares(worth)
	var swing float64 // the variance of the probe's push on the limits
	for i, chance := range design.chances {
		push := design.pull[i] * share * p.o.width(i)
		design.cost, swing = design.cost+chance*costs[i], swing+chance*push*push
	}
	design.cost += math.Sqrt(swing)
	return design
}

// drawProbe returns the one of two random steps from x that pushes less against the limits.
func (p *planner) drawProbe(x []float64, design probeDesign) []regress.Term {
	o := p.o
	var steps [2][]regress.Term
	for k := range steps {
		for i, chance := range design.chances {
			if o.rng.Float64() >= chance || o.width(i) == 0 {
				continue
			}
			move := design.share * o.width(i) * float64(2*o.rng.IntN(2)-1)
			if to := x[i] + move; to < o.problem.Lower[i] || to > o.problem.Upper[i] {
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
