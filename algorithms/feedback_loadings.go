package algorithms

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/internal/qp"
)

// flow is a limited loading of a told model. A loading is the length of a complex flow, and its told slope h is only
// the part of a move that lies along that flow. The part across it is g·x, where g is h turned by a right angle in
// each plant's plane of active and reactive power. Near its limit the loading is therefore
//
//	w ≈ w₀ + h·x + (g·x)²/(2·limit)
//
// On h alone, a plan would use reactive power far past the point where it stops helping.
type flow struct {
	measurement int
	limit       float64
	across      []float64 // g
}

// flows are taken out of the readings, so that what a controller tracks and learns is linear, and put back for a plan.
type flows []flow

func newFlows(s *Structure, slopes [][]float64) (all flows) {
	for _, limit := range s.Limits {
		if k := limit.Measurement; k >= s.Measurements-s.Loadings && !limit.AtLeast && limit.Bound > 0 {
			across := make([]float64, len(slopes[k]))
			for i := range s.Plants {
				across[i], across[s.Plants+i] = slopes[k][s.Plants+i], -slopes[k][i]
			}
			all = append(all, flow{k, limit.Bound, across})
		}
	}
	return all
}

// straighten takes the curved part out of the readings at x.
func (all flows) straighten(measured, x []float64) {
	for _, f := range all {
		across := floats.Dot(f.across, x)
		measured[f.measurement] -= across * across / (2 * f.limit)
	}
}

// bend returns the model of a step from x, with each flow's curved part as it is at the last plan: its tangent
// joins the measurements and their slopes, and its curvature, at the flow's last price, joins the objective.
func (all flows) bend(slopes [][]float64, w, x []float64, last plan) (_ [][]float64, _ []float64, curvatures []qp.Row) {
	if len(all) == 0 || last.x == nil {
		return slopes, w, nil
	}
	slopes, w = slices.Clone(slopes), slices.Clone(w)
	for _, f := range all {
		k, planned := f.measurement, floats.Dot(f.across, last.x)
		if planned == 0 {
			continue
		}
		offset := floats.Dot(f.across, x) - planned
		if w[k] += planned * (planned/2 + offset) / f.limit; w[k] < f.limit/2 { // too far from its limit to matter
			continue
		}
		slopes[k] = floats.AddScaledTo(make([]float64, len(x)), slopes[k], planned/f.limit, f.across)
		if price := last.prices[k]; price > 0 {
			curvatures = append(curvatures, qp.Row{Slope: f.across, Offset: offset, Least: math.Inf(-1), Most: math.Inf(1), Softness: f.limit / price})
		}
	}
	return slopes, w, curvatures
}
