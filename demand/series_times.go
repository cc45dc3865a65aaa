package demand

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/zogrid/zogrid/internal/sheet"
)

// readTimes returns each row's time on the scale.
func (c *columns) readTimes(spacing time.Duration) ([]float64, *timeScale, error) {
	times, scale := make([]float64, 0, c.Len()), &timeScale{}
	if c.Len() < 2 {
		return nil, nil, c.Errorf("a profile needs at least two rows")
	}
	if spacing > 0 {
		for k := range c.Len() {
			times = append(times, float64(k)*spacing.Seconds())
		}
		scale.last = times[len(times)-1]
		return times, scale, nil
	}
	if err := c.settleDateOrder(scale); err != nil {
		return nil, nil, err
	}
	perUnit, previousLine := c.secondsPerUnit(), 0
	for row := range c.Rows() {
		text := c.timeText(row)
		m, err := scale.parse(text)
		if err != nil && sheet.IsNumber(text) {
			var number float64
			if number, err = row.Number(c.time); err != nil {
				return nil, nil, err
			}
			m = moment{form: asNumber, wallSeconds: number * perUnit}
		}
		if err == nil && !(math.Abs(m.wallSeconds) < 1e15) {
			err = errNotATime
		}
		if err != nil {
			return nil, nil, row.Errorf(c.time, "%.40q is not a time: %v", text, err)
		}
		if len(times) == 0 {
			scale.origin = m
		}
		seconds := scale.seconds(m)
		switch {
		case m.form != scale.origin.form:
			return nil, nil, row.Errorf(c.time, "%.40q is %s, and the first row has %s", text, m.form, scale.origin.form)
		case len(times) > 0 && seconds <= times[len(times)-1]:
			return nil, nil, row.Errorf(c.time, "%.40q %s", text, outOfOrder(m.form, times[len(times)-1]-seconds, previousLine))
		}
		times, previousLine = append(times, seconds), row.Line
	}
	if scale.origin.form == asNumber && countsDays(times[1]-times[0]) {
		c.warnf("its times are taken as a spreadsheet's dates, which count days")
		for k, days := range times {
			times[k] = math.Round(days*wholeDay*1000) / 1000
		}
	}
	scale.first, scale.last = times[0], times[len(times)-1]
	return times, scale, nil
}

// countsDays reports a spacing that is an odd fraction of a second, but whole seconds as a fraction of a day.
func countsDays(spacing float64) bool {
	isWhole := func(value float64) bool { return value > 0.5 && math.Abs(value-math.Round(value)) < 0.01 }
	return spacing < 1 && isWhole(spacing*wholeDay) && !isWhole(spacing*1000)
}

func (c *columns) timeText(row sheet.Row) string {
	if c.date >= 0 {
		return withMonthNumber(row.Text(c.date)) + " " + row.Text(c.time)
	}
	return withMonthNumber(row.Text(c.time))
}

func outOfOrder(form timeForm, backSeconds float64, previousLine int) string {
	switch {
	case backSeconds == 0:
		return fmt.Sprintf("repeats the time of line %d", previousLine)
	case form == asClock && backSeconds > 12*hour:
		return fmt.Sprintf("is before the time of line %d: past midnight, go on with 24:00 and 25:00, or add dates", previousLine)
	case form == asStamp && backSeconds < hour:
		return fmt.Sprintf("is before the time of line %d: sort the rows, or add time zones if the clocks changed", previousLine)
	}
	return fmt.Sprintf("is before the time of line %d: sort the rows by time", previousLine)
}

// settleDateOrder looks for a day beyond 12. Within one day, the order makes no difference.
func (c *columns) settleDateOrder(scale *timeScale) error {
	var doubt error
	var first []string
	for row := range c.Rows() {
		parts := timestamp.FindStringSubmatch(c.timeText(row))
		switch {
		case parts == nil || len(parts[1]) == 4 || parts[2] == "." || whole(parts[3]) > 12:
			return nil
		case whole(parts[1]) > 12:
			scale.dayFirst = true
			return nil
		case first == nil:
			first = parts[1:5]
		case doubt == nil && !slices.Equal(first, parts[1:5]):
			doubt = row.Errorf(c.time, "in %.40q, the day or the month could come first: write dates as 2024-06-01", parts[0])
		}
	}
	return doubt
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
