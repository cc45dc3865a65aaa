package runner

import (
	"context"
	"slices"
	"time"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment/internal/records"
	"github.com/zogrid/zogrid/scenarios"
)

const (
	seriesPeriods = 240
	heldAtOnce    = 32
)

// liveRecorder is the black box of a live run. It lies below the noise, and
// scores each point with the values of the solve that applied it.
type liveRecorder struct {
	*judge // on the run's own box
	run    *records.Run

	steps, failed, feasible int
	worst                   float64
	periods                 []tally
	period                  int
	latest                  algorithms.Values // of the last step that had a power flow

	// These are nil without a grid, and replay also on a run that is not shown in detail.
	witness scenarios.Witness
	grid    *gridLog
	replay  *worstSteps

	// A black-box method asks for no measurements, and the score needs them.
	lent []float64
}

// tally is a period that holds sums in place of means.
type tally struct {
	records.Period
	scored int
}

func newLiveRecorder(j *judge, run *records.Run, detailed bool) *liveRecorder {
	steps := j.Live.Steps
	r := &liveRecorder{judge: j, run: run, periods: make([]tally, min(steps, seriesPeriods))}
	for p := range r.periods {
		r.periods[p].First, r.periods[p].End = p*steps/len(r.periods), (p+1)*steps/len(r.periods)
	}
	if witness, tells := j.box.(scenarios.Witness); tells && j.Plant != nil && j.Plant.Grid != nil {
		witness.KeepStates()
		if r.witness, r.grid = witness, newGridLog(j, detailed); detailed && j.replayable() {
			r.replay = &worstSteps{judge: j}
		}
	}
	return r
}

func (r *liveRecorder) Evaluate(points [][]float64, values []algorithms.Values) error {
	values = values[:len(points)]
	if size := r.measurements(); size > 0 && len(values) > 0 && len(values[0].Measurements) == 0 {
		r.lent = slices.Grow(r.lent[:0], size*len(values))[:size*len(values)]
		for i := range values {
			values[i].Measurements = r.lent[i*size : (i+1)*size]
		}
		defer func() {
			for i := range values {
				values[i].Measurements = nil
			}
		}()
	}
	err := r.evaluateAll(points, values)
	if broke(err, values) {
		return err
	}
	var last *algorithms.Values
	for i := range points {
		if r.step(i, &values[i]) {
			last = &values[i]
		}
	}
	if last != nil {
		r.latest.Objective = last.Objective
		r.latest.Constraints = append(r.latest.Constraints[:0], last.Constraints...)
		r.latest.Measurements = append(r.latest.Measurements[:0], last.Measurements...)
	}
	return err
}

// step scores one point of the last batch, and reports whether it had values.
func (r *liveRecorder) step(point int, values *algorithms.Values) bool {
	if r.steps++; r.steps > r.periods[r.period].End {
		r.period++
	}
	if values.Failure != nil || !values.Finite() {
		r.failed++
		return false
	}
	t, violation := &r.periods[r.period], values.Violation()
	if t.scored++; violation > r.worst {
		r.run.BrokenConstraint = brokenConstraint(r.Scenario, values.Constraints)
	}
	t.MeanObjective, t.MeanViolation, r.worst = t.MeanObjective+values.Objective, t.MeanViolation+violation, max(r.worst, violation)
	if violation < records.NearlyFeasible {
		r.feasible++
	}
	if r.grid == nil {
		return true
	}
	state := &r.witness.States()[point]
	excess := r.grid.note(r.steps-1, values.Measurements, state, &t.Period)
	if violation > 0 {
		excess = max(excess, violation) // the total load may have a limit too
	}
	if r.replay != nil {
		r.replay.offer(records.Sample{Queries: r.steps - 1, Objective: values.Objective, Violation: violation}, excess, state.Done, values.Measurements)
	}
	return true
}

// hold applies a point for the steps that are left, and returns their number.
func (r *liveRecorder) hold(ctx context.Context, x []float64) (held int, err error) {
	points, values := slices.Repeat([][]float64{x}, heldAtOnce), make([]algorithms.Values, heldAtOnce)
	for i := range values {
		values[i] = r.newValues()
	}
	for r.steps < r.Live.Steps && ctx.Err() == nil {
		count := min(heldAtOnce, r.Live.Steps-r.steps)
		for i := range values {
			values[i].Failure = nil
		}
		if err := r.Evaluate(points[:count], values[:count]); broke(err, values[:count]) {
			return held, err
		}
		held += count
	}
	if r.steps < r.Live.Steps {
		return held, ctx.Err()
	}
	return held, nil
}

// finish holds the last recommendation of a method that stopped in good order, and sums up.
func (r *liveRecorder) finish(ctx context.Context, result algorithms.Result) (err error) {
	run, score := r.run, &records.LiveScore{}
	orderly := result.Err == nil && result.Stop != algorithms.StopInterrupted
	if orderly {
		score.HeldSteps, err = r.hold(ctx, result.X)
	}
	run.X, run.Y, run.Live = result.X, result.Y, score
	score.Steps, score.FailedSteps, score.WorstViolation = r.steps, r.failed, r.worst
	scored := float64(r.steps - r.failed)
	if scored == 0 {
		return err
	}
	run.Score, run.VmPU = r.score(r.latest), r.voltages(r.latest)
	score.FeasibleShare = float64(r.feasible) / float64(r.steps)
	score.OutsideSeconds = new(float64(r.steps-r.feasible) * r.Live.IntervalSeconds)
	if r.sumUp(score); r.grid != nil {
		r.grid.sumUp(score, r.Live.IntervalSeconds)
	}
	if r.replay != nil {
		r.replay.flush()
		run.Frames = r.replay.frames
	}
	score.MeanObjective, score.MeanViolation = score.MeanObjective/scored, score.MeanViolation/scored
	if orderly && err == nil && r.failed == 0 {
		score.PricedMean = records.IfFinite(score.MeanObjective + r.Live.Price*score.MeanViolation)
		if optimum := meanOptimum(r.Live); optimum > 0 && score.PricedMean != nil {
			score.Regret = records.IfFinite(*score.PricedMean/optimum - 1)
		}
	}
	return err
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
	judge.box = d.watched(judge.box)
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
