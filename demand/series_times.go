package demand

import (
	"iter"
	"slices"
	"time"

	"github.com/zogrid/zogrid/internal/sheet"
)

// samples yields the rows that are not left out.
func (c *columns) samples() iter.Seq[sheet.Row] {
	return func(yield func(sheet.Row) bool) {
		for row := range c.Rows() {
			if !c.leftOut[row.Line] && !yield(row) {
				return
			}
		}
	}
}

// passOver notes a row that has a label such as Total where the others have none.
func (c *columns) passOver(row sheet.Row) bool {
	for position, cell := range row.Filled() {
		if sheet.IsSummary(cell) && !sheet.IsSummary(c.firstRows[0].Text(position)) {
			if c.leftOut[row.Line] = true; len(c.leftOut) == 1 {
				c.warnf("line %d (%.40q) sums up other rows, so it and any like it are left out", row.Line, cell)
			}
			return true
		}
	}
	return false
}

// readTimes returns each sample's time on the scale, in rising order.
func (c *columns) readTimes(spacing time.Duration) (times []float64, scale *timeScale, err error) {
	if spacing > 0 || c.main() < 0 {
		scale = &timeScale{}
		times, err = c.spacedTimes(spacing)
	} else if scale, err = c.settleDates(); err == nil {
		before := len(c.warnings)
		if times, err = c.writtenTimes(scale); err != nil {
			if c.warnings = c.warnings[:before]; c.keepImports() {
				times, err = c.writtenTimes(scale)
			}
		}
	}
	if err == nil && len(times) < 2 {
		err = c.Errorf("a profile needs at least two rows")
	}
	if err != nil {
		return nil, nil, err
	}
	scale.first, scale.last = times[0], times[len(times)-1]
	return times, scale, nil
}

func (c *columns) spacedTimes(spacing time.Duration) ([]float64, error) {
	count, scale := 0, c.scaleFor(c.main())
	for row := range c.Rows() {
		// In a row with its time, or with a figure in front, such a word is a remark.
		isSample := true
		for _, cell := range row.Filled() {
			isSample = !sheet.IsSummary(cell) && (c.main() < 0 || !sheet.IsSummary(row.Text(c.main())) && row.Text(c.main()) != "")
			break
		}
		if !isSample && c.main() >= 0 {
			_, err := c.readMoment(row, scale)
			isSample = err == nil
		}
		if isSample || !c.passOver(row) {
			count++
		}
	}
	for _, perHour := range []int{1, 2, 4, 6, 12, 60} {
		if spacing == 0 && (count == 365*24*perHour || count == 366*24*perHour) {
			spacing = time.Hour / time.Duration(perHour)
			c.warnf("it has no times, and its %d rows are taken as a year, %v apart; give spacing for another", count, spacing)
		}
	}
	if spacing == 0 {
		return nil, c.Errorf("there is no column of times: state the time between rows with spacing, such as 15m, or choose a column with time-column")
	}
	times := make([]float64, count)
	for k := range times {
		times[k] = float64(k) * spacing.Seconds()
	}
	return times, nil
}

func (c *columns) writtenTimes(scale *timeScale) ([]float64, error) {
	moments := make([]moment, 0, c.Len())
	for row := range c.samples() {
		m, err := c.readMoment(row, scale)
		switch {
		case err != nil && c.passOver(row):
			continue
		case err != nil:
			return nil, row.Errorf(c.main(), "%.40q is not a time: %v", c.timeText(row), err)
		case len(moments) > 0 && m.form != moments[0].form:
			return nil, row.Errorf(c.main(), "%.40q is %s, and the first row has %s", c.timeText(row), m.form, moments[0].form)
		}
		if m.date.IsZero() && c.hasDay() && len(moments) > 0 {
			m.date = moments[len(moments)-1].date // a date may be written on its first row only
		}
		m.line = row.Line
		moments = append(moments, m)
	}
	if len(moments) < 2 {
		return nil, nil
	}
	c.countInSeconds(moments)
	return c.onScale(moments, scale)
}

// warnOfHoles names the longest stretch without rows, if it is much longer than usual.
func (c *columns) warnOfHoles(times []float64, scale *timeScale, start, end float64) {
	spacings, longest, from := make([]float64, len(times)-1), 0.0, 0.0
	for k := range spacings {
		if spacings[k] = times[k+1] - times[k]; spacings[k] > longest && times[k+1] > start && times[k] < end {
			longest, from = spacings[k], times[k]
		}
	}
	if slices.Sort(spacings); longest > 10*spacings[len(spacings)/2] {
		c.warnf("there are no rows from %s to %s, so a straight line joins them", scale.describe(from), scale.describe(from+longest))
	}
}
