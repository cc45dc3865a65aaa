package algorithms

import (
	"math"
	"slices"
)

const (
	// A tap step stands five deviations above the other surprises of a meter, and is at least this share of its swing.
	tapShare = 0.02
	// Heat counts the adverse jumps of about the last heatMemory steps. A step at a capped price counts as cappedHeat.
	heatMemory   = 200.0
	cappedHeat   = 0.05
	innocentHeat = 2.0
	// In a step the log of the factor grows by restraintGain·(heat − innocentHeat)·usage², where usage is
	// the share of the reactive range in use. It fades over restraintMemory steps.
	restraintGain   = 0.06
	restraintMemory = 2000.0
	mostRestraint   = 100.0
)

// restraint keeps a controller from fighting regulators. A regulator answers absorbed reactive power by
// tapping up, which calls for more of it, until both are at their ends. So jumps that go against
// the controller make reactive power dearer in its plans, the more so the more of it is in use.
// A black box is not told which variables those are: they are the ones that can go either way from 0.
type restraint struct {
	log    float64 // of the factor on their costs
	heat   float64 // the count of recent adverse jumps
	jitter float64 // the recent mean square of the watched meter's surprises
	steps  float64
}

// notice takes in by how much a reading went against the controller, beyond what was expected.
func (r *restraint) notice(p *planner, x []float64, watched int, setback float64, capped bool) {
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
	if capped { // noise can hide the taps, and a price that keeps rising shows the same fight
		r.heat += cappedHeat
	}
	if r.heat > innocentHeat && used > 0 { // a jump or two may be a switching
		usage := used / most
		r.log = min(r.log+restraintGain*(r.heat-innocentHeat)*(usage*usage), math.Log(mostRestraint))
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

// mayMeetTaps reports whether the controller is told of regulators, or is told nothing of a live plant.
func (c *controller) mayMeetTaps() bool {
	return c.o.live() && (c.structure.Regulated || c.cost != nil)
}
