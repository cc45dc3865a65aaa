// Package tuning searches for a method's best settings.
package tuning

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment/internal/records"
	"github.com/zogrid/zogrid/experiment/internal/runner"
)

// Search tunes one method on one group of problems.
type Search struct {
	Tasks, Fresh []runner.Task // for the trials, and for the check
	// Given are the settings to start from; the method derives the rest.
	Given    algorithms.Settings
	Workers  int
	Progress func(queries int)
}

type trial struct {
	records.Series
	losses []float64 // by run
}

func (t trial) loss() float64 { return floats.Sum(t.losses) }

func byLoss(a, b trial) int { return cmp.Compare(a.loss(), b.loss()) }

func (s *Search) problem() *records.Problem { return s.Tasks[0].Problem }

// Queries returns the cost of the search and of its check.
func (s *Search) Queries(trials int) int64 {
	return (int64(trials)*int64(len(s.Tasks)) + 3*int64(len(s.Fresh))) * int64(s.problem().Budget)
}

// Run starts from the settings given or derived, never from shipped ones.
func (s *Search) Run(ctx context.Context, trials int) (Tuned, error) {
	problem, first := s.problem(), s.Tasks[0]
	first.Heading.Settings = s.Given
	start, pilot := first.Heading.Entry, first.Perform(ctx, func(int) {})
	if runner.Starved(&pilot) {
		return Tuned{}, fmt.Errorf("a budget of %d is too small for %s to take a step", problem.Budget, start.Label)
	}
	derived := pilot.Entry
	derived.Settings.DualStep = cmp.Or(derived.Settings.DualStep, derived.Settings.Step)
	knobs := knobsOf(derived.Settings, unsteady(problem))
	if knobs == nil {
		s.Progress(int(s.Queries(trials - 1)))
		trials = 0
	}
	best, err := s.descend(ctx, derived, knobs, trials)
	if err != nil {
		return Tuned{}, err
	}
	tuned := Tuned{
		Group: problem.Group, Scenario: problem.Scenario, Case: first.On.CaseName,
		Noise: problem.Noise, Conditions: problem.Conditions, Budget: problem.Budget, Entry: best.Entry, Trials: trials, Summary: best.Summary(),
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
			best.Settings, len(s.Fresh), tuned.Check.Reason)}
	}
	return tuned, err
}

// descend is a compass search. It turns each knob up and down in turn, by less whenever neither helps.
func (s *Search) descend(ctx context.Context, entry records.Entry, knobs []knob, trials int) (trial, error) {
	const firstFactor, finestFactor = 10, 1.05
	tried, err := s.try(ctx, s.Tasks, entry)
	if err != nil {
		return trial{}, err
	}
	best, factors := tried[0], slices.Repeat([]float64{firstFactor}, len(knobs))
	for done := 1; done < trials; done += 2 {
		k := done / 2 % len(knobs)
		entries := []records.Entry{best.Entry, best.Entry}
		knobs[k](&entries[0].Settings, factors[k])
		knobs[k](&entries[1].Settings, 1/factors[k])
		if tried, err = s.try(ctx, s.Tasks, entries[:min(2, trials-done)]...); err != nil {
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
		return trial{}, &records.WorkError{Err: fmt.Errorf("every trial of %s on %s had a run that failed: %s", entry.Label, s.problem().Group, cause)}
	}
	return best, nil
}

// check returns the best finalist that beats the start on fresh runs, or else the
// start, which derives its settings on each instance as it would for a user. The
// fastest steps are at the edge of stability, and past it on some other instance,
// so the winner also enters with shorter ones.
func (s *Search) check(ctx context.Context, start, winner records.Entry) (algorithms.Settings, *Check, error) {
	const shorter = 0.6
	cautious := winner
	turnBothSteps(&cautious.Settings, shorter)
	tried, err := s.try(ctx, s.Fresh, start, winner, cautious)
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

// try runs each entry on every task.
func (s *Search) try(ctx context.Context, tasks []runner.Task, entries ...records.Entry) ([]trial, error) {
	runs, losses := make([]*records.Run, len(entries)*len(tasks)), make([]float64, len(entries)*len(tasks))
	err := runner.ForEach(ctx, s.Workers, len(runs), func(ctx context.Context, i int) error {
		t := tasks[i%len(tasks)]
		t.Heading.Entry = entries[i/len(tasks)]
		if runs[i] = new(t.Perform(ctx, s.Progress)); ctx.Err() == nil {
			losses[i] = loss(runs[i], t.On.Scenario, s.problem().Budget)
		}
		return nil
	})
	trials := make([]trial, len(entries))
	for e, entry := range entries {
		from, to := e*len(tasks), (e+1)*len(tasks)
		trials[e] = trial{records.Series{Entry: entry, Runs: runs[from:to]}, losses[from:to]}
	}
	return trials, err
}
