package runner

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment/internal/records"
	"github.com/zogrid/zogrid/scenarios"
)

// standing is a recommended point and its true values, without measurements.
type standing struct {
	queries int
	point   algorithms.Point
	values  algorithms.Values
}

func (s *standing) clone() *standing {
	copied := *s
	copied.point.X, copied.point.Y = slices.Clone(s.point.X), slices.Clone(s.point.Y)
	copied.values.Constraints = slices.Clone(s.values.Constraints)
	return &copied
}

func (r *recorder) newStanding() *standing {
	return &standing{values: algorithms.Values{Constraints: make([]float64, r.Problem.Constraints)}}
}

// measured adds the measurements, which only the few points that are shown need.
func (r *recorder) measured(s *standing) algorithms.Values {
	values := s.values
	if again := r.newValues(); r.Plant != nil && r.evaluate(s.point.X, &again) == nil {
		values.Measurements = again.Measurements
	}
	return values
}

func (r *recorder) sample(s *standing) records.Sample {
	sample := records.Sample{Queries: s.queries, Objective: s.values.Objective, Violation: s.values.Violation()}
	if r.optimalConstraints != nil {
		sample.DualityGap = s.values.Objective + floats.Dot(r.Reference.Y, s.values.Constraints) -
			(r.Reference.Objective + floats.Dot(s.point.Y, r.optimalConstraints))
		if !(math.Abs(sample.DualityGap) <= math.MaxFloat64) {
			sample.DualityGap = math.MaxFloat64 // wild multipliers must not make the run unstorable
		}
	}
	return sample
}

// slackNeeded is the largest violation, as a multiple of its constraint's tolerance.
func slackNeeded(s *scenarios.Scenario, values *algorithms.Values) (slack float64) {
	for j, value := range values.Constraints {
		if value > 0 {
			slack = max(slack, value/s.Tolerance(j))
		}
	}
	return slack
}
