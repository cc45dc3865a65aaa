package algorithms

import (
	"math"
	"slices"
)

const (
	// A tap step stands five deviations above the other surprises of a meter, and is at least this share of its swing.
	tapShare = 0.04
	// In a step, the log of the restraint grows by restraintGain·(heat − 1)·usage², where usage is the share of the reactive range in use.
	restraintGain   = 0.06
	heatMemory      = 200.0 // steps
	mostRestraint   = 100.0
	restraintMemory = 2000.0 // steps
)

// restraint keeps a controller from fighting regulators. A regulator answers absorbed reactive power by
// tapping up, which calls for more of it, until both are at their ends. So each jump that goes against
// the controller makes reactive power dearer in its plans, the more so the more of it is in use.
// A black box is not told which variables those are: they are the ones that can go either way from 0.
type restraint struct {
	log    float64 // of the factor on their costs
	heat   float64 // the count of recent adverse jumps
	jitter float64 // the recent mean square of the watched meter's surprises
	steps  float64
}

// notice takes in by how much a reading went against the controller, beyond what was expected.
func (r *restraint) notice(p *planner, x []float64, watched int, setback float64) {
	var swing, used, most float64
	for i, slope := range p.slopes[watched] {
		swing += math.Pow(slope*p.o.width(i), 2)
		if lower, upper := p.o.problem.Lower[i], p.o.problem.Upper[i]; lower < 0 && upper > 0 {
			used, most = used+math.Abs(x[i]), most+(upper-lower)/2
		}
	}
	square := setback * setback
	if r.steps++; r.steps > jitterMemory && square > 25*r.jitter && square > tapShare*tapShare*swing {
		if square = 4 * r.jitter; setback > 0 {
			r.heat++
		}
	}
	r.jitter += (square - r.jitter) / min(r.steps, jitterMemory)
	if r.heat > 1 && used > 0 { // one jump alone may be a switching
		r.log = min(r.log+restraintGain*(r.heat-1)*math.Pow(used/most, 2), math.Log(mostRestraint))
	}
	r.heat, r.log = r.heat*(1-1/heatMemory), r.log*(1-1/restraintMemory)
}

// applied returns the structure with the dearer costs.
func (r *restraint) applied(s *Structure, box Problem) *Structure {
	if r.log == 0 {
		return s
	}
	dearer := *s
	dearer.Quadratic = slices.Clone(s.Quadratic)
	for i, lower := range box.Lower {
		if lower < 0 && box.Upper[i] > 0 {
			dearer.Quadratic[i] *= math.Exp(r.log)
		}
	}
	return &dearer
}
