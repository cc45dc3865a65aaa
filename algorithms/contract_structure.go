package algorithms

import (
	"errors"
	"fmt"
)

// Structure is what an operator knows without a model of the plant: how the
// objective and the constraints follow from x and from measurements.
//
//	φ0 = Σ Quadratic[i]·x[i]² + Linear[i]·x[i]  +  Σ Penalties
//	φj = the excess of Limits[j]
type Structure struct {
	Quadratic, Linear []float64
	Measurements      int
	Penalties         []Penalty
	Limits            []Limit
	// Regulated says that taps or capacitors move by themselves, so that measurements may jump.
	Regulated bool
	// Loadings counts the last measurements, which are the magnitudes of flows: the slope of
	// one changes its sign when the flow turns round.
	Loadings int
	// Plants, if set, says that variable i curtails plant i, and variable Plants + i is the reactive power that it injects.
	Plants int
}

// Penalty is Weight times the squared distance of a measurement from [Low, High].
type Penalty struct {
	Measurement       int
	Low, High, Weight float64
}

// Limit keeps a measurement at or below Bound, or with AtLeast, at or above it.
type Limit struct {
	Measurement int
	Bound       float64
	AtLeast     bool
}

// Sign is the derivative of the limit's excess with respect to its measurement.
func (l Limit) Sign() float64 {
	if l.AtLeast {
		return -1
	}
	return 1
}

// Excess is the signed distance of the measurement beyond [Low, High], or 0.
func (p Penalty) Excess(measurements []float64) float64 {
	value := measurements[p.Measurement]
	return value - clamp(value, p.Low, p.High)
}

// Evaluate writes the constraint values and returns the objective.
func (s *Structure) Evaluate(x, measurements, constraints []float64) (objective float64) {
	quadratic, linear := s.Quadratic[:len(x)], s.Linear[:len(x)]
	for i, value := range x {
		objective += (quadratic[i]*value + linear[i]) * value
	}
	for _, penalty := range s.Penalties {
		excess := penalty.Excess(measurements)
		objective += penalty.Weight * excess * excess
	}
	for j, limit := range s.Limits {
		constraints[j] = limit.Sign() * (measurements[limit.Measurement] - limit.Bound)
	}
	return objective
}

func (s *Structure) validate(variables, constraints int) error {
	if len(s.Quadratic) != variables || len(s.Linear) != variables || len(s.Limits) != constraints {
		return errors.New("the structure needs two cost terms per variable and one limit per constraint")
	}
	if s.Plants < 0 || 2*s.Plants > variables {
		return fmt.Errorf("the structure has %d plants, of two variables each, and there are %d variables", s.Plants, variables)
	}
	for _, p := range s.Penalties {
		if p.Measurement < 0 || p.Measurement >= s.Measurements || !(p.Weight > 0) || !(p.Low <= p.High) {
			return fmt.Errorf("the structure's penalty %+v needs a measurement that exists, a positive weight and ordered bounds", p)
		}
	}
	for _, limit := range s.Limits {
		if limit.Measurement < 0 || limit.Measurement >= s.Measurements {
			return fmt.Errorf("the structure limits measurement %d, and has %d", limit.Measurement, s.Measurements)
		}
	}
	return nil
}
