package experiment

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/experiment/internal/formats"
	"github.com/zogrid/zogrid/experiment/internal/records"
	"github.com/zogrid/zogrid/experiment/internal/specs"
	"github.com/zogrid/zogrid/experiment/internal/tuning"
)

const (
	// tuningSeedOffset is added to the seeds of runs and of instances while tuning,
	// which keeps them apart from those that an experiment reports.
	tuningSeedOffset = 1_000_000_000
	// freshPerRun is the number of runs that check a winner, for each run of a trial.
	freshPerRun = 2
)

// The results of tuning.
type (
	// Tuned is the best setting found for one method on one group of problems.
	Tuned = tuning.Tuned
	// Range is the values among which to search one setting.
	Range = tuning.Range
	// Check sets the search's winner against its start, on runs that it has not seen.
	Check = tuning.Check
)

// Tune searches the primal and dual steps of each method, and under noise or on a
// live problem its radius and shrink too. Every method gets the same number of
// trials, each of the spec's runs and budget, with the same search, and its winner
// is checked on twice as many fresh runs. Where instances or days are drawn, each run has
// its own. All seeds are far from the spec's. Of the options, Workers and Progress apply.
func Tune(ctx context.Context, spec Spec, trials int, options Options) ([]Tuned, error) {
	return TuneWithin(ctx, spec, nil, trials, options)
}

// TuneWithin is [Tune] over ranges of named settings, with the same effort and seeds. A
// method is searched in the ranges that it may read; one that reads none, as by [Tune].
func TuneWithin(ctx context.Context, spec Spec, ranges []Range, trials int, options Options) ([]Tuned, error) {
	if err := tuning.CheckRanges(ranges); err != nil {
		return nil, err
	}
	runs := cmp.Or(spec.Runs, 1)
	if trials < 1 || trials > formats.MostRuns {
		return nil, fmt.Errorf("trials is %d: it must be between 1 and %d", trials, formats.MostRuns)
	}
	if most := formats.MostRuns / (1 + freshPerRun); runs < 1 || runs > most {
		return nil, fmt.Errorf("runs is %d: it must be between 1 and %d", runs, most)
	}
	spec = forTuning(spec, (1+freshPerRun)*runs)
	plan, err := Prepare(ctx, spec)
	if err != nil {
		return nil, err
	}
	defer plan.Close()
	for _, r := range ranges {
		if !slices.ContainsFunc(plan.contenders, func(c contender) bool { return tuning.ReadBy(r, c.method) }) {
			return nil, fmt.Errorf("search: none of the methods has a setting %s", r.Name)
		}
	}
	searches := plan.searches(runs)
	var totalQueries int64
	for _, s := range searches {
		for _, r := range ranges {
			if tuning.ReadBy(r, s.Tasks[0].Method) {
				s.Ranges = append(s.Ranges, r)
			}
		}
		if err := s.Check(ctx); err != nil {
			return nil, err
		}
		totalQueries += s.Queries(trials)
	}
	progress := options.progressCounter(totalQueries)
	var tuned []Tuned
	for _, s := range searches {
		s.Workers, s.Progress = plan.scheduled(options).Workers, progress
		best, err := s.Run(ctx, trials)
		if err != nil {
			return tuned, err
		}
		if best.Trials > 0 && slices.ContainsFunc(specs.OrDefault(spec.Profiles, spec.Profile.Name), specs.IsProfileFile) {
			best.Warnings = append(best.Warnings, "a profile's file gives every run the same day: report on another file, or another window (from and to)")
		}
		if best.Trials == 0 && strings.HasPrefix(best.Algorithm, ExecPrefix) {
			best.Warnings = append(best.Warnings, "nothing was searched: give each parameter its range, as in -search eta=0.001:1")
		}
		tuned = append(tuned, best)
	}
	return tuned, nil
}

// forTuning returns the spec with that many runs, none of which it would report.
func forTuning(s Spec, runs int) Spec {
	s.Seed, s.Runs, s.DaySeeds = s.Seed+tuningSeedOffset, runs, nil // each new instance seed draws a new day
	if s.BlackBox == "" && (s.Instance == "" || specs.NeedsInstanceSeed(s)) {
		first := specs.OrDefault(s.InstanceSeeds, 1)[0] + tuningSeedOffset
		s.InstanceSeeds, s.Runs = nil, 1
		for i := range uint64(runs) {
			s.InstanceSeeds = append(s.InstanceSeeds, first+i)
		}
	}
	return s
}

// searches returns one for each group and method, with its first tasks for the trials.
func (p *Plan) searches(runs int) (searches []*tuning.Search) {
	type key struct {
		group string
		entry int
	}
	begun := map[key]*tuning.Search{}
	for _, j := range records.Jobs(&p.Manifest) {
		at := key{p.Problems[j.Problem].Group, j.Entry}
		if c := p.contenders[j.Entry]; begun[at] == nil {
			begun[at] = &tuning.Search{Given: c.method.Accepted(c.settings)}
			searches = append(searches, begun[at])
		}
		s := begun[at]
		if j.Seed = p.FirstSeed + uint64(len(s.Tasks)+len(s.Fresh)); len(s.Tasks) < runs {
			s.Tasks = append(s.Tasks, p.task(j))
		} else {
			s.Fresh = append(s.Fresh, p.task(j))
		}
	}
	return searches
}
