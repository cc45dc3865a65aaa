package records

import (
	"cmp"
	"math"

	"github.com/zogrid/zogrid/scenarios"
)

// Level is a degree of accuracy: a gap, and at once a bound on each constraint's violation.
type Level struct {
	Gap float64 `json:"gap"`
	// Slack multiplies the violation that "solved" allows to each constraint.
	Slack float64 `json:"slack"`
}

// LoosestGap is that of the first level.
const LoosestGap = 0.1

var levels = [...]Level{{LoosestGap, 100}, {0.01, 10}, {scenarios.GapTolerance, 1}}

// Levels returns the levels that static runs record, from the loosest to "solved".
func Levels() []Level {
	all := levels
	return all[:]
}

// Reached is when a run came to a level.
type Reached struct {
	Level
	// At is the first query count at the level, and StaysAt the count from which
	// the run remained there. Nil means never.
	At      *int `json:"at"`
	StaysAt *int `json:"stays_at"`
	// Sampled marks counts that come from some of the recommended points only.
	// At can then be late, and StaysAt can miss a short departure.
	Sampled bool `json:"sampled,omitempty"`
}

// Unreached returns the counts of a run that has come to no level yet.
func Unreached(sampled bool) []Reached {
	all := make([]Reached, len(levels))
	for i, level := range levels {
		all[i] = Reached{Level: level, Sampled: sampled}
	}
	return all
}

// Note takes in the point that was recommended after some queries.
func Note(r *Reached, queries int, gap, slackNeeded float64) {
	if !(gap <= r.Gap && slackNeeded <= r.Slack) {
		r.StaysAt = nil
	} else if r.StaysAt == nil {
		r.StaysAt = new(queries)
		r.At = cmp.Or(r.At, r.StaysAt)
	}
}

// LeaveLevels notes that a run is at no level now.
func LeaveLevels(r *Run) {
	for i := range r.Reached {
		r.Reached[i].StaysAt = nil
	}
}

// Reached returns a run's counts for each of [Levels], or nil if the problem is
// live or has no known optimum. For a run stored without them, the finest level
// is exact and the others are read from its trace.
func (p *Problem) Reached(run *Run) []Reached {
	if run.Reached != nil || p.Live != nil || p.Reference == nil {
		return run.Reached
	}
	all := Unreached(true)
	solved := &all[len(all)-1]
	*solved = Reached{Level: solved.Level, At: run.SolvedAt, StaysAt: run.StaysSolvedAt}
	for i := range all[:len(all)-1] {
		reached := &all[i]
		for _, sample := range run.Trace {
			Note(reached, sample.Queries, p.Reference.Gap(sample.Objective), p.mostSlackNeeded(sample.Violation))
		}
		if run.Failed() {
			reached.StaysAt = nil
		}
		reached.At, reached.StaysAt = earlier(reached.At, solved.At), earlier(reached.StaysAt, solved.StaysAt)
	}
	return all
}

// mostSlackNeeded holds a violation to the strictest tolerance that its constraint
// may have had, since a trace does not say which one it was.
func (p *Problem) mostSlackNeeded(violation float64) float64 {
	const loadToleranceKW = 0.1
	switch {
	case violation == 0:
		return 0
	case p.Plant == nil: // its tolerances were not stored
		return math.Inf(1)
	case p.Constraints == 1:
		return violation * p.Plant.KWPerUnit / loadToleranceKW
	}
	return violation / min(loadToleranceKW/p.Plant.KWPerUnit, scenarios.DefaultTolerance)
}

func earlier(a, b *int) *int {
	if a == nil || b != nil && *b < *a {
		return b
	}
	return a
}
