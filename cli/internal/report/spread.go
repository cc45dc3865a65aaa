package report

import (
	"gonum.org/v1/gonum/stat"

	"github.com/zogrid/zogrid/cli/internal/report/chart"
	"github.com/zogrid/zogrid/internal/estimate"
)

const bandsCaption = "Lines are medians, and bands hold the middle half of the runs."

// spread is the quartiles of some runs, along an axis.
type spread struct{ chart.Series }

func newSpread(s style) *spread { return &spread{chart.Series{Label: s.label, Look: s.look}} }

// add sorts the runs' values at x.
func (s *spread) add(x float64, values []float64) {
	s.Points = append(s.Points, point{X: x, Y: estimate.Median(values)})
	s.Low = append(s.Low, stat.Quantile(0.25, stat.Empirical, values, nil))
	s.High = append(s.High, stat.Quantile(0.75, stat.Empirical, values, nil))
}

// addSpread leaves out a method that has no points.
func (f *Figure) addSpread(s *spread) {
	if len(s.Points) > 0 {
		f.Add(s.Series)
	}
}
