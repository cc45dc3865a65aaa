// Package scenarios binds devices, a network and a clock into a problem, with its
// reference optimum, its tolerances and the methods' tuned settings.
package scenarios

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms"
)

// The definition of "solved": both must hold at once.
const (
	GapTolerance = 1e-3
	// DefaultTolerance is the violation allowed to a voltage in p.u., and to any
	// constraint whose scenario sets no tolerance of its own.
	DefaultTolerance = 1e-5
	loadToleranceKW  = 0.1
)

// Scenario is one instance of a problem. It is read-only once built, and shared
// by concurrent runs.
type Scenario struct {
	// Problem gives the box and the number of constraints. Its BlackBox serves
	// all runs at once, unless Open is set.
	Problem algorithms.Problem
	// Open, if set, returns a black box for one user. One that is an [io.Closer]
	// is closed after use.
	Open func(ctx context.Context) (algorithms.BlackBox, error)

	// Reference is nil if no optimum is known. There is then no gap.
	Reference *Reference
	// Tolerances holds the violation allowed to each constraint; nil means [DefaultTolerance].
	Tolerances []float64
	// Plant is nil for a problem that is not about loads.
	Plant *Plant
	// Live is nil for a static problem. Reference is always that of the static one.
	Live *Live
	// Start is the first x of every run. If it is nil, each run draws its own.
	Start []float64

	// InstanceHash changes whenever the problem's data does, so that stored runs
	// of another instance are not mistaken for this one's.
	InstanceHash string
	Warnings     []string

	tunedAs      string // the key of its tuned settings, if it has any
	instanceSeed uint64
	unmetAdvice  string
	feeder       *feeder
	still        *plant     // behind the static problem on a grid
	moving       *plant     // behind a live problem
	link         *linkRules // nil for an ideal link
}

// Reference is the optimum that runs are scored against.
type Reference struct {
	Objective float64   `json:"objective"`
	X         []float64 `json:"x,omitempty"`
	Y         []float64 `json:"y,omitempty"` // the multipliers
	// Local marks an optimum of a nonconvex problem, certified by its KKT residual.
	Local       bool    `json:"local,omitempty"`
	KKTResidual float64 `json:"kkt_residual,omitempty"`
}

// Gap returns |objective - optimum| / |optimum|, or the plain difference if the optimum is 0.
func (r *Reference) Gap(objective float64) float64 {
	if r.Objective == 0 {
		return math.Abs(objective)
	}
	return math.Abs((objective - r.Objective) / r.Objective)
}

// NewBlackBox returns a black box for one user, who calls release when done with it.
func (s *Scenario) NewBlackBox(ctx context.Context) (box algorithms.BlackBox, release func(), err error) {
	if s.Open == nil {
		return s.Problem.BlackBox, func() {}, nil
	}
	if box, err = s.Open(ctx); err != nil {
		return nil, nil, err
	}
	return box, func() {
		if closer, ok := box.(io.Closer); ok {
			_ = closer.Close() // its answers are in, and nothing else is wanted of it
		}
	}, nil
}

// Tolerance returns the violation allowed to a constraint.
func (s *Scenario) Tolerance(constraint int) float64 {
	if s.Tolerances == nil {
		return DefaultTolerance
	}
	return s.Tolerances[constraint]
}

// Feasible reports whether every constraint is within its tolerance.
func (s *Scenario) Feasible(values algorithms.Values) bool {
	for j, value := range values.Constraints {
		if !(value <= 0) && !(value <= s.Tolerance(j)) {
			return false
		}
	}
	return true
}

// FeasibleStart returns the point that curtails everything and gives no reactive
// power, for methods that must begin inside the constraints. It checks that the point is.
func (s *Scenario) FeasibleStart(ctx context.Context) ([]float64, error) {
	if s.Plant == nil || s.Live != nil {
		return nil, errors.New("a feasible start is known only for the built-in static scenarios: a live run starts at x = 0")
	}
	x := s.everythingCurtailed()
	box, release, err := s.NewBlackBox(ctx)
	if err != nil {
		return nil, err
	}
	defer release()
	values := []algorithms.Values{{Constraints: make([]float64, s.Problem.Constraints)}}
	if err := box.Evaluate([][]float64{x}, values); err != nil {
		return nil, fmt.Errorf("no feasible start is known: with everything curtailed, %w", err)
	}
	if !s.Feasible(values[0]) {
		worst := floats.MaxIdx(values[0].Constraints)
		return nil, fmt.Errorf("no feasible start is known: with everything curtailed, the constraint %q is broken by %.3g: set vmin and vmax",
			s.Problem.Names.Constraint(worst), values[0].Constraints[worst])
	}
	return x, nil
}

func (s *Scenario) everythingCurtailed() []float64 {
	x := slices.Clone(s.Problem.Upper)
	for _, site := range s.Problem.Sites {
		x[site.Reactive] = 0
	}
	return x
}

// Solved reports whether the gap and every constraint are within tolerance.
func (s *Scenario) Solved(values algorithms.Values) bool {
	return s.Reference != nil && s.Reference.Gap(values.Objective) <= GapTolerance && s.Feasible(values)
}

// DefaultBudget is 100 queries per variable, within 20,000 and 200,000, or a live problem's steps.
func (s *Scenario) DefaultBudget() int {
	if s.Live != nil {
		return s.Live.Steps
	}
	return min(max(100*len(s.Problem.Lower), 20_000), 200_000)
}

// Validate checks a scenario that was put together by hand.
func (s *Scenario) Validate() error {
	switch {
	case s.Open == nil && s.Problem.BlackBox == nil:
		return errors.New("the scenario has no black box")
	case s.Tolerances != nil && len(s.Tolerances) != s.Problem.Constraints:
		return fmt.Errorf("the scenario has %d tolerances for %d constraints", len(s.Tolerances), s.Problem.Constraints)
	case s.Reference != nil && (math.IsNaN(s.Reference.Objective) || math.IsInf(s.Reference.Objective, 0)):
		return fmt.Errorf("the scenario's optimum is %g", s.Reference.Objective)
	case s.Reference != nil && s.Reference.X != nil && len(s.Reference.X) != len(s.Problem.Lower):
		return fmt.Errorf("the scenario's optimum has %d values for %d variables", len(s.Reference.X), len(s.Problem.Lower))
	case s.Plant != nil && (s.Problem.Structure == nil || s.Problem.Structure.Measurements != s.Plant.measurements()):
		return errors.New("a scenario with a plant needs a structure that measures the total load and each meter's voltage")
	}
	return s.Problem.Validate()
}
