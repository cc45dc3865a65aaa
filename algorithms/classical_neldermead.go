package algorithms

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"
)

// nelderMead is gonum's simplex search, started again from the best point whenever it collapses.
var nelderMead = classical("nelder-mead", "simplex search on an exact penalty, with restarts (gonum)", runNelderMead)

const (
	// simplexSpread is the share of the cube that the first simplex spans.
	simplexSpread = 0.5
	// On a live problem each vertex is an action, and its value goes stale. Every simplex
	// is then this small, and lasts for that many queries a vertex.
	liveSimplexSpread, liveSimplexLife = 0.1, 10
)

func runNelderMead(p *exactPenalty) error {
	search := simplexSearch{exactPenalty: p, mirrored: make([]bool, len(p.best))}
	widest := simplexSpread
	if p.live() {
		widest = liveSimplexSpread
	}
	for spread := widest; ; {
		if err := search.run(spread); err != nil {
			return err
		}
		if p.unsteady() {
			if err := p.startFrom(p.best); err != nil {
				return err
			}
		}
		// The same simplex would collapse the same way, so the next has a new size, and opens into the cube.
		if !p.live() {
			spread = widest * math.Pow(0.01, p.rng.Float64())
		}
		for i, u := range p.bestInCube() {
			search.mirrored[i] = u > spread && (u > 1-spread || p.rng.IntN(2) == 0)
		}
	}
}

type simplexSearch struct {
	*exactPenalty
	mirrored []bool // gonum's simplex opens upwards, so these axes are turned round

	anchor      []float64 // where the search has been lingering
	anchorValue float64
	lingered    int // for this many queries
	began       int // the query count at the last restart
	err         error
}

// run searches from the best point until the simplex has collapsed.
func (s *simplexSearch) run(spread float64) error {
	s.anchor, s.lingered = s.bestInCube(), 0
	s.began = s.queries
	problem := optimize.Problem{Func: s.at, Status: s.status}
	settings := &optimize.Settings{Converger: optimize.NeverTerminate{}, InitValues: &optimize.Location{F: s.least}}
	if _, err := optimize.Minimize(problem, s.mirror(s.anchor), settings, &optimize.NelderMead{SimplexSize: spread}); s.queries == s.began {
		return cmp.Or(s.err, err)
	}
	return s.err
}

func (s *simplexSearch) mirror(unit []float64) []float64 {
	unit = slices.Clone(unit)
	for i, mirrored := range s.mirrored {
		if mirrored {
			unit[i] = 1 - unit[i]
		}
	}
	return unit
}

func (s *simplexSearch) status() (optimize.Status, error) {
	// That many trials have replaced every vertex, or shrunk the simplex.
	if s.lingered > 3*(len(s.best)+2) || s.live() && s.queries-s.began > liveSimplexLife*(len(s.best)+2) {
		return optimize.MethodConverge, s.err
	}
	return optimize.NotTerminated, s.err
}

// at queries the projection of a point on the cube, and charges for the distance.
func (s *simplexSearch) at(vertex []float64) float64 {
	// gonum calls this on a goroutine of its own, beyond the driver's reach.
	defer recoverInto(&s.err)
	unit, penalty := s.mirror(vertex), []float64{math.Inf(1)}
	if s.err == nil {
		s.err = s.measure(penalty, unit)
	}
	if s.err != nil || math.IsInf(penalty[0], 1) {
		s.lingered++
		return math.Inf(1)
	}
	const samePlace, sameValue = 1e-9, 1e-12
	if s.lingered++; floats.Distance(unit, s.anchor, math.Inf(1)) > samePlace && math.Abs(penalty[0]-s.anchorValue) > sameValue*math.Abs(penalty[0]) {
		s.anchor, s.anchorValue, s.lingered = unit, penalty[0], 0
	}
	var outside float64
	for _, u := range unit {
		outside += (u - clamp(u, 0, 1)) * (u - clamp(u, 0, 1))
	}
	return penalty[0] + math.Abs(s.least)*outside/float64(len(unit))
}
