package report

import (
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot/plotter"

	"github.com/zogrid/zogrid/internal/estimate"
)

const bandsCaption = "Lines are medians, and bands hold the middle half of the runs."

// spread is the quartiles of some runs, along an axis.
type spread struct{ low, middle, high plotter.XYs }

// add sorts the runs' values at x.
func (s *spread) add(x float64, values []float64) {
	s.middle = append(s.middle, plotter.XY{X: x, Y: estimate.Median(values)})
	s.low = append(s.low, plotter.XY{X: x, Y: stat.Quantile(0.25, stat.Empirical, values, nil)})
	s.high = append(s.high, plotter.XY{X: x, Y: stat.Quantile(0.75, stat.Empirical, values, nil)})
}

// addSpreads draws all the bands, and then the lines over them.
func (f *Figure) addSpreads(spreads []spread, styles []style) {
	for i, s := range spreads {
		if len(s.low) > 1 && !slices.Equal(s.low, s.high) {
			outline := slices.Concat(s.low, s.high)
			slices.Reverse(outline[len(s.low):])
			f.plot.Add(&plotter.Polygon{XYs: []plotter.XYs{outline}, Color: styles[i].bandColour()})
		}
	}
	for i, s := range spreads {
		f.addLine(styles[i].label, s.middle, styles[i])
	}
}
