package demand

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/zogrid/zogrid/internal/lazy"
	"github.com/zogrid/zogrid/internal/sheet"
)

// A spreadsheet counts days from here.
var spreadsheetEpoch = time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)

// tightRange is 10:00-10:15, whose end could also be a zone.
var tightRange = lazy.Regexp(`^(.*\d:\d\d)-(\d\d?:\d\d)$`)

// readMoment puts a row's time together from its columns. A number keeps its unit for now.
func (c *columns) readMoment(row sheet.Row, scale *timeScale) (moment, error) {
	day, err := c.readDay(row, scale)
	if err != nil || c.time < 0 {
		return day, err
	}
	if c.minute >= 0 {
		return c.readClockParts(row, day)
	}
	m, err := c.parseCell(row, c.time, scale)
	switch {
	case err != nil && sheet.IsNumber(row.Text(c.time)):
		if day.form = asNumber; c.hasDay() {
			day.form = asDatedNumber
		}
		if day.wallSeconds, err = row.Number(c.time); err != nil || !(math.Abs(day.wallSeconds) < 1e15) {
			return day, errNotATime
		}
		return day, nil
	case !c.hasDay() || err == nil && m.form != asClock:
		return m, err
	case err != nil: // it may have a zone
		return day.withClock(c.cellText(row, c.time))
	case m.wallSeconds > wholeDay:
		return day, errTimeOfDay
	}
	day.wallSeconds = m.wallSeconds
	return day, nil
}

// parseCell also knows what a spreadsheet makes of dates and clock times that lose their format.
func (c *columns) parseCell(row sheet.Row, position int, scale *timeScale) (moment, error) {
	m, err := scale.parse(c.cellText(row, position))
	if days := m.date.Sub(spreadsheetEpoch).Hours() / 24; err == nil && m.form == asStamp && days >= 0 && days <= 2 {
		return moment{form: asClock, wallSeconds: m.wallSeconds}, nil
	}
	if err != nil && position != c.time && c.bareKey(position) == "date" && len(c.Names) > 2 {
		if days, fault := strconv.Atoi(row.Text(position)); fault == nil && days > 20_000 && days < 73_051 {
			return moment{form: asStamp, date: spreadsheetEpoch.AddDate(0, 0, days)}, nil
		}
	}
	return m, err
}

// cellText cuts off the end of a range such as 10:00-10:15. Unlike a zone, it differs in every row.
func (c *columns) cellText(row sheet.Row, position int) string {
	isRange, known := c.holdsRanges[position]
	if !known {
		var ends []string
		for _, row := range c.firstRows[:min(3, len(c.firstRows))] {
			if parts := tightRange().FindStringSubmatch(row.Text(position)); parts != nil {
				ends = append(ends, parts[2])
			}
		}
		isRange = len(slices.Compact(ends)) == 3
		c.holdsRanges[position] = isRange
	}
	if text := row.Text(position); isRange && strings.Contains(text, "-") {
		return text[:strings.LastIndexByte(text, '-')]
	}
	return row.Text(position)
}

// readDay returns a row's midnight, which has no date if the row or the table has none.
func (c *columns) readDay(row sheet.Row, scale *timeScale) (moment, error) {
	switch {
	case !c.hasDay():
		return moment{form: asClock}, nil
	case c.date >= 0 && row.Text(c.date) == "" && c.time >= 0:
		return moment{form: asStamp}, nil
	case c.date >= 0:
		m, err := c.parseCell(row, c.date, scale)
		if err == nil && m.date.IsZero() {
			err = errDate
		}
		if c.time >= 0 {
			m = moment{form: asStamp, date: m.date}
		}
		return m, err
	}
	year, day, month := noYear, 0, 0
	var errs [3]error
	if day, errs[0] = row.Identifier(c.day); c.year >= 0 {
		if year, errs[1] = row.Identifier(c.year); year < 100 {
			year += 2000
		}
	}
	if month = monthNumber(row.Text(c.month)); month == 0 && c.month >= 0 {
		month, errs[2] = row.Identifier(c.month)
	}
	switch {
	case cmp.Or(errs[:]...) != nil || year > 9999 || day > 100_000:
		return moment{}, errDate
	case c.month >= 0:
		return dayMoment(year, month, day)
	case c.year < 0:
		year = commonYear
	}
	return moment{form: asStamp, date: time.Date(year, time.January, day, 0, 0, 0, 0, time.UTC)}, nil
}

func (c *columns) readClockParts(row sheet.Row, day moment) (moment, error) {
	hours, hoursErr := row.NonNegative(c.time)
	minutes, minutesErr := row.NonNegative(c.minute)
	seconds, secondsErr := 0.0, error(nil)
	if c.second >= 0 {
		seconds, secondsErr = row.NonNegative(c.second)
	}
	if cmp.Or(hoursErr, minutesErr, secondsErr) != nil || hours > 24 && c.hasDay() || hours > 1e9 || minutes > 60 || seconds > 60 {
		return day, errTimeOfDay
	}
	// In weather files, minute 60 of hour 1 is 01:00.
	c.hoursFromOne = c.hoursFromOne || c.hasDay() && (minutes == 60 && hours > 0 || hours == 24 && minutes > 0)
	day.wallSeconds = hours*hour + minutes*60 + seconds
	return day, nil
}

func (c *columns) timeText(row sheet.Row) string {
	var parts []string
	for _, position := range c.positions() {
		parts = append(parts, row.Text(position))
	}
	return strings.Join(parts, " ")
}

var (
	saysDayFirst   = lazy.Regexp(`(?i)\b(dd?|tt|jj)[-/]mm?\b`)
	saysMonthFirst = lazy.Regexp(`(?i)\bmm?[-/]dd?[-/]y`)
)

// settleDates finds whether the day or the month comes first: by a day beyond 12, by the
// header, or as the order in which one day follows another. Within one day, it makes no difference.
func (c *columns) settleDates() (*timeScale, error) {
	dates := c.main()
	if c.date >= 0 {
		dates = c.date
	}
	scale := c.scaleFor(dates)
	var doubt error
	var seen [][2]int // each date's first two numbers
	rows := 0
	for row := range c.Rows() {
		parts := timestamp().FindStringSubmatch(scale.inISOOrder(row.Text(dates)))
		switch {
		case parts == nil && rows > 0:
			continue
		case parts == nil || len(parts[1]) == 4 || parts[2] == "." || whole(parts[3]) > 12:
			return scale, nil
		case whole(parts[1]) > 12:
			scale.dayFirst = true
			return scale, nil
		}
		rows++
		if date := [2]int{whole(parts[1]), whole(parts[3])}; len(seen) == 0 || date != seen[len(seen)-1] {
			if seen = append(seen, date); len(seen) == 2 {
				doubt = row.Errorf(dates, "in %.40q, the day or the month could come first: write dates as 2024-06-01", parts[0])
			}
		}
	}
	if scale.dayFirst = saysDayFirst().MatchString(c.Names[dates]); doubt == nil || scale.dayFirst || saysMonthFirst().MatchString(c.Names[dates]) {
		return scale, nil
	}
	for day, order := range []string{"day", "month"} {
		follows := rows > len(seen)
		for k, date := range seen[1:] {
			follows = follows && date[1-day] == seen[k][1-day] && (date[day] == seen[k][day]+1 || date[day] == seen[k][day]-1)
		}
		if follows {
			scale.dayFirst = day == 0
			c.warnf("its dates are read with the %s first, which makes its days follow one another", order)
			return scale, nil
		}
	}
	return nil, doubt
}
