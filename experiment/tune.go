package experiment

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/internal/seed"
	"github.com/zogrid/zogrid/scenarios"
)

// TuningSeedOffset is added to the seeds of runs and of instances while tuning,
// which keeps them apart from those that an experiment reports.
const TuningSeedOffset = 1_000_000_000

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
// radius too. Every method gets the same number of trials, each of the spec's
// runs and budget, with the same search. Where instances are drawn, each run has
// its own. Of the options, Workers and Progress apply.
func Tune(ctx context.Context, spec Spec, trials int, options Options) ([]Tuned, error) {
	if trials < 1 || trials > mostRuns {
		return nil, fmt.Errorf("trials is %d: it must be between 1 and %d", trials, mostRuns)
	}
	spec.Seed += TuningSeedOffset
	if spec.Instance == "" && spec.BlackBox == "" && spec.Runs > 0 && spec.Runs <= mostRuns {
		first := orDefault(spec.InstanceSeeds, 1)[0] + TuningSeedOffset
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

// search tunes one method on one group.
type search struct {
	plan     *Plan
	jobs     []job
	options  Options
	progress func(queries int)
}

type trial struct {
	Series
	loss float64
}

func (s *search) problem() *Problem { return &s.plan.Problems[s.jobs[0].problem] }

// run starts from the settings given or derived, never from shipped ones. Each
// round scatters trials about the best so far, more closely than the last round.
func (s *search) run(ctx context.Context, trials int) (Tuned, error) {
	const perRound, widestDecades, narrowestDecades = 6, 1.0, 0.1
	problem, c := s.problem(), s.plan.contenders[s.jobs[0].entry]
	entry := problem.Entries[s.jobs[0].entry]
	entry.Settings = c.method.Accepted(c.settings)
	entry.Settings = s.plan.perform(ctx, s.jobs[0], entry, func(int) {}).Settings
	entry.Settings.DualStep = cmp.Or(entry.Settings.DualStep, entry.Settings.Step)
	tunesRadius := problem.Noise > 0 && !entry.Settings.Radius.IsZero()
	if entry.Settings.Step.IsZero() && !tunesRadius {
		s.progress((trials - 1) * len(s.jobs) * problem.Budget)
		trials = 0
	}

	best, err := s.try(ctx, []Entry{entry})
	rng := seed.Stream(0, "tune")
	for done := 1; done < trials && err == nil; done += perRound {
		decades := widestDecades * math.Pow(narrowestDecades/widestDecades, float64(done)/float64(trials))
		scatter := func(schedule algorithms.Schedule) algorithms.Schedule {
			return schedule.Times(math.Pow(10, decades*rng.NormFloat64()))
		}
		entries := slices.Repeat([]Entry{best.Entry}, min(perRound, trials-done))
		for i := range entries {
			settings := &entries[i].Settings
			settings.Step, settings.DualStep = scatter(settings.Step), scatter(settings.DualStep)
			if tunesRadius {
				settings.Radius = scatter(settings.Radius)
			}
		}
		var challenger trial
		if challenger, err = s.try(ctx, entries); challenger.loss < best.loss {
			best = challenger
		}
	}
	if err != nil {
		return Tuned{}, err
	}
	if math.IsInf(best.loss, 1) {
		failed := best.Runs[slices.IndexFunc(best.Runs, (*Run).Failed)]
		return Tuned{}, &WorkError{fmt.Errorf("every trial of %s on %s had a run that failed: %s", entry.Label, problem.Group, failed.Error)}
	}
	caseName := s.plan.instances[s.jobs[0].problem].caseName
	return Tuned{problem.Group, problem.Scenario, caseName, problem.Noise, problem.Budget, best.Entry, trials, best.Summary()}, nil
}

// try runs each entry on every job, and returns the best.
func (s *search) try(ctx context.Context, entries []Entry) (trial, error) {
	runs := make([]*Run, len(entries)*len(s.jobs))
	err := s.options.forEach(ctx, len(runs), func(ctx context.Context, i int) error {
		runs[i] = new(s.plan.perform(ctx, s.jobs[i%len(s.jobs)], entries[i/len(s.jobs)], s.progress))
		return nil
	})
	if err != nil {
		return trial{}, err
	}
	trials := make([]trial, len(entries))
	for e, entry := range entries {
		trials[e].Series = Series{entry, runs[e*len(s.jobs) : (e+1)*len(s.jobs)]}
		for i, run := range trials[e].Runs {
			trials[e].loss += loss(run, s.plan.instances[s.jobs[i].problem].Scenario, s.problem().Budget)
		}
	}
	return slices.MinFunc(trials, func(a, b trial) int { return cmp.Compare(a.loss, b.loss) }), nil
}

// loss is the log of the queries needed to stay solved. A run that never does is
// charged its budget times its mean distance from solved over the second half,
// so that the search has a slope to follow.
func loss(run *Run, scenario *scenarios.Scenario, budget int) float64 {
	if run.Failed() {
		return math.Inf(1)
	}
	late := slices.IndexFunc(run.Trace, func(s Sample) bool { return s.Queries >= budget/2 })
	if late < 0 {
		late = len(run.Trace) - 1
	}
	var objective, gap, violation float64
	for _, sample := range run.Trace[late:] {
		share := 1 / float64(len(run.Trace)-late)
		objective, violation = objective+share*sample.Objective, violation+share*sample.Violation
		if scenario.Reference != nil {
			gap += share * scenario.Reference.Gap(sample.Objective)
		}
	}
	if scenario.Reference == nil {
		return objective + cmp.Or(run.Settings.DualCap, algorithms.DefaultDualCap)*violation
	}
	if run.StaysSolvedAt != nil {
		return math.Log(float64(1 + *run.StaysSolvedAt))
	}
	distance := gap / scenarios.GapTolerance
	if violation > 0 {
		distance += violation / violationWorthTolerance(scenario)
	}
	return math.Log(float64(budget) * max(1, distance))
}

// violationWorthTolerance is the violation that lowers the objective by the gap's
// tolerance, at the multipliers' price; without a price, a small multiple of its own.
func violationWorthTolerance(s *scenarios.Scenario) float64 {
	var price float64
	for _, multiplier := range s.Reference.Y {
		price += multiplier
	}
	if price == 0 || s.Reference.Objective == 0 {
		return 10 * s.Tolerance(0)
	}
	return scenarios.GapTolerance * math.Abs(s.Reference.Objective) / price
}
