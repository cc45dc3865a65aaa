package algorithms

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/zogrid/zogrid/internal/seed"
)

// Stop is the reason why a run ended.
type Stop string

// The reasons for stopping.
const (
	StopBudget      Stop = "budget"      // no queries are left for another step
	StopConverged   Stop = "converged"   // the method met its own KKT tolerance
	StopFinished    Stop = "finished"    // the method stopped by itself, without that claim
	StopInterrupted Stop = "interrupted" // the context ended
	StopDiverged    Stop = "diverged"    // an iterate was not finite
	StopFailed      Stop = "failed"      // the black box or the method failed
)

// Run says how to drive a method.
type Run struct {
	Budget   int    // queries; must be positive
	Seed     uint64 // decides the start and the method's random choices
	Settings Settings
	// Start is the first x. If nil, it is drawn uniformly from the box, by the
	// seed alone: every method gets the same start.
	Start []float64
	// Observe, if set, sees the start and each recommended point. It must not
	// change or keep the point. An error from it ends the run.
	Observe func(queries int, recommended Point) error
}

// Result is how a run ended.
type Result struct {
	Point           // the last recommended
	Queries     int // as counted by the oracle
	Stop        Stop
	Err         error    // the cause of StopDiverged or StopFailed
	Settings    Settings // with the method's own choices filled in
	KKTResidual *float64 // if the method reported one

	Told          Told // what the method was told, or asked for
	FailedQueries int  // those of Queries that the method heard had failed

	Warnings []string // from the method, for its user
}

// Minimize runs a method on a problem. Its error means that the run could not
// begin; what goes wrong later is in the result.
func Minimize(ctx context.Context, problem Problem, method Method, run Run) (Result, error) {
	if err := method.Check(problem, run.Settings); err != nil {
		return Result{}, err
	}
	if problem.BlackBox == nil {
		return Result{}, errors.New("the problem has no black box")
	}
	if run.Budget <= 0 {
		return Result{}, fmt.Errorf("budget is %d: it must be positive", run.Budget)
	}
	start := Point{slices.Clone(run.Start), make([]float64, problem.Constraints)}
	if start.X == nil {
		start.X = problem.RandomPoint(seed.Stream(run.Seed, "start"))
	}
	if err := problem.CheckPoint(start.X); err != nil {
		return Result{}, fmt.Errorf("the start is refused: %w", err)
	}
	random := seed.NewGenerator(run.Seed, "method")
	o := &Oracle{
		ctx: ctx, problem: problem.shownTo(method), rng: random.Rand, normals: random.Normals, observe: run.Observe,
		limit: run.Budget, wait: problem.DelaySteps, recommended: start.clone(),
		told: method.Knows(), withheld: problem.Structure, hearsFailures: method.HearsFailures,
	}
	settings := method.Accepted(run.Settings)
	err := drive(o, method, start, &settings)
	if o.fault != nil {
		err = o.fault
	}
	result := Result{
		Point: o.recommended, Queries: o.queries, Settings: settings, KKTResidual: o.kktResidual,
		Told: o.told, FailedQueries: o.failedQueries, Warnings: o.warnings,
	}
	switch {
	case err == nil && o.converged:
		result.Stop = StopConverged
	case err == nil:
		result.Stop = StopFinished
	case errors.Is(err, ErrBudget):
		result.Stop = StopBudget
	case ctx.Err() != nil:
		result.Stop = StopInterrupted
	case errors.Is(err, errDiverged):
		result.Stop, result.Err = StopDiverged, err
	default:
		result.Stop, result.Err = StopFailed, err
	}
	return result, nil
}

func drive(o *Oracle, method Method, start Point, settings *Settings) (err error) {
	defer recoverInto(&err)
	if err := o.Recommend(start.X, nil); err != nil {
		return err
	}
	if method.Defaults != nil {
		filled, err := method.Defaults(o, *settings)
		if err != nil {
			return err
		}
		*settings = filled
	}
	if settings.Prox > 0 {
		return proximalPoint(o, method, start, *settings)
	}
	return method.Run(o, start, *settings)
}

// recoverInto keeps a fault in one user's method or black box from ending a whole experiment.
func recoverInto(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("panic: %v", cause)
	}
}

func (p Point) clone() Point { return Point{slices.Clone(p.X), slices.Clone(p.Y)} }
