// Package runner makes one run of one method, and scores it.
package runner

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment/internal/records"
	"github.com/zogrid/zogrid/internal/seed"
	"github.com/zogrid/zogrid/scenarios"
)

// Instance is a scenario, behind its link, at a noise level.
type Instance struct {
	*scenarios.Scenario
	Noise    float64
	CaseName string // as the spec gives it
}

// Told returns the problem as a method sees it, with box as its plant.
func (i Instance) Told(ctx context.Context, box algorithms.BlackBox, method algorithms.Method, runSeed uint64) (algorithms.Problem, error) {
	problem, err := i.Linked(ctx, box, method.Knows(), runSeed)
	// The noise that a simulator declares gives way to that asked for; a link's adds to it.
	if i.Noise != 0 && problem.Noise == i.Problem.Noise {
		problem.Noise = 0
	}
	problem.Noise = math.Hypot(problem.Noise, i.Noise)
	return problem, err
}

// Task is one run to make.
type Task struct {
	On      Instance
	Problem *records.Problem
	Method  algorithms.Method
	// Heading is the run's record before it begins, with its entry and seed.
	Heading records.Run
	// Detailed asks for the frames and the path too.
	Detailed bool
	// Watch, if set, wraps the plant that the run acts on.
	Watch func(algorithms.BlackBox) algorithms.BlackBox
}

// Perform makes the run, and tells progress of its whole budget by the time it ends.
func (t Task) Perform(ctx context.Context, progress func(queries int)) records.Run {
	problem, run := t.Problem, t.Heading
	reported := 0
	d := driver{
		Instance: t.On, method: t.Method, run: &run,
		budget: problem.Budget, detailed: t.Detailed, watch: t.Watch,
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
		records.LeaveLevels(&run)
	}
	run.Warnings = append(run.Warnings, runWarnings(&run)...)
	return run
}

// driver takes a method through one run.
type driver struct {
	Instance
	method   algorithms.Method
	run      *records.Run
	budget   int
	detailed bool
	watch    func(algorithms.BlackBox) algorithms.BlackBox
	progress func(queries int)
}

// explainStart adds advice to the failure of a simulator that has already started once, to describe itself.
func explainStart(problem *records.Problem, err error) error {
	if problem.Scenario != records.SimulatorScenario {
		return err
	}
	return fmt.Errorf("another copy of the simulator did not start; if only one may run, give shared-blackbox: %w", err)
}

func (d driver) driveStatic(ctx context.Context, problem *records.Problem) error {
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
	watched := &safetyWatch{BlackBox: d.watched(box), scenario: d.Scenario}
	result, err := d.minimize(ctx, watched, recorder.observe)
	if err != nil {
		return err
	}
	d.run.UnsafeQueries = &watched.unsafe
	d.run.Timings.SolverSeconds -= recorder.elapsed.Seconds()
	err = recorder.finish()
	d.run.Timings.ScoringSeconds = recorder.elapsed.Seconds()
	if err != nil && (result.Err == nil || d.run.Queries < result.Queries) {
		d.run.Stop = algorithms.StopFailed
		return err
	}
	return result.Err
}

func (d driver) watched(plant algorithms.BlackBox) algorithms.BlackBox {
	if d.watch == nil {
		return plant
	}
	return d.watch(plant)
}

// minimize runs the method on the box, through the link and then the noise, and notes how it ended.
func (d driver) minimize(ctx context.Context, box algorithms.BlackBox, observe func(int, algorithms.Point) error) (algorithms.Result, error) {
	run := d.run
	problem, err := d.Told(ctx, box, d.method, run.Seed)
	if err != nil {
		return algorithms.Result{}, err
	}
	metered := &meteredBox{BlackBox: problem.BlackBox, noise: d.Noise, rng: seed.Stream(run.Seed, "noise"), progress: d.progress}
	problem.BlackBox = metered
	began := time.Now()
	result, err := algorithms.Minimize(ctx, problem, d.method, algorithms.Run{
		Budget: d.budget, Seed: run.Seed, Settings: run.Settings, Start: d.Start, Observe: observe,
	})
	if err != nil {
		return result, err
	}
	run.Timings = records.Timings{SolverSeconds: (time.Since(began) - metered.elapsed).Seconds(), BlackBoxSeconds: metered.elapsed.Seconds()}
	run.Settings, run.Queries, run.Stop, run.KKTResidual = result.Settings, result.Queries, result.Stop, result.KKTResidual
	run.FailedQueries, run.Warnings = result.FailedQueries, result.Warnings
	records.Tell(&run.Entry, result.Told)
	return result, nil
}
