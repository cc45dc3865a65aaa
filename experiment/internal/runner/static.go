package runner

import (
	"fmt"
	"math"
	"time"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment/internal/records"
)

const (
	pathPoints = 1000
	// scoredAtOnce fills the lanes of a batched power flow.
	scoredAtOnce = 16
)

// recorder scores the recommended points of a static run, in batches, and keeps a
// bounded number of them. Of several recommended at one query count only the last
// counts, so that guessing is not free.
type recorder struct {
	*judge
	run     *records.Run
	elapsed time.Duration
	// tolerant reports whether the method outlives points that have no values.
	tolerant func() bool

	queue   []*standing // the first waiting of them are not scored yet
	waiting int
	points  [][]float64
	values  []algorithms.Values
	// checkpoints, if set, picks the only points to score.
	checkpoints *thinner

	begun      bool
	latest     *standing // nil until one could be scored
	unsettled  bool      // latest is still in force
	unscored   error     // why the point in force has no values
	unscoredAt int

	samples, frames    thinner
	replayed           []*standing
	drawPath           bool
	optimalConstraints []float64 // nil unless the saddle point is exact
}

func newRecorder(j *judge, run *records.Run, problem *records.Problem, detailed bool) (*recorder, error) {
	r := &recorder{
		judge: j, run: run,
		samples:  thinner{append([]int{0}, records.Checkpoints(problem.Budget)...)},
		drawPath: detailed && len(j.Problem.Lower) == 2,
	}
	if detailed && j.replayable() {
		r.frames = thinner{append([]int{0}, records.LogSpaced(problem.Budget, replayFrames)...)}
	}
	if run.Checkpoints > 0 {
		r.checkpoints = &thinner{records.LogSpaced(problem.Budget, min(run.Checkpoints, problem.Budget))}
	}
	size := scoredAtOnce
	if problem.Scenario == records.SimulatorScenario {
		size = 1 // it gains nothing by a batch, and may be gone when the run ends
	}
	r.points, r.values = make([][]float64, size), make([]algorithms.Values, size)
	for range size {
		r.queue = append(r.queue, r.newStanding())
	}
	if j.Reference != nil {
		run.Reached = records.Unreached(run.Checkpoints > 0)
	}
	if optimum := j.Reference; optimum != nil && !optimum.Local && optimum.X != nil && len(optimum.Y) == j.Problem.Constraints {
		values := j.newValues()
		if err := j.evaluate(optimum.X, &values); err != nil {
			return nil, err
		}
		r.optimalConstraints = values.Constraints
	}
	return r, nil
}

func (r *recorder) observe(queries int, recommended algorithms.Point) error {
	wanted := r.checkpoints == nil || r.checkpoints.passes(queries)
	if r.waiting > 0 && (!wanted || r.queue[r.waiting-1].queries == queries) {
		r.waiting--
	} else if r.waiting == len(r.queue) {
		if err := r.flush(); err != nil {
			return err
		}
	}
	s := r.queue[r.waiting]
	s.queries, s.point.X, s.point.Y = queries, append(s.point.X[:0], recommended.X...), append(s.point.Y[:0], recommended.Y...)
	if r.waiting++; !r.begun || len(r.queue) == 1 && r.checkpoints == nil {
		return r.flush()
	}
	return nil
}

// flush scores the points that wait.
func (r *recorder) flush() error {
	batch := r.queue[:r.waiting]
	if r.waiting = 0; len(batch) == 0 {
		return nil
	}
	began := time.Since(epoch)
	defer func() { r.elapsed += time.Since(epoch) - began }()
	for i, s := range batch {
		r.points[i], r.values[i] = s.point.X, algorithms.Values{Constraints: s.values.Constraints}
	}
	if err := r.evaluateAll(r.points[:len(batch)], r.values[:len(batch)]); broke(err, r.values[:len(batch)]) {
		return fmt.Errorf("the point recommended after %d queries cannot be scored: %w", batch[0].queries, err)
	}
	for i, s := range batch {
		// An outside program asks to hear of failures only after its start is scored.
		if r.unscored != nil && !r.tolerant() {
			return r.unscored
		}
		s.values = r.values[i]
		batch[i] = r.accept(s)
	}
	return nil
}

// accept puts a standing in force, and returns one whose storage is free.
func (r *recorder) accept(s *standing) (free *standing) {
	if r.unsettled && s.queries > r.latest.queries {
		r.settle(s.queries)
	}
	first, failure := !r.begun, failureOf(&s.values)
	if r.begun, r.unsettled, r.unscored = true, failure == nil, nil; failure != nil {
		r.unscored, r.unscoredAt = fmt.Errorf("the point recommended after %d queries cannot be scored: %w", s.queries, failure), s.queries
		records.LeaveLevels(r.run)
		return s
	}
	if first {
		r.run.Start = r.score(r.measured(s))
	}
	if free, r.latest = r.latest, s; free == nil {
		return r.newStanding()
	}
	return free
}

// settle records the latest standing, which lasted until the given query count.
func (r *recorder) settle(until int) {
	run, latest := r.run, r.latest
	if r.Reference != nil {
		gap, slack := r.Reference.Gap(latest.values.Objective), math.Inf(1)
		if gap <= records.LoosestGap {
			slack = slackNeeded(r.Scenario, &latest.values)
		}
		for i := range run.Reached {
			records.Note(&run.Reached[i], latest.queries, gap, slack)
		}
	}
	if r.samples.passes(until) {
		run.Trace = append(run.Trace, r.sample(latest))
	}
	if r.frames.passes(until) {
		r.replayed = append(r.replayed, latest.clone())
	}
	if r.drawPath && len(run.Path) < pathPoints {
		run.Path = append(run.Path, [2]float64(latest.point.X))
	}
}

// finish returns the error of a point that could not be scored, if that fails the run.
func (r *recorder) finish() error {
	run, err := r.run, r.flush()
	if r.unscored != nil {
		if err = r.unscored; !r.tolerant() {
			run.Queries = r.unscoredAt // the run was over there, and only the batch hid it
		}
	}
	if r.latest == nil {
		return err
	}
	if r.unsettled {
		r.settle(math.MaxInt)
	}
	if r.Reference != nil {
		solved := run.Reached[len(records.Levels())-1]
		run.SolvedAt, run.StaysSolvedAt = solved.At, solved.StaysAt
	}
	final := r.measured(r.latest)
	run.X, run.Y, run.Score, run.VmPU = r.latest.point.X, r.latest.point.Y, r.score(final), r.voltages(final)
	run.BrokenConstraint = brokenConstraint(r.Scenario, final.Constraints)
	for _, s := range r.replayed {
		if values := r.measured(s); values.Measurements != nil {
			run.Frames = append(run.Frames, r.frame(r.sample(s), s.point.X, values))
		}
	}
	return err
}
