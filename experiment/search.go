package experiment

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms"
)

// search tunes one method on one group.
type search struct {
	plan        *Plan
	jobs, fresh []job // for the trials, and for the check
	options     Options
	progress    func(queries int)
}

type trial struct {
	Series
	losses []float64 // by run
}

func (t trial) loss() float64 { return floats.Sum(t.losses) }

func byLoss(a, b trial) int { return cmp.Compare(a.loss(), b.loss()) }

func (s *search) problem() *Problem { return &s.plan.Problems[s.jobs[0].problem] }

// knob multiplies some of the settings.
type knob func(s *algorithms.Settings, factor float64)

func turnStep(s *algorithms.Settings, factor float64)     { s.Step = s.Step.Times(factor) }
func turnDualStep(s *algorithms.Settings, factor float64) { s.DualStep = s.DualStep.Times(factor) }
func turnRadius(s *algorithms.Settings, factor float64)   { s.Radius = s.Radius.Times(factor) }

func turnBothSteps(s *algorithms.Settings, factor float64) {
	turnStep(s, factor)
	turnDualStep(s, factor)
}

func turnShrink(s *algorithms.Settings, factor float64) {
	if shrink := s.Shrink.Times(factor); shrink.At(0) < 1 {
		s.Shrink = shrink
	}
}

// knobsOf leaves the radius alone where values are exact and still: any small one serves.
func knobsOf(s algorithms.Settings, unsteady bool) (knobs []knob) {
	if unsteady && !s.Radius.IsZero() {
		knobs = append(knobs, turnRadius)
	}
	if !s.Step.IsZero() {
		knobs = append(knobs, turnBothSteps, turnStep, turnDualStep)
	}
	if unsteady && !s.Shrink.IsZero() {
		knobs = append(knobs, turnShrink)
	}
	return knobs
}

// queries returns the cost of the search and of its check.
func (s *search) queries(trials int) int64 {
	return (int64(trials)*int64(len(s.jobs)) + 3*int64(len(s.fresh))) * int64(s.problem().Budget)
}

// run starts from the settings given or derived, never from shipped ones.
func (s *search) run(ctx context.Context, trials int) (Tuned, error) {
	problem, c := s.problem(), s.plan.contenders[s.jobs[0].entry]
	start := problem.Entries[s.jobs[0].entry]
	start.Settings = c.method.Accepted(c.settings)
	pilot := s.plan.perform(ctx, s.jobs[0], start, func(int) {})
	if pilot.starved() {
		return Tuned{}, fmt.Errorf("a budget of %d is too small for %s to take a step", problem.Budget, start.Label)
	}
	derived := pilot.Entry
	derived.Settings.DualStep = cmp.Or(derived.Settings.DualStep, derived.Settings.Step)
	knobs := knobsOf(derived.Settings, problem.Noise > 0 || problem.Live != nil)
	if knobs == nil {
		s.progress(int(s.queries(trials - 1)))
		trials = 0
	}
	best, err := s.descend(ctx, derived, knobs, trials)
	if err != nil {
		return Tuned{}, err
	}
	tuned := Tuned{
		Group: problem.Group, Scenario: problem.Scenario, Case: s.plan.instances[s.jobs[0].problem].caseName,
		Noise: problem.Noise, Budget: problem.Budget, Entry: best.Entry, Trials: trials, Summary: best.Summary(),
	}
	if problem.Live != nil {
		tuned.Profile = problem.Live.Profile
	}
	if knobs == nil {
		return tuned, nil
	}
	if tuned.Settings, tuned.Check, err = s.check(ctx, start, best.Entry); err == nil && !tuned.Check.Passed {
		tuned.Summary = tuned.Check.Start
		tuned.Warnings = []string{fmt.Sprintf("the best trial (%s) did not beat the start on %d fresh runs, so the start is kept: %s. More -runs may help",
			best.Settings, len(s.fresh), tuned.Check.Reason)}
	}
	return tuned, err
}

// descend is a compass search. It turns each knob up and down in turn, by less whenever neither helps.
func (s *search) descend(ctx context.Context, entry Entry, knobs []knob, trials int) (trial, error) {
	const firstFactor, finestFactor = 10, 1.05
	tried, err := s.try(ctx, s.jobs, entry)
	if err != nil {
		return trial{}, err
	}
	best, factors := tried[0], slices.Repeat([]float64{firstFactor}, len(knobs))
	for done := 1; done < trials; done += 2 {
		k := done / 2 % len(knobs)
		entries := []Entry{best.Entry, best.Entry}
		knobs[k](&entries[0].Settings, factors[k])
		knobs[k](&entries[1].Settings, 1/factors[k])
		if tried, err = s.try(ctx, s.jobs, entries[:min(2, trials-done)]...); err != nil {
			return trial{}, err
		}
		if challenger := slices.MinFunc(tried, byLoss); challenger.loss() < best.loss() {
			best = challenger
		} else if factors[k] = math.Sqrt(factors[k]); factors[k] < finestFactor {
			factors[k] = firstFactor / 2 // look afar again, on another lattice
		}
	}
	if worst := floats.MaxIdx(best.losses); math.IsInf(best.losses[worst], 1) {
		cause := cmp.Or(best.Runs[worst].Error, "some of its steps had no power flow")
		return trial{}, &WorkError{fmt.Errorf("every trial of %s on %s had a run that failed: %s", entry.Label, s.problem().Group, cause)}
	}
	return best, nil
}

// check returns the best finalist that beats the start on fresh runs, or else the
// start, which derives its settings on each instance as it would for a user. The
// fastest steps are at the edge of stability, and past it on some other instance,
// so the winner also enters with shorter ones.
func (s *search) check(ctx context.Context, start, winner Entry) (algorithms.Settings, *Check, error) {
	const shorter = 0.6
	cautious := winner
	turnBothSteps(&cautious.Settings, shorter)
	tried, err := s.try(ctx, s.fresh, start, winner, cautious)
	if err != nil {
		return start.Settings, nil, err
	}
	before, finalists := tried[0], tried[1:]
	slices.SortStableFunc(finalists, byLoss)
	for _, after := range finalists {
		if after.objection(before, s.problem().Budget) == "" {
			return after.Settings, &Check{Passed: true, Start: before.Summary(), Winner: after.Summary()}, nil
		}
	}
	return start.Settings, &Check{Reason: finalists[0].objection(before, s.problem().Budget), Start: before.Summary(), Winner: finalists[0].Summary()}, nil
}

// try runs each entry on every job.
func (s *search) try(ctx context.Context, jobs []job, entries ...Entry) ([]trial, error) {
	runs, losses := make([]*Run, len(entries)*len(jobs)), make([]float64, len(entries)*len(jobs))
	err := s.options.forEach(ctx, len(runs), func(ctx context.Context, i int) error {
		j := jobs[i%len(jobs)]
		if runs[i] = new(s.plan.perform(ctx, j, entries[i/len(jobs)], s.progress)); ctx.Err() == nil {
			losses[i] = loss(runs[i], s.plan.instances[j.problem].Scenario, s.problem().Budget)
		}
		return nil
	})
	trials := make([]trial, len(entries))
	for e, entry := range entries {
		from, to := e*len(jobs), (e+1)*len(jobs)
		trials[e] = trial{Series{Entry: entry, Runs: runs[from:to]}, losses[from:to]}
	}
	return trials, err
}
