package demand

import (
	"fmt"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/internal/lazy"
	"github.com/zogrid/zogrid/internal/sheet"
)

// timeColumns are the positions of a time's parts, each -1 if there is none. The
// time is a timestamp, a clock time or a number; minutes and seconds make it the hour.
type timeColumns struct{ date, year, month, day, time, minute, second int }

func (t timeColumns) positions() []int {
	return slices.DeleteFunc([]int{t.date, t.year, t.month, t.day, t.time, t.minute, t.second}, func(position int) bool { return position < 0 })
}

func (t timeColumns) hasDay() bool { return t.date >= 0 || t.day >= 0 }

// main is the column that messages name.
func (t timeColumns) main() int {
	if t.time >= 0 {
		return t.time
	}
	return max(t.date, t.day)
}

// These match a name as by [sheet.Key].
var (
	timeHeader   = lazy.Regexp(`^(?:t|time|timestamp|datetime|timeofday|clock|elapsed)?(?:|s|secs?|seconds?|ms|mins?|minutes?|h|hrs?|hours?|hourending|hourofday)$`)
	notATime     = lazy.Regexp(`zone|^timer|offset|series$`)
	dateHeader   = lazy.Regexp(`date|datum|fecha|^day$|^data$|ymmdd|time|zeit`)
	yearHeader   = lazy.Regexp(`^(year|yr|yy|yyyy|jahr|ann[eé]e|a[nñ]o)$`)
	monthHeader  = lazy.Regexp(`^(month|mon?|mm|monat|mois|mes)$`)
	dayHeader    = lazy.Regexp(`^(day|dy|dd|dayofmonth|tag|jour|d[ií]a)$`)
	ordinalDay   = lazy.Regexp(`^(doy|dayofyear|jday|julianday)$`)
	hourHeader   = lazy.Regexp(`^(hours?|hrs?|hh?|he|hour(ending|beginning|ofday)|stunde|heure|hora|uur)$`)
	minuteHeader = lazy.Regexp(`^(minutes?|mins?|mi|mn|mm)$`)
	secondHeader = lazy.Regexp(`^(seconds?|secs?|ss)$`)
	periodHeader = lazy.Regexp(`^(settlement|trading|time)?(period|interval|slot)(no|number|id)?$`)
	zoneHeader   = lazy.Regexp(`^(utc|[lmpec]st|hhmm|zeit|uhrzeit)$`)
	bracketed    = lazy.Regexp(`[(\[].*[)\]]`)
)

// findTime goes by what the columns hold, then by their names, as T may be a temperature.
func (c *columns) findTime(source ProfileSource) (err error) {
	c.timeColumns = timeColumns{-1, -1, -1, -1, -1, -1, -1}
	contents := make([]content, len(c.Names))
	for position := range c.Names {
		contents[position] = c.contentOf(position)
	}
	// A named column comes before the others that hold the same.
	holding := func(kind content, isNamed func(string) bool) int {
		for position, name := range c.Names {
			if contents[position] == kind && isNamed(sheet.Key(name)) {
				return position
			}
		}
		return slices.Index(contents, kind)
	}
	stamp, clock := holding(holdsStamps, isTimeName), holding(holdsClocks, isTimeName)
	if c.date = holding(holdsDates, dateHeader().MatchString); c.date < 0 {
		c.findDayParts(contents)
	}
	switch {
	case source.TimeColumn != "" && source.Spacing != 0:
		return fmt.Errorf("%s: time-column and spacing both give the times: use one of them", c.Place)
	case source.TimeColumn != "":
		if c.time, err = c.named("time-column", source.TimeColumn); err != nil {
			return err
		}
	case stamp >= 0:
		c.time = stamp
		if counter := c.findNumbers(contents); counter >= 0 && (counter < stamp || !isTimeName(sheet.Key(c.Names[stamp]))) && c.keepsPace(counter, stamp) {
			c.time = counter
		}
	case clock >= 0:
		c.time = clock
	default:
		c.time = c.findNumbers(contents)
	}
	c.completeTime(contents)
	switch {
	case source.Spacing < 0:
		return fmt.Errorf("spacing is %v: it must be positive", source.Spacing)
	case c.main() >= 0 && source.Spacing != 0:
		c.warnf("spacing replaces the times in column %s", c.name(c.main()))
	}
	return nil
}

func isTimeName(key string) bool {
	return key != "" && timeHeader().MatchString(key) || strings.HasPrefix(key, "time") && !notATime().MatchString(key)
}

// completeTime adds the minutes and seconds of an hour, and drops a day that the time does not need.
func (c *columns) completeTime(contents []content) {
	if c.time >= 0 && (contents[c.time] >= holdsDates || c.time == c.day) || c.time < 0 && c.month < 0 && c.year < 0 && c.date < 0 {
		c.date, c.year, c.month, c.day = -1, -1, -1, -1
	}
	if c.time < 0 || c.Column("max") >= 0 { // beside which "min" is a minimum
		return
	}
	hours, minutes := c.clockPart(hourHeader, c.time), c.clockPart(minuteHeader, c.time+1)
	seconds := c.clockPart(secondHeader, minutes+1)
	if hours >= 0 && minutes >= 0 && minutes != c.month && (c.time == hours || c.time == minutes || c.time == seconds) {
		c.time, c.minute, c.second = hours, minutes, seconds
	}
}

// clockPart finds a column of whole numbers up to 60. A short name such as "h" or "mm" counts only where it is expected.
func (c *columns) clockPart(header lazy.Pattern, expected int) (found int) {
	found = -1
	for position := range c.Names {
		name := c.bareKey(position)
		if (position == expected || len(name) > len("min") && found < 0) && header().MatchString(name) && c.holdsWhole(position, 60) {
			found = position
		}
	}
	return found
}

func (c *columns) bareKey(position int) string {
	return sheet.Key(bracketed().ReplaceAllString(c.Names[position], ""))
}

func (c *columns) findDayParts(contents []content) {
	find := func(header lazy.Pattern, mayBeText bool) int {
		for position := range c.Names {
			isNamedMonth := mayBeText && monthNumber(c.firstRows[0].Text(position)) > 0
			if (contents[position] == holdsNumbers || isNamedMonth) && header().MatchString(c.bareKey(position)) {
				return position
			}
		}
		return -1
	}
	c.year, c.month, c.day = find(yearHeader, false), find(monthHeader, true), find(dayHeader, false)
	if c.month < 0 || c.day < 0 {
		c.month, c.day = -1, max(c.day, find(ordinalDay, false))
	}
	if c.day < 0 {
		c.year = -1
	}
}

// findNumbers returns the column whose numbers are times, by its name.
func (c *columns) findNumbers(contents []content) int {
	fallback := -1
	for position, name := range c.Names {
		key, bare := sheet.Key(name), c.bareKey(position)
		switch isNumbers := contents[position] == holdsNumbers; {
		case key == "", c.filled[position] == 0:
		case c.hasDay() && isNumbers && (hourHeader().MatchString(bare) && len(bare) > 1 || zoneHeader().MatchString(bare)):
			return position
		case c.hasDay() && isNumbers && periodHeader().MatchString(bare), key == "date" && isNumbers && !c.hasDay():
			fallback = position
		case !isTimeName(key) || contents[position] > holdsNumbers:
		// T, H, S and "min" have other meanings, so their figures must look like times.
		case len(key) > 1 && key != "min" && key != "ms" || position == 0 && !c.hasDay() || c.stepsEvenly(position):
			return position
		case fallback < 0 && len(key) == 1 && name == key && c.rises(position) && !c.hasDay():
			fallback = position
		}
	}
	return fallback
}
