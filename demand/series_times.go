package demand

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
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
	statedUnit, previousLine := c.unit(c.time, timeUnits), 0
	for row := range c.Rows() {
		text := c.timeText(row)
		m, err := c.readMoment(row, scale, cmp.Or(statedUnit, 1))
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
	if scale.origin.form == asNumber && statedUnit == 0 {
		unit := c.guessUnit(times[0], times[1]-times[0])
		for k, number := range times {
			if times[k] = inSeconds(number, unit); k > 0 && times[k] == times[k-1] {
				return nil, nil, c.Errorf("some times are less than a millisecond apart")
			}
		}
	}
	scale.first, scale.last = times[0], times[len(times)-1]
	return times, scale, nil
}

// readMoment takes a number as so many units since the start, or since the midnight of its date.
func (c *columns) readMoment(row sheet.Row, scale *timeScale, unitSeconds float64) (m moment, err error) {
	if m, err = scale.parse(c.timeText(row)); err == nil || !sheet.IsNumber(row.Text(c.time)) {
		return m, err
	}
	number, err := row.Number(c.time)
	if err != nil || !(math.Abs(number*unitSeconds) < 1e15) {
		return m, errNotATime
	}
	if m.form = asNumber; c.date >= 0 {
		m, err = scale.parse(inISOOrder(row.Text(c.date)))
	}
	m.wallSeconds = inSeconds(number, unitSeconds)
	return m, err
}

// inSeconds rounds hours and days to milliseconds, as they are written with too few digits to give whole seconds.
func inSeconds(number, unitSeconds float64) float64 {
	if unitSeconds <= 1 {
		return number * unitSeconds
	}
	return math.Round(number*unitSeconds*1000) / 1000
}

// guessUnit returns the seconds that a number counts where the header does not say.
func (c *columns) guessUnit(first, spacing float64) float64 {
	isWhole := func(value float64) bool { return value > 0.5 && math.Abs(value-math.Round(value)) < 0.01 }
	// A spreadsheet counts days, and has reached 36,526 by the year 2000.
	isDate := first > 36_526 && first < 73_051 && spacing <= 1 && isWhole(spacing*wholeDay)
	switch {
	case first > 1e12:
		c.warnf("its times are taken as milliseconds since 1970")
		return 1e-3
	case spacing < 1 && isWhole(spacing*wholeDay) && !isWhole(spacing*1000), isDate && strings.Contains(sheet.Key(c.Names[c.time]), "date"):
		c.warnf("its times are taken as a spreadsheet's dates, which count days")
		return wholeDay
	case spacing < 1:
		c.warnf("its times are taken as seconds, %g apart: call the column hours or days if they are those", spacing)
	}
	return 1
}

func (c *columns) timeText(row sheet.Row) string {
	if c.date >= 0 {
		return inISOOrder(row.Text(c.date)) + " " + row.Text(c.time)
	}
	return inISOOrder(row.Text(c.time))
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
	dates := c.time
	if c.date >= 0 {
		dates = c.date
	}
	var doubt error
	var first []string
	for row := range c.Rows() {
		parts := timestamp().FindStringSubmatch(inISOOrder(row.Text(dates)))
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
