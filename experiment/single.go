package experiment

import (
	"context"
	"fmt"
	"time"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/internal/seed"
	"github.com/zogrid/zogrid/internal/version"
)

// perform makes one run, and tells progress of its whole budget by the time it ends.
func (p *Plan) perform(ctx context.Context, j job, entry Entry, progress func(queries int)) Run {
	problem := &p.Problems[j.problem]
	run := Run{
		Format: p.Format, Version: version.String(), Fingerprint: p.Fingerprint,
		Problem: problem.ID, CaseHash: problem.CaseHash, Entry: entry, Seed: j.seed,
	}
	reported := 0
	d := driver{
		instance: p.instances[j.problem], method: p.contenders[j.entry].method, run: &run,
		budget: problem.Budget, detailed: j.seed == p.FirstSeed,
		progress: func(queries int) {
			reported += queries
			progress(queries)
		},
	}
	var err error
	if problem.Live != nil {
		err = d.driveLive(ctx)
	} else {
		err = d.driveStatic(ctx, problem)
	}
	progress(problem.Budget - reported)
	switch {
	case err != nil && ctx.Err() != nil:
		run.Stop = algorithms.StopInterrupted
	case err != nil:
		if run.Error, run.StaysSolvedAt = err.Error(), nil; !run.Failed() {
			run.Stop = algorithms.StopFailed
		}
		run.leaveLevels()
	}
	run.Warnings = runWarnings(&run)
	return run
}

// driver takes a method through one run.
type driver struct {
	instance
	method   algorithms.Method
	run      *Run
	budget   int
	detailed bool
	progress func(queries int)
}

// explainStart adds advice to the failure of a simulator that has already started once, to describe itself.
func explainStart(problem *Problem, err error) error {
	if problem.Scenario != simulatorScenario {
		return err
	}
	return fmt.Errorf("another copy of the simulator did not start; if only one may run, give shared-blackbox: %w", err)
}

func (d driver) driveStatic(ctx context.Context, problem *Problem) error {
	box, release, err := d.NewBlackBox(ctx)
	if err != nil {
		return explainStart(problem, err)
	}
	defer release()
	judge, err := newJudge(ctx, d.Scenario)
	if err != nil {
		return explainStart(problem, err)
	}
	defer judge.release()
	recorder, err := newRecorder(judge, d.run, problem, d.detailed)
	if err != nil {
		return err
	}
	var oracle *algorithms.Oracle
	method := d.method
	recorder.tolerant = func() bool { return method.HearsFailures || oracle != nil && oracle.HearsFailures() }
	d.method.Run = func(o *algorithms.Oracle, start algorithms.Point, s algorithms.Settings) error {
		oracle = o
		return method.Run(o, start, s)
	}
	result, err := d.minimize(ctx, box, recorder.observe)
	if err != nil {
		return err
	}
	d.run.Timings.SolverSeconds -= recorder.elapsed.Seconds()
	err = recorder.finish()
	d.run.Timings.ScoringSeconds = recorder.elapsed.Seconds()
	if err != nil && (result.Err == nil || d.run.Queries < result.Queries) {
		d.run.Stop = algorithms.StopFailed
		return err
	}
	return result.Err
}

func (d driver) driveLive(ctx context.Context) error {
	if d.Start != nil {
		if err := d.scoreLiveStart(ctx); err != nil {
			return err
		}
	}
	judge, err := newJudge(ctx, d.Scenario)
	if err != nil {
		return err
	}
	defer judge.release()
	recorder := newLiveRecorder(judge, d.run, d.detailed)
	result, err := d.minimize(ctx, recorder, nil)
	if err != nil {
		return err
	}
	began := time.Now()
	err = recorder.finish(ctx, result)
	if d.run.Timings.ScoringSeconds = time.Since(began).Seconds(); err != nil {
		return err
	}
	return result.Err
}

// scoreLiveStart uses a box of its own, since the run's would lose a step.
func (d driver) scoreLiveStart(ctx context.Context) error {
	judge, err := newJudge(ctx, d.Scenario)
	if err != nil {
		return err
	}
	defer judge.release()
	if values := judge.newValues(); judge.evaluate(d.Start, &values) == nil {
		d.run.Start = judge.score(values)
	}
	return nil
}

// minimize runs the method on the box with noise added, and notes how it ended.
func (d driver) minimize(ctx context.Context, box algorithms.BlackBox, observe func(int, algorithms.Point) error) (algorithms.Result, error) {
	run, problem := d.run, d.problem()
	metered := &meteredBox{BlackBox: box, noise: d.noise, rng: seed.Stream(run.Seed, "noise"), progress: d.progress}
	problem.BlackBox = metered
	began := time.Now()
	result, err := algorithms.Minimize(ctx, problem, d.method, algorithms.Run{
		Budget: d.budget, Seed: run.Seed, Settings: run.Settings, Start: d.Start, Observe: observe,
	})
	if err != nil {
		return result, err
	}
	run.Timings = Timings{SolverSeconds: (time.Since(began) - metered.elapsed).Seconds(), BlackBoxSeconds: metered.elapsed.Seconds()}
	run.Settings, run.Queries, run.Stop, run.KKTResidual = result.Settings, result.Queries, result.Stop, result.KKTResidual
	run.FailedQueries = result.FailedQueries
	run.tell(result.Told)
	return result, nil
}
