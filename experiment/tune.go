package experiment

import (
	"cmp"
	"context"
	"fmt"
	"slices"
)

const (
	// tuningSeedOffset is added to the seeds of runs and of instances while tuning,
	// which keeps them apart from those that an experiment reports.
	tuningSeedOffset = 1_000_000_000
	// freshPerRun is the number of runs that check a winner, for each run of a trial.
	freshPerRun = 2
)

// Tuned is the best setting found for one method on one group of problems.
type Tuned struct {
	Group    string  `json:"group"`
	Scenario string  `json:"scenario"`
	Case     string  `json:"case,omitempty"` // as the spec gives it
	Noise    float64 `json:"noise"`
	Budget   int     `json:"budget"`
	Entry
	// Trials is 0 for a method with nothing to tune.
	Trials int `json:"trials"`
	// Summary is of the best trial's runs. It flatters, being the best of many.
	Summary Summary `json:"summary"`

	Profile string `json:"profile,omitempty"` // empty for a static problem
	// Check is nil for a method with nothing to tune.
	Check    *Check   `json:"check,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
}

// Check sets the search's winner against its start, on runs that it has not
// seen. The winner is the best trial, or the same with shorter steps if that does better there.
type Check struct {
	// Passed is false where the winner was no better on the whole, or far worse on
	// one run. [Tuned] then has the start's settings, which leave the rest to be derived.
	Passed bool `json:"passed"`
	// Reason has the figure that decided against the winner.
	Reason string  `json:"reason,omitempty"`
	Start  Summary `json:"start"`
	Winner Summary `json:"winner"`
}

// Tune searches the primal and dual steps of each method, and under noise or on a
// live problem its radius and shrink too. Every method gets the same number of
// trials, each of the spec's runs and budget, with the same search, and its winner
// is checked on twice as many fresh runs. Where instances or days are drawn, each run has
// its own. All seeds are far from the spec's. Of the options, Workers and Progress apply.
func Tune(ctx context.Context, spec Spec, trials int, options Options) ([]Tuned, error) {
	runs := cmp.Or(spec.Runs, 1)
	if trials < 1 || trials > mostRuns {
		return nil, fmt.Errorf("trials is %d: it must be between 1 and %d", trials, mostRuns)
	}
	if most := mostRuns / (1 + freshPerRun); runs < 1 || runs > most {
		return nil, fmt.Errorf("runs is %d: it must be between 1 and %d", runs, most)
	}
	spec = spec.forTuning((1 + freshPerRun) * runs)
	plan, err := Prepare(ctx, spec)
	if err != nil {
		return nil, err
	}
	defer plan.Close()
	searches := plan.searches(runs)
	var totalQueries int64
	for _, s := range searches {
		totalQueries += s.queries(trials)
	}
	progress := options.progressCounter(totalQueries)
	var tuned []Tuned
	for _, s := range searches {
		s.options, s.progress = plan.scheduled(options), progress
		best, err := s.run(ctx, trials)
		if err != nil {
			return tuned, err
		}
		if best.Trials > 0 && slices.ContainsFunc(orDefault(spec.Profiles, spec.Profile.Name), isProfileFile) {
			best.Warnings = append(best.Warnings, "a profile's file gives every run the same day: report on another file, or another window (from and to)")
		}
		tuned = append(tuned, best)
	}
	return tuned, nil
}

// forTuning returns the spec with that many runs, none of which it would report.
func (s Spec) forTuning(runs int) Spec {
	s.Seed, s.Runs = s.Seed+tuningSeedOffset, runs
	if s.BlackBox == "" && (s.Instance == "" || s.DrawsDays()) {
		first := orDefault(s.InstanceSeeds, 1)[0] + tuningSeedOffset
		s.InstanceSeeds, s.Runs = nil, 1
		for i := range uint64(runs) {
			s.InstanceSeeds = append(s.InstanceSeeds, first+i)
		}
	}
	return s
}

// searches returns one for each group and method, with its first jobs for the trials.
func (p *Plan) searches(runs int) (searches []*search) {
	for _, j := range p.jobs() {
		group := p.Problems[j.problem].Group
		at := slices.IndexFunc(searches, func(s *search) bool { return s.jobs[0].entry == j.entry && s.problem().Group == group })
		if at < 0 {
			at, searches = len(searches), append(searches, &search{plan: p})
		}
		s := searches[at]
		if j.seed = p.FirstSeed + uint64(len(s.jobs)+len(s.fresh)); len(s.jobs) < runs {
			s.jobs = append(s.jobs, j)
		} else {
			s.fresh = append(s.fresh, j)
		}
	}
	return searches
}
