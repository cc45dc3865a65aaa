package demand

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/internal/sheet"
)

// countInSeconds gives times that are numbers their unit.
func (c *columns) countInSeconds(moments []moment) {
	switch moments[0].form {
	case asNumber:
		unit := c.unit(c.time, timeUnits)
		if unit == 0 {
			unit = c.guessUnit(min(moments[0].wallSeconds, moments[len(moments)-1].wallSeconds), math.Abs(moments[1].wallSeconds-moments[0].wallSeconds))
		}
		for k := range moments {
			moments[k].wallSeconds = inSeconds(moments[k].wallSeconds, unit)
		}
	case asDatedNumber:
		inDay := c.timeOfDay(moments)
		for k := range moments {
			moments[k].form, moments[k].wallSeconds = asStamp, inDay(moments[k].wallSeconds)
		}
		dropDatesOfARunningCount(moments)
	}
	if c.minute >= 0 && c.hoursFromOne {
		for k := range moments {
			moments[k].wallSeconds -= hour
		}
	}
}

// timeOfDay returns what turns the number beside a date into seconds.
func (c *columns) timeOfDay(moments []moment) func(float64) float64 {
	least, most, likeClock := math.Inf(1), 0.0, true
	for _, m := range moments {
		least, most, likeClock = min(least, m.wallSeconds), max(most, m.wallSeconds), likeClock && math.Mod(m.wallSeconds, 100) < 60 && m.wallSeconds <= 2400
	}
	unit, manyDays := c.unit(c.time, timeUnits), !moments[0].date.Equal(moments[len(moments)-1].date)
	switch step := math.Abs(moments[1].wallSeconds - moments[0].wallSeconds); {
	case unit == 0 && periodHeader().MatchString(c.bareKey(c.time)):
		unit = 5 * 60
		for _, perDay := range []float64{144, 96, 48, 24} {
			if most <= perDay*25/24 {
				unit = wholeDay / perDay
			}
		}
		c.warnf("column %s is taken to count periods of %g minutes", c.name(c.time), unit/60)
		return func(number float64) float64 { return (number - min(least, 1)) * unit }
	case likeClock && most >= 100 && (unit == 0 || unit == hour && (step >= 5 || most == 2400)):
		c.warnf("the numbers in column %s are taken as hours and minutes, so that 130 is 01:30", c.name(c.time))
		return func(number float64) float64 { return math.Floor(number/100)*hour + math.Mod(number, 100)*60 }
	case unit != 0:
	case hourHeader().MatchString(c.bareKey(c.time)):
		unit = hour
	case most <= 1 && step < 1:
		unit = wholeDay
	case most <= 25 && (manyDays || most >= 23):
		unit = hour
		c.warnf("the numbers in column %s are taken as hours", c.name(c.time))
	case most <= 1440 && manyDays:
		unit = 60
		c.warnf("the numbers in column %s are taken as minutes", c.name(c.time))
	}
	return func(number float64) float64 { return inSeconds(number, cmp.Or(unit, 1)) }
}

// dropDatesOfARunningCount serves a column such as the hour of the year, which does not start again each day.
func dropDatesOfARunningCount(moments []moment) {
	first := moments[0]
	if moments[len(moments)-1].wallSeconds > wholeDay && slices.IsSortedFunc(moments, func(a, b moment) int { return cmp.Compare(a.wallSeconds, b.wallSeconds) }) {
		for k := range moments {
			moments[k].date, moments[k].wallSeconds = first.date, moments[k].wallSeconds-wholeDay*math.Floor(first.wallSeconds/wholeDay)
		}
	}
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
