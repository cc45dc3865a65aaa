package scenarios

import (
	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/internal/lanes"
)

// laneTerms is a problem's structure in lanes: it carries points into a batch's rows of powers, and its results out.
type laneTerms struct {
	inputs                    *lanes.Inputs
	penalties                 *lanes.Penalties
	constraints, measurements *lanes.Outputs

	objectives lanes.Floats
	slices     [lanes.MostLanes][]float64
}

// newLaneTerms adds the costs to the inputs. A measurement is the positive gain times the row of the results that find names.
func newLaneTerms(s *algorithms.Structure, inputs []lanes.Input, powers, results []float64, find func(measurement int) (row int, gain float64)) laneTerms {
	for i := range inputs {
		inputs[i].Quadratic, inputs[i].Linear = s.Quadratic[i], s.Linear[i]
	}
	penalties, limits, copies := make([]lanes.Penalty, len(s.Penalties)), make([]lanes.Output, len(s.Limits)), make([]lanes.Output, s.Measurements)
	for i, penalty := range s.Penalties {
		row, gain := find(penalty.Measurement)
		penalties[i] = lanes.Penalty{Low: penalty.Low / gain, High: penalty.High / gain, Weight: penalty.Weight * gain * gain, Row: row}
	}
	for j, limit := range s.Limits {
		row, gain := find(limit.Measurement)
		limits[j] = lanes.Output{Base: limit.Bound / gain, Gain: limit.Sign() * gain, Row: row}
	}
	for k := range copies {
		copies[k].Row, copies[k].Gain = find(k)
	}
	kernel := lanes.Chosen()
	return laneTerms{
		inputs: kernel.NewInputs(inputs, powers), penalties: kernel.NewPenalties(penalties, results),
		constraints: kernel.NewOutputs(limits, results), measurements: kernel.NewOutputs(copies, results),
	}
}

// answer writes the values of the points that were gathered and solved.
func (t *laneTerms) answer(values []algorithms.Values) {
	t.penalties.AddTo(&t.objectives)
	slices := t.slices[:len(values)]
	for lane := range values {
		values[lane].Objective, slices[lane] = t.objectives[lane], values[lane].Constraints
	}
	t.constraints.Scatter(slices)
	for lane := range values {
		slices[lane] = values[lane].Measurements
	}
	t.measurements.Scatter(slices)
}
