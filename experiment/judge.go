package experiment

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/scenarios"
)

// judge evaluates points on a black box of its own, so that scoring is not
// counted, has no noise, and cannot disturb what the method sees.
type judge struct {
	*scenarios.Scenario
	box     algorithms.BlackBox
	release func()
	point   [1][]float64
	values  [1]algorithms.Values
}

func newJudge(ctx context.Context, scenario *scenarios.Scenario) (*judge, error) {
	box, release, err := scenario.NewBlackBox(ctx)
	return &judge{Scenario: scenario, box: box, release: release}, err
}

func (j *judge) newValues() algorithms.Values {
	values := algorithms.Values{Constraints: make([]float64, j.Problem.Constraints)}
	if j.Problem.Structure != nil {
		values.Measurements = make([]float64, j.Problem.Structure.Measurements)
	}
	return values
}

func (j *judge) evaluate(x []float64, into *algorithms.Values) error {
	j.point[0], j.values[0] = x, *into
	if err := j.box.Evaluate(j.point[:], j.values[:]); err != nil {
		return err
	}
	if *into = j.values[0]; !into.Finite() {
		return errors.New("the black box returned NaN or infinity")
	}
	return nil
}

// voltages returns nil for a problem that is not on a grid.
func (j *judge) voltages(values algorithms.Values) []float64 {
	if j.Plant == nil || j.Plant.Grid == nil {
		return nil
	}
	return values.Measurements[1:]
}

func (j *judge) score(values algorithms.Values) Score {
	score := Score{Objective: new(values.Objective), Violation: new(values.Violation())}
	if j.Reference != nil {
		score.Gap = new(min(j.Reference.Gap(values.Objective), math.MaxFloat64))
	}
	if j.Plant != nil {
		score.TotalKW = new(values.Measurements[0] * j.Plant.KWPerUnit)
	}
	for bus, vmPU := range j.voltages(values) {
		if (score.LowestVmPU == nil || vmPU < *score.LowestVmPU) && !slices.Contains(j.Plant.Grid.Isolated, bus) {
			score.LowestVmPU, score.LowestBusID = new(vmPU), j.Plant.Grid.BusIDs[bus]
		}
	}
	return score
}

// survey records what reports need to know of a problem: the standing of its
// optimum and, for two variables and a known structure, its landscape.
func survey(ctx context.Context, problem *Problem, scenario *scenarios.Scenario) error {
	hasOptimum := scenario.Reference != nil && scenario.Reference.X != nil
	drawable := problem.Variables == 2 && scenario.Problem.Structure != nil
	if !hasOptimum && !drawable {
		return nil
	}
	j, err := newJudge(ctx, scenario)
	if err != nil {
		return err
	}
	defer j.release()
	if hasOptimum {
		values := j.newValues()
		if err := j.evaluate(scenario.Reference.X, &values); err != nil {
			return err
		}
		problem.ReferenceScore = new(j.score(values))
		problem.ReferenceScore.Gap = new(0.0)
	}
	if drawable {
		problem.Landscape = j.landscape()
	}
	return nil
}

// landscape returns nil if the black box fails anywhere in the box.
func (j *judge) landscape() *Landscape {
	const side = 41
	l := &Landscape{Lower: [2]float64(j.Problem.Lower), Upper: [2]float64(j.Problem.Upper), Side: side}
	values := j.newValues()
	for cell := range side * side {
		x := make([]float64, 2)
		for i, index := range [2]int{cell % side, cell / side} {
			x[i] = min(l.Lower[i]+(l.Upper[i]-l.Lower[i])*float64(index)/(side-1), l.Upper[i])
		}
		if j.evaluate(x, &values) != nil {
			return nil
		}
		l.Objective = append(l.Objective, values.Objective)
		if len(values.Constraints) > 0 {
			l.Constraint = append(l.Constraint, slices.Max(values.Constraints))
		}
	}
	return l
}
