package runner

import (
	"context"
	"slices"

	"github.com/zogrid/zogrid/experiment/internal/records"
	"github.com/zogrid/zogrid/scenarios"
)

// Survey records what reports need to know of a problem: the standing of its
// optimum and, for two variables and a known structure, its landscape.
func Survey(ctx context.Context, problem *records.Problem, scenario *scenarios.Scenario) error {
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
func (j *judge) landscape() *records.Landscape {
	const side = 41
	l := &records.Landscape{Lower: [2]float64(j.Problem.Lower), Upper: [2]float64(j.Problem.Upper), Side: side}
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
