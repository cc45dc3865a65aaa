package demand

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/internal/sheet"
)

// reading is a column's values, without its gaps, so that memory follows the cells that are filled.
type reading struct {
	position    int
	rows        []int // of each value, among the samples
	values      []float64
	peak        float64
	hasPercents bool // its cells have % signs
	isRegister  bool // its values are the rises of a running total
	isSum       bool // of several columns
	warnings    []string
	err         error
}

// readValues reads columns in one pass. A fault is kept with its column, which may go unused.
func (c *columns) readValues(positions []int, times []float64) []reading {
	readings := make([]reading, len(positions))
	byPosition := make([][]*reading, len(c.Names))
	inPercent := make([]bool, len(c.Names))
	for i, position := range positions {
		readings[i].position, byPosition[position] = position, append(byPosition[position], &readings[i])
		inPercent[position] = c.unit(position, valueUnits) == 100
	}
	k := 0
	for row := range c.samples() {
		for position, cell := range row.Filled() {
			if position >= len(byPosition) {
				break
			}
			for _, r := range byPosition[position] {
				if r.err != nil || sheet.IsGap(cell) {
					continue
				}
				read := row.Number
				if inPercent[position] {
					read = row.Percentage
				}
				var value float64
				value, r.err = read(position)
				r.rows, r.values, r.hasPercents = append(r.rows, k), append(r.values, value), r.hasPercents || strings.HasSuffix(cell, "%")
			}
		}
		k++
	}
	for i := range readings {
		if r := &readings[i]; r.err == nil && len(r.values) > 0 {
			c.tidy(r, times)
		}
	}
	return readings
}

func (c *columns) tidy(r *reading, times []float64) {
	if c.newestFirst {
		slices.Reverse(r.rows)
		slices.Reverse(r.values)
		for i := range r.rows {
			r.rows[i] = len(times) - 1 - r.rows[i]
		}
	}
	r.dropMarksOfGaps()
	r.err = cmp.Or(c.checkForTotal(r), c.differenceRegister(r, times))
	r.peak = max(0, slices.Max(r.values))
}

// dropMarksOfGaps knows the figures that weather files write for a missing value, such as -999 and 9999.
func (r *reading) dropMarksOfGaps() {
	isMark := func(value float64) bool {
		return slices.Contains([]float64{-999, -999.9, -7999, -9900, -9999, -9999.9, -99999, 9999, 9999.9, 99999, 999999}, value)
	}
	count, largest := 0, 0.0
	for _, value := range r.values {
		if !isMark(value) {
			count, largest = count+1, max(largest, value)
		}
	}
	if count < 2 {
		return
	}
	kept := 0
	for i, value := range r.values {
		if !isMark(value) || value > 0 && value < 3*largest {
			r.rows[kept], r.values[kept], kept = r.rows[i], value, kept+1
		}
	}
	r.rows, r.values = r.rows[:kept], r.values[:kept]
}

// checkForTotal refuses a last value that is the sum of the others, in a row that has neither a label nor a time.
func (c *columns) checkForTotal(r *reading) error {
	const fewest = 5
	last, sum, largest := len(r.values)-1, 0.0, 0.0
	for _, value := range r.values[:last] {
		sum, largest = sum+value, max(largest, value)
	}
	if last >= fewest && c.lastRow.Text(c.main()) == "" && sum > 2*largest && math.Abs(r.values[last]-sum) < 1e-3*sum {
		return c.errorAt(r, last, "%g is the sum of the values above it: remove the row, or label it Total", r.values[last])
	}
	return nil
}

// errorAt names the cell of one of a reading's values.
func (c *columns) errorAt(r *reading, i int, format string, args ...any) error {
	left := r.rows[i]
	if c.newestFirst {
		left = c.Len() - len(c.leftOut) - 1 - left
	}
	for row := range c.samples() {
		if left--; left < 0 {
			return row.Errorf(r.position, format, args...)
		}
	}
	return c.Errorf(format, args...)
}
