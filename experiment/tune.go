package experiment

import (
	"context"
	"fmt"
	"slices"
)

// tuningSeedOffset is added to the seeds of runs and of instances while tuning,
// which keeps them apart from those that an experiment reports.
const tuningSeedOffset = 1_000_000_000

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
}

// Tune searches the primal and dual steps of each method, and under noise its
// radius and shrink too. Every method gets the same number of trials, each of the spec's
// runs and budget, with the same search. Where instances are drawn, each run has
// its own. All seeds are far from the spec's. Of the options, Workers and Progress apply.
func Tune(ctx context.Context, spec Spec, trials int, options Options) ([]Tuned, error) {
	if trials < 1 || trials > mostRuns {
		return nil, fmt.Errorf("trials is %d: it must be between 1 and %d", trials, mostRuns)
	}
	spec.Seed += tuningSeedOffset
	if spec.Instance == "" && spec.BlackBox == "" && spec.Runs > 0 && spec.Runs <= mostRuns {
		first := orDefault(spec.InstanceSeeds, 1)[0] + tuningSeedOffset
		spec.InstanceSeeds = nil
		for i := range uint64(spec.Runs) {
			spec.InstanceSeeds = append(spec.InstanceSeeds, first+i)
		}
		spec.Runs = 1
	}
	plan, err := Prepare(ctx, spec)
	if err != nil {
		return nil, err
	}
	defer plan.Close()
	options = plan.scheduled(options)
	var searches []*search
	var totalQueries int64
	for _, j := range plan.jobs() {
		group := plan.Problems[j.problem].Group
		at := slices.IndexFunc(searches, func(s *search) bool { return s.jobs[0].entry == j.entry && s.problem().Group == group })
		if at < 0 {
			at, searches = len(searches), append(searches, &search{plan: plan, options: options})
		}
		j.seed = spec.Seed + uint64(len(searches[at].jobs))
		searches[at].jobs = append(searches[at].jobs, j)
		totalQueries += int64(trials) * int64(plan.Problems[j.problem].Budget)
	}
	progress := options.progressCounter(totalQueries)
	var tuned []Tuned
	for _, s := range searches {
		s.progress = progress
		best, err := s.run(ctx, trials)
		if err != nil {
			return tuned, err
		}
		tuned = append(tuned, best)
	}
	return tuned, nil
}
