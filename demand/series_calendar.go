package demand

import (
	"fmt"
	"math"
	"slices"
	"time"
)

// commonYear has no leap day. It is given to dates that have no year.
const commonYear = 2001

// onScale turns moments into rising times, as the calendar and the clocks of their writer meant them.
func (c *columns) onScale(moments []moment, scale *timeScale) ([]float64, error) {
	if c.newestFirst = runsBackwards(moments); c.newestFirst {
		slices.Reverse(moments)
	}
	if !moments[0].date.IsZero() {
		c.intoOneYear(moments)
	}
	scale.origin = moments[0]
	times := make([]float64, len(moments))
	for k, m := range moments {
		// Some meters end a day with 00:00 and mean 24:00.
		if k > 0 && !m.date.IsZero() && m.wallSeconds == 0 && m.date.Equal(moments[k-1].date) && moments[k-1].wallSeconds >= 23*hour {
			m.wallSeconds = wholeDay
		}
		times[k] = scale.seconds(m)
	}
	if scale.origin.form == asStamp {
		c.followClockChanges(moments, times, scale)
	}
	for k := 1; k < len(times); k++ {
		if times[k] <= times[k-1] {
			return nil, c.outOfOrder(moments[k], moments[k-1].line, times[k-1]-times[k])
		}
	}
	return times, nil
}

// runsBackwards allows for the few steps forwards that a change of the clocks makes.
func runsBackwards(moments []moment) bool {
	var scale timeScale
	falls, rises := 0, 0
	for k := 1; k < len(moments); k++ {
		if step := scale.seconds(moments[k]) - scale.seconds(moments[k-1]); step < 0 {
			falls++
		} else if step > 0 {
			rises++
		}
	}
	return falls >= 2 && rises <= falls/10
}

// intoOneYear serves a typical year, whose months come from different years, and dates with no year.
func (c *columns) intoOneYear(moments []moment) {
	year, isTypical, hasLeapDay := moments[0].date.Year(), false, false
	for k, m := range moments {
		hasLeapDay = hasLeapDay || m.date.Month() == time.February && m.date.Day() == 29 && m.wallSeconds > 0
		if k == 0 || m.date.Year() == moments[k-1].date.Year() {
			continue
		}
		// Apart from its year, the row follows on the last, or opens the next month.
		last := moments[k-1].date
		days := inYear(m.date, commonYear).Sub(inYear(last, commonYear)).Hours() / 24
		opensMonth := m.date.Month() == last.Month()+1 && m.date.Year() < last.Year()
		isTypical = isTypical || opensMonth || days == 1 || days == 0 && m.wallSeconds > moments[k-1].wallSeconds
	}
	if !isTypical && year != noYear {
		return
	}
	if year == noYear {
		year = commonYear
	}
	for (time.Date(year, time.December, 31, 0, 0, 0, 0, time.UTC).YearDay() == 366) != hasLeapDay {
		year++
	}
	if isTypical {
		c.warnf("its months come from different years, so they are taken as one typical year, dated %d", year)
	}
	var lastMonth time.Month
	for k, m := range moments {
		if lastMonth == time.December && m.date.Month() == time.January {
			year++
		}
		moments[k].date, lastMonth = inYear(m.date, year), m.date.Month()
	}
}

// followClockChanges serves local times without zones. The hour that repeats in autumn is an hour
// of its own, and in such a series the one that spring skips is no hole.
func (c *columns) followClockChanges(moments []moment, times []float64, scale *timeScale) {
	var rows []int
	var changes []clockChange
	repeatLine := 0
	for k := 1; k < len(times) && len(times) > 2; k++ {
		usual := times[2] - times[1]
		if k > 1 {
			usual = times[k-1] - times[k-2]
		}
		// The clocks gain or lose an hour between two rows.
		by := usual - (times[k] - times[k-1])
		if math.Abs(by) != hour || usual <= 0 || usual > hour || !isChangeover(moments[k-1]) || len(rows) > 0 && times[k]-times[rows[len(rows)-1]] < wholeDay {
			continue
		}
		if rows, changes = append(rows, k), append(changes, clockChange{times[k-1], by}); by > 0 && repeatLine == 0 {
			repeatLine = moments[k].line
		}
	}
	if len(rows) == 0 {
		return
	}
	if repeatLine == 0 {
		c.warnf("an hour is missing before line %d, and is interpolated: if the clocks went forward, add time zones", moments[rows[0]].line)
		return
	}
	c.warnf("the clocks go back at line %d, so the hour that repeats counts twice; times of day stay on the first row's clock", repeatLine)
	scale.clockChanges = changes
	shift := 0.0
	for k := range times {
		if len(rows) > 0 && k == rows[0] {
			shift, rows, changes = shift+changes[0].by, rows[1:], changes[1:]
		}
		times[k] += shift
	}
}

// isChangeover reports a Sunday's small hours in spring or autumn. Where hours are
// numbered, the change shows at the day's end, as an hour 25.
func isChangeover(m moment) bool {
	isSeason := slices.Contains([]time.Month{time.March, time.April, time.September, time.October, time.November}, m.date.Month())
	day := m.date.Weekday()
	return isSeason && (day == time.Sunday && (m.wallSeconds <= 4*hour || m.wallSeconds > wholeDay) || day == time.Saturday && m.wallSeconds >= 23*hour)
}

func (c *columns) outOfOrder(m moment, previousLine int, backSeconds float64) error {
	advice := "sort the rows by time"
	switch {
	case m.form == asClock && backSeconds > 12*hour:
		advice = "past midnight, go on with 24:00 and 25:00, or add dates"
	case m.form == asStamp && backSeconds < hour:
		advice = "sort the rows, or add time zones if the clocks changed"
	case m.form == asStamp && backSeconds > 300*wholeDay:
		advice = "check the year, or sort the rows by time"
	}
	fault := fmt.Sprintf("is before the time of line %d: %s", previousLine, advice)
	if backSeconds == 0 {
		fault = fmt.Sprintf("repeats the time of line %d: a profile has one row for each time, and a column for each series", previousLine)
	}
	for row := range c.Rows() {
		if row.Line == m.line {
			return row.Errorf(c.main(), "%.40q %s", c.timeText(row), fault)
		}
	}
	return c.Errorf("a time %s", fault)
}
