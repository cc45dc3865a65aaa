package algorithms

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
)

// ErrBudget is the oracle's answer to queries beyond the budget. A method
// returns it, and the run ends normally.
var ErrBudget = errors.New("the query budget is spent")

var errDiverged = errors.New("the method diverged")

// Oracle is all that a method sees of a run. It is not safe for concurrent use.
// After any error but [ErrBudget], every later call returns that error.
type Oracle struct {
	ctx     context.Context
	problem Problem
	rng     *rand.Rand
	normals func(values []float64) // draws them from rng, in bulk
	observe func(queries int, recommended Point) error

	queries, limit int
	wait, waited   int // steps: after each batch, and so far
	recommended    Point
	kktResidual    *float64
	converged      bool
	fault          error
	proximal       *proximalTerm
	dualWeights    []float64 // measured for [Settings.Balance]

	told          Told
	withheld      *Structure // for AskStructure
	hearsFailures bool
	failedQueries int
	warnings      []string
}

// Context ends when the run is interrupted.
func (o *Oracle) Context() context.Context { return o.ctx }

// Rand is the run's seeded generator. A method that takes all its randomness
// from it is reproducible.
func (o *Oracle) Rand() *rand.Rand { return o.rng }

// Bounds returns a copy of the box.
func (o *Oracle) Bounds() (lower, upper []float64) {
	return slices.Clone(o.problem.Lower), slices.Clone(o.problem.Upper)
}

// Constraints returns the number of constraints.
func (o *Oracle) Constraints() int { return o.problem.Constraints }

// Noise returns the standard deviation of the noise on each value, or 0.
func (o *Oracle) Noise() float64 { return o.problem.Noise }

// Structure returns the problem's structure to a grey-box method, and nil to any other.
func (o *Oracle) Structure() *Structure { return o.problem.Structure }

// Remaining returns the number of queries left. Under a delay that is the size of
// the largest batch that still fits, as each batch also spends its wait.
func (o *Oracle) Remaining() int { return max(0, o.limit-o.spent()-o.wait) }

// spent is the part of the budget that is gone.
func (o *Oracle) spent() int { return o.queries + o.waited }

// Project moves x to the nearest point of the box.
func (o *Oracle) Project(x []float64) {
	for i, value := range x {
		x[i] = clamp(value, o.problem.Lower[i], o.problem.Upper[i])
	}
}

// Recommend makes x the method's present answer, to be scored by someone else.
// It costs no query. The multipliers y may be nil.
func (o *Oracle) Recommend(x, y []float64) error {
	if err := o.alive(); err != nil {
		return err
	}
	if err := o.problem.CheckPoint(x); err != nil {
		return o.fail(fmt.Errorf("the recommended point is refused: %w", err))
	}
	if len(y) != 0 && len(y) != o.problem.Constraints {
		return o.fail(fmt.Errorf("%d multipliers were recommended for %d constraints", len(y), o.problem.Constraints))
	}
	if !allFinite(y) {
		return o.fail(fmt.Errorf("a multiplier is not finite: %w", errDiverged))
	}
	return o.recommend(x, y)
}

// recommend is Recommend for a point that is known to be sound.
func (o *Oracle) recommend(x, y []float64) error {
	if err := o.alive(); err != nil {
		return err
	}
	copy(o.recommended.X, x)
	clear(o.recommended.Y)
	copy(o.recommended.Y, y)
	if o.observe != nil {
		o.fault = o.observe(o.queries, o.recommended)
	}
	return o.fault
}

// ReportKKT records the method's own estimate of its distance from a KKT point,
// and whether it is content with that.
func (o *Oracle) ReportKKT(residual float64, converged bool) {
	if finite(residual) {
		o.kktResidual, o.converged = &residual, converged
	}
}

// warn tells the user something about this run, through [Result.Warnings]. A text is kept once.
func (o *Oracle) warn(text string) {
	if !slices.Contains(o.warnings, text) {
		o.warnings = append(o.warnings, text)
	}
}

func (o *Oracle) alive() error {
	if o.fault == nil {
		o.fault = o.ctx.Err()
	}
	return o.fault
}

func (o *Oracle) fail(err error) error {
	o.fault = err
	return err
}

func (o *Oracle) width(i int) float64 { return o.problem.Upper[i] - o.problem.Lower[i] }
