package runner

import (
	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/scenarios"
)

// safetyWatch counts the unsafe queries of a static run. It lies below the link
// and the noise, and so sees their true values.
type safetyWatch struct {
	algorithms.BlackBox
	scenario *scenarios.Scenario
	unsafe   int
}

func (w *safetyWatch) Evaluate(points [][]float64, values []algorithms.Values) error {
	err := w.BlackBox.Evaluate(points, values)
	if !broke(err, values[:len(points)]) {
		for i := range points {
			if values[i].Failure != nil || !w.scenario.Feasible(values[i]) {
				w.unsafe++
			}
		}
	}
	return err
}

// brokenConstraint names the one with the largest violation beyond its tolerance, if there is one.
func brokenConstraint(s *scenarios.Scenario, constraints []float64) (name string) {
	var worst float64
	for j, value := range constraints {
		if value > max(worst, s.Tolerance(j)) {
			worst, name = value, s.Problem.Names.Constraint(j)
		}
	}
	return name
}
