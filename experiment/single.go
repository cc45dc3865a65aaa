package experiment

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/internal/seed"
	"github.com/zogrid/zogrid/internal/version"
)

// meteredBox adds noise to a black box, and times it.
type meteredBox struct {
	algorithms.BlackBox
	noise   float64
	rng     *rand.Rand
	elapsed time.Duration

	progress   func(queries int)
	unreported int
}

// epoch makes reading the clock cheaper: time.Since reads only the monotonic one.
var epoch = time.Now()

func (m *meteredBox) Evaluate(points [][]float64, values []algorithms.Values) error {
	const reportEvery = 256
	began := time.Since(epoch)
	err := m.BlackBox.Evaluate(points, values)
	if m.noise != 0 {
		for i := range values {
			values[i].Objective += m.noise * m.rng.NormFloat64()
			m.disturb(values[i].Constraints)
			m.disturb(values[i].Measurements)
		}
	}
	m.elapsed += time.Since(epoch) - began
	if m.unreported += len(points); m.unreported >= reportEvery {
		m.progress(m.unreported)
		m.unreported = 0
	}
	return err
}

func (m *meteredBox) disturb(values []float64) {
	for i := range values {
		values[i] += m.noise * m.rng.NormFloat64()
	}
}

// perform makes one run, and tells progress of its whole budget by the time it ends.
func (p *Plan) perform(ctx context.Context, j job, entry Entry, progress func(queries int)) Run {
	problem := &p.Problems[j.problem]
	run := Run{
		Format: Format, Version: version.String(), Fingerprint: p.Fingerprint,
		Problem: problem.ID, CaseHash: problem.CaseHash, Entry: entry, Seed: j.seed,
	}
	reported := 0
	err := p.drive(ctx, j, &run, func(queries int) {
		reported += queries
		progress(queries)
	})
	progress(problem.Budget - reported)
	switch {
	case err != nil && ctx.Err() != nil:
		run.Stop = algorithms.StopInterrupted
	case err != nil:
		run.Stop, run.Error = cmp.Or(run.Stop, algorithms.StopFailed), err.Error()
		run.StaysSolvedAt = nil
		for i := range run.Reached {
			run.Reached[i].StaysAt = nil
		}
	}
	run.Warnings = runWarnings(&run)
	return run
}

func (p *Plan) drive(ctx context.Context, j job, run *Run, progress func(queries int)) error {
	on, budget := p.instances[j.problem], p.Problems[j.problem].Budget
	box, release, err := on.NewBlackBox(ctx)
	if err != nil {
		return err
	}
	defer release()
	judge, err := newJudge(ctx, on.Scenario)
	if err != nil {
		return err
	}
	defer judge.release()
	recorder, err := newRecorder(judge, run, budget, j.seed == p.FirstSeed)
	if err != nil {
		return err
	}

	problem, metered := on.problem(), &meteredBox{BlackBox: box, noise: on.noise, rng: seed.Stream(j.seed, "noise"), progress: progress}
	problem.BlackBox = metered
	var scoring time.Duration
	began := time.Now()
	result, err := algorithms.Minimize(ctx, problem, p.contenders[j.entry].method, algorithms.Run{
		Budget: budget, Seed: j.seed, Settings: run.Settings,
		Observe: func(queries int, recommended algorithms.Point) error {
			began := time.Since(epoch)
			err := recorder.observe(queries, recommended)
			scoring += time.Since(epoch) - began
			return err
		},
	})
	if err != nil {
		return err
	}
	run.Timings = Timings{(time.Since(began) - metered.elapsed - scoring).Seconds(), metered.elapsed.Seconds(), scoring.Seconds()}
	run.Settings, run.Queries, run.Stop, run.KKTResidual = result.Settings, result.Queries, result.Stop, result.KKTResidual
	run.tell(result.Told)
	run.FailedQueries = result.FailedQueries
	recorder.finish()
	return result.Err
}

func runWarnings(run *Run) (warnings []string) {
	dualCap := cmp.Or(run.Settings.DualCap, algorithms.DefaultDualCap)
	if slices.Contains(run.Y, dualCap) {
		warnings = append(warnings, fmt.Sprintf(
			"a multiplier ended on its cap of %g: the dual step may be too large, dual-cap too small, or the constraints impossible", dualCap))
	}
	if run.Gap != nil && *run.Gap > max(1, *run.Start.Gap) {
		warnings = append(warnings, "the run ended further from the optimum than it began: the step may be too large")
	}
	if run.starved() {
		warnings = append(warnings, "the budget is too small for one iteration")
	}
	return warnings
}

// starved reports whether the budget ran out before the first iterate.
func (r *Run) starved() bool {
	return r.Stop == algorithms.StopBudget && len(r.Trace) == 1 && r.Trace[0].Queries == 0
}
