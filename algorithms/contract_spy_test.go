package algorithms_test

import (
	"math"

	"github.com/zogrid/zogrid/algorithms"
)

// spy is a small plant with a known structure. It counts its queries and checks their box.
type spy struct {
	algorithms.Problem
	queries, outside int
	sabotage         func(query int, v *algorithms.Values) error
}

func newSpy(widths []float64, constraints int) *spy {
	s := &spy{Problem: algorithms.Problem{Constraints: constraints, Structure: &algorithms.Structure{Measurements: 1 + constraints}}}
	var total float64
	for i, width := range widths {
		s.Lower, s.Upper, total = append(s.Lower, -0.3*width), append(s.Upper, 0.7*width), total+width
		s.Structure.Quadratic, s.Structure.Linear = append(s.Structure.Quadratic, 1), append(s.Structure.Linear, float64(i%3))
	}
	s.Structure.Penalties = []algorithms.Penalty{{Low: 0.2 * total, High: 0.4 * total, Weight: 1}}
	for j := range constraints {
		s.Structure.Limits = append(s.Structure.Limits, algorithms.Limit{Measurement: 1 + j, Bound: 0.1 * total, AtLeast: true})
	}
	s.BlackBox, s.Sites = s, []algorithms.Site{{Reactive: len(widths) - 1, Peak: 0.1 * total}}
	s.Sensitivities = func() (rows [][]float64, _ error) {
		for k := range s.Structure.Measurements {
			rows = append(rows, make([]float64, len(widths)))
			for i := range widths {
				rows[k][i] = spySlope(k, i)
			}
		}
		return rows, nil
	}
	return s
}

func spySlope(measurement, variable int) float64 {
	return 1 + 0.2*math.Sin(float64(variable+3*measurement))
}

func (s *spy) Evaluate(points [][]float64, values []algorithms.Values) error {
	for p, x := range points {
		s.queries++
		measured := make([]float64, s.Structure.Measurements)
		for i, value := range x {
			if !(value >= s.Lower[i] && value <= s.Upper[i]) {
				s.outside++
			}
			for k := range measured {
				measured[k] += spySlope(k, i)*value - 0.01*value*value
			}
		}
		values[p].Objective = s.Structure.Evaluate(x, measured, values[p].Constraints)
		copy(values[p].Measurements, measured)
		if s.sabotage != nil {
			if err := s.sabotage(s.queries, &values[p]); err != nil {
				return err
			}
		}
	}
	return nil
}
