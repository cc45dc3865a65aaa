package experiment

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms"
)

const (
	traceSamples   = 200
	replayFrames   = 60
	pathPoints     = 1000
	mostFrameBuses = 2500
)

// Checkpoints returns the query counts at which a trace is exact: the last sample
// at or before one is the point that was recommended then.
func Checkpoints(budget int) []int { return logSpaced(budget, traceSamples) }

// logSpaced returns at most count whole numbers from 1 to the budget.
func logSpaced(budget, count int) []int {
	points := make([]int, count)
	for i := range count - 1 {
		points[i] = int(math.Round(math.Pow(float64(budget), float64(i)/float64(count-1))))
	}
	points[count-1] = budget
	return slices.Compact(points)
}

// thinner picks the standing that is in force at each checkpoint.
type thinner struct{ ahead []int }

// passes reports whether a standing that lasts until the given count covers a checkpoint.
func (t *thinner) passes(until int) (passed bool) {
	for len(t.ahead) > 0 && t.ahead[0] < until {
		t.ahead, passed = t.ahead[1:], true
	}
	return passed
}

// standing is a recommended point and its true values.
type standing struct {
	queries int
	point   algorithms.Point
	values  algorithms.Values
}

// recorder scores every recommended point, and keeps a bounded number of them.
// Of several recommended at one query count only the last counts, so that
// guessing is not free.
type recorder struct {
	*judge
	run *Run

	latest, next       standing
	scored             bool
	samples, frames    thinner
	drawPath, replay   bool
	optimalConstraints []float64 // nil unless the saddle point is exact
}

func newRecorder(j *judge, run *Run, budget int, detailed bool) (*recorder, error) {
	r := &recorder{
		judge: j, run: run,
		latest: standing{values: j.newValues()}, next: standing{values: j.newValues()},
		samples:  thinner{append([]int{0}, Checkpoints(budget)...)},
		frames:   thinner{append([]int{0}, logSpaced(budget, replayFrames)...)},
		drawPath: detailed && len(j.Problem.Lower) == 2,
		replay:   detailed && j.Plant != nil && j.Plant.Grid != nil && len(j.Plant.Grid.BusIDs) <= mostFrameBuses,
	}
	if j.Reference != nil {
		run.Reached = unreached(false)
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
	if err := r.evaluate(recommended.X, &r.next.values); err != nil {
		return fmt.Errorf("the point recommended after %d queries cannot be scored: %w", queries, err)
	}
	if !r.scored {
		r.run.Start, r.scored = r.score(r.next.values), true
	} else if queries > r.latest.queries {
		r.settle(queries)
	}
	r.next.queries = queries
	r.next.point.X, r.next.point.Y = append(r.next.point.X[:0], recommended.X...), append(r.next.point.Y[:0], recommended.Y...)
	r.latest, r.next = r.next, r.latest
	return nil
}

// settle records the latest standing, which lasted until the given query count.
func (r *recorder) settle(until int) {
	run, latest := r.run, &r.latest
	if r.Reference != nil {
		gap, slack := r.Reference.Gap(latest.values.Objective), slackNeeded(r.Scenario, &latest.values)
		for i := range run.Reached {
			run.Reached[i].note(latest.queries, gap, slack)
		}
	}
	if r.samples.passes(until) {
		run.Trace = append(run.Trace, r.sample())
	}
	if r.replay && r.frames.passes(until) {
		run.Frames = append(run.Frames, r.frame())
	}
	if r.drawPath && len(run.Path) < pathPoints {
		run.Path = append(run.Path, [2]float64(latest.point.X))
	}
}

func (r *recorder) finish() {
	if !r.scored {
		return
	}
	r.settle(math.MaxInt)
	if r.Reference != nil {
		solved := r.run.Reached[len(levels)-1]
		r.run.SolvedAt, r.run.StaysSolvedAt = solved.At, solved.StaysAt
	}
	r.run.X, r.run.Y = r.latest.point.X, r.latest.point.Y
	r.run.Score, r.run.VmPU = r.score(r.latest.values), r.voltages(r.latest.values)
}

func (r *recorder) sample() Sample {
	values := r.latest.values
	sample := Sample{Queries: r.latest.queries, Objective: values.Objective, Violation: values.Violation()}
	if r.optimalConstraints != nil {
		sample.DualityGap = values.Objective + floats.Dot(r.Reference.Y, values.Constraints) -
			(r.Reference.Objective + floats.Dot(r.latest.point.Y, r.optimalConstraints))
		if !(math.Abs(sample.DualityGap) <= math.MaxFloat64) {
			sample.DualityGap = math.MaxFloat64 // wild multipliers must not make the run unstorable
		}
	}
	return sample
}

func (r *recorder) frame() Frame {
	round := func(value, perUnit float64) float64 { return math.Round(value*perUnit) / perUnit }
	g := r.Plant.Grid
	frame := Frame{Sample: r.sample(), CurtailedKW: make([]float64, len(g.BusIDs)), CurtailedKVAr: make([]float64, len(g.BusIDs))}
	for _, vmPU := range r.voltages(r.latest.values) {
		frame.VmPU = append(frame.VmPU, round(vmPU, 1e5))
	}
	for i, bus := range g.LoadBuses {
		curtailed := frame.CurtailedKVAr
		if i < g.ActiveLoads {
			curtailed = frame.CurtailedKW
		}
		curtailed[bus] = round(r.latest.point.X[i]*r.Plant.KWPerUnit, 1e3)
	}
	return frame
}
