package demand

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// mostWarnings keeps a file of many columns from filling the screen.
const mostWarnings = 8

// negativeShare of its peak is the most that a meter is taken to read below zero at rest.
const negativeShare = 0.05

// largestShare is the peak beyond which a column cannot be in shares.
var largestShare = map[quantity]float64{ofLoad: 3, ofSolar: 1.5}

func (c *columns) readTracks(times []float64, statedPeaks map[quantity]float64) (tracks []track, err error) {
	var positions []int
	forAll := map[quantity]bool{}
	for _, column := range c.values {
		positions = append(append(positions, column.position), column.addends...)
		forAll[column.quantity] = forAll[column.quantity] || column.places == nil
	}
	readings, limit := c.readValues(positions, times), len(c.warnings)+mostWarnings
	for _, column := range c.values {
		r := &readings[0]
		for _, addend := range readings[1 : 1+len(column.addends)] {
			c.add(r, addend)
		}
		readings = readings[1+len(column.addends):]
		// A peak that is stated for the whole feeder says nothing of one bus.
		stated := statedPeaks[column.quantity]
		if column.places != nil && forAll[column.quantity] {
			stated = 0
		}
		if err := c.toShares(column.quantity, r, stated); err != nil {
			return nil, err
		}
		t := track{valueColumn: column, shares: r.values}
		if gaps := len(times) - len(r.rows); gaps > 0 {
			c.warnf("column %s has no value in %d of %d rows, which are interpolated", c.name(column.position), gaps, len(times))
			for _, k := range r.rows {
				t.times = append(t.times, times[k])
			}
		}
		tracks = append(tracks, t)
	}
	if more := len(c.warnings) - limit; more > 1 {
		c.warnings = c.warnings[:limit]
		c.warnf("there are %d more such warnings", more)
	}
	slices.SortStableFunc(tracks, func(a, b track) int {
		return cmp.Or(slices.Compare(a.places, b.places), cmp.Compare(a.quantity, b.quantity))
	})
	return tracks, nil
}

func (c *columns) add(sum *reading, part reading) {
	if sum.err = cmp.Or(sum.err, part.err); sum.err == nil && !slices.Equal(sum.rows, part.rows) {
		sum.err = c.Errorf("the columns %s cannot be added, as their gaps differ: choose one with solar-column", c.list([]int{sum.position, part.position}))
	}
	sum.isSum = true
	for i := 0; sum.err == nil && i < len(sum.values); i++ {
		sum.values[i] += part.values[i]
		sum.peak = max(sum.peak, sum.values[i])
	}
}

func (c *columns) toShares(q quantity, r *reading, statedPeak float64) error {
	unit, name := c.unit(r.position, valueUnits), c.name(r.position)
	if r.isSum {
		name += ", with the other parts,"
	}
	if r.isRegister {
		unit = byPeak
	}
	for _, warning := range r.warnings {
		c.warnf("column %s %s", name, warning)
	}
	switch {
	case r.err != nil:
		return r.err
	case len(r.values) == 0:
		return c.Errorf("column %s has no values", name)
	case math.IsInf(r.peak, 0):
		return c.Errorf("column %s has values beyond any number", name)
	case !(statedPeak >= 0) || math.IsInf(statedPeak, 0):
		return fmt.Errorf("%s-peak is %g: it must be positive and finite", q, statedPeak)
	case statedPeak > 0:
		unit = statedPeak
	case unit == 100 && !r.hasPercents && r.peak > 0 && r.peak <= largestShare[ofSolar]:
		c.warnf("column %s is in percent, and reaches only %g%%; give %s-peak 1 if it is in shares", name, r.peak, q)
	case unit > 0:
	case r.peak == 0 || r.hasPercents || unit == 0 && r.peak <= largestShare[q]:
		unit = 1
	default:
		unit = r.peak
		c.warnf("column %s is not in shares, so it is divided by its peak of %.10g; give %s-peak for another", name, r.peak, q)
	}
	if least := slices.Min(r.values); least < -negativeShare*max(r.peak, unit) {
		return c.errorAt(r, slices.Index(r.values, least), "%g is too far below zero for a %s whose peak is %g: leave the cell empty if it marks a gap, or change the sign", least, q, r.peak)
	}
	for k, value := range r.values {
		r.values[k] = max(0, value/unit)
	}
	return nil
}
