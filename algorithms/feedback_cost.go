package algorithms

import (
	"math"
	"slices"

	"github.com/zogrid/zogrid/algorithms/internal/regress"
)

// mostCoupled is the most measurements on which a [costModel] lets the objective depend.
const mostCoupled = 3

// commonSize is how much larger the part that all variables share is expected to be than each one's own.
const commonSize = 3.0

// costModel learns the costs of a [Structure] from the objective at every step. It fits a parabola in each
// variable, and one that all variables share, which noise lets it learn first. Where the measurements are
// few it fits one in each of those too: a penalty, which drifts with the plant and couples the variables.
type costModel struct {
	structure *Structure
	series    *regress.Series
	inputs    []costInput // the variables, then the coupled measurements
	doubts    []float64   // the deviation of the objective's slope, by variable
}

// costInput gives the features u and u², with u = (input − origin)/unit.
type costInput struct {
	origin, unit float64
	// These are the weights of u and u² in the two features that come last, and are shared.
	linear, quadratic float64
}

func newCostModel(o *Oracle, structure *Structure, opening []visited, read func(Values) []float64) *costModel {
	c := &costModel{structure: structure, doubts: make([]float64, len(opening[0].x))}
	for i, origin := range opening[0].x {
		size := o.width(i) / o.typicalWidth()
		input := costInput{origin, 1 / reciprocal(o.width(i)), commonSize * size, commonSize * size * size}
		if o.problem.Lower[i] < 0 { // it can go either way, so it shares no slope
			input.linear = 0
		}
		c.inputs = append(c.inputs, input)
	}
	if structure.Measurements <= mostCoupled {
		for k, first := range read(opening[0].Values) {
			var swing float64
			for _, v := range opening {
				swing = max(swing, math.Abs(read(v.Values)[k]-first))
			}
			c.inputs = append(c.inputs, costInput{unit: 1 / reciprocal(1.5*swing/openingShare)}) // about its range over the box
		}
	}
	c.series = regress.NewSeries(2*len(c.inputs)+2, o.Noise())
	for _, v := range opening {
		c.observe(v.x, read(v.Values), v.Objective)
	}
	return c
}

// doubt is 0 where there is no model because the costs are told.
func (c *costModel) doubt(variable int) float64 {
	if c == nil {
		return 0
	}
	return c.doubts[variable]
}

// observe takes in one step, and rewrites the structure's costs if the fit has changed.
func (c *costModel) observe(x, measured []float64, objective float64) {
	values, shared := slices.Concat(x, measured[:len(c.inputs)-len(x)]), 2*len(c.inputs)
	features := make([]float64, shared+2)
	for i, input := range c.inputs {
		u := (values[i] - input.origin) / input.unit
		features[2*i], features[2*i+1] = u, u*u
		features[shared] += input.linear * u
		features[shared+1] += input.quadratic * u * u
	}
	if !c.series.Add(features, objective) {
		return
	}
	s, fit := c.structure, c.series
	s.Penalties = s.Penalties[:0]
	for i, input := range c.inputs {
		u := features[2*i]
		slopeTerms := []regress.Term{{Index: 2 * i, Value: 1}, {Index: 2*i + 1, Value: 2 * u}, {Index: shared, Value: input.linear}, {Index: shared + 1, Value: 2 * u * input.quadratic}}
		curveTerms := []regress.Term{{Index: 2*i + 1, Value: 1}, {Index: shared + 1, Value: input.quadratic}}
		slope := regress.Dot(fit.Slopes, slopeTerms) / input.unit
		// A curvature that is in doubt counts as large, which keeps the steps short.
		curvature := max(regress.Dot(fit.Slopes, curveTerms), fit.Deviation(curveTerms), 1e-6*fit.Scale()) / (input.unit * input.unit)
		if i < len(x) {
			s.Quadratic[i], s.Linear[i], c.doubts[i] = curvature, slope-2*curvature*values[i], fit.Deviation(slopeTerms)/input.unit
		} else {
			vertex := values[i] - slope/(2*curvature)
			s.Penalties = append(s.Penalties, Penalty{Measurement: i - len(x), Low: vertex, High: vertex, Weight: curvature})
		}
	}
}
