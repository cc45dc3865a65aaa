package demand

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/zogrid/zogrid/internal/lazy"
)

// noYear stands for the year of a date that has none. It is a leap year, so that any date exists.
const noYear = 4

var (
	clockTime = lazy.Regexp(`(?i)^(\d{1,3})(?::(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*([ap]\.?m\.?)?|\s*([ap]\.?m\.?))\s*(?:uhr|([a-z]{1,4}))?\s*(?:([-+])(\d\d?):?(\d\d)?)?$`)
	timestamp = lazy.Regexp(`^(\d{1,4})([-/.])(\d{1,2})[-/.](\d{1,4})(?:(?:[Tt_]|,?\s+)(\d.*))?$`)
	timeDelta = lazy.Regexp(`(?i)^(\d+) days?,?(?: +(\d.*))?$`)
	isoDelta  = lazy.Regexp(`^P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?$`)

	compactStamp = lazy.Regexp(`^((?:19|20)\d\d)(0[1-9]|1[0-2])([0-3]\d)(?:[T:_ -]?([0-2]\d)(?::?([0-5]\d)(?::?([0-5]\d))?)?(Z|[-+]\d\d:?\d\d)?)?$`)
	dayThenMonth = lazy.Regexp(`^(?:[A-Za-z]{3,9},? )?(\d\d?)\.?[- /]?([A-Za-z]{3,9})\.?(?:[- /,]+(\d{4}|\d\d))?(?:$|[,: T]+(\d\d?(?::| ?[AaPp]).*))`)
	monthThenDay = lazy.Regexp(`^(?:[A-Za-z]{3,9},? )?([A-Za-z]{3,9})\.?[- ]+(\d\d?)(?:[-, ]+(\d{4}))?(?:$|[, ]+(\d\d?(?::| ?[AaPp]).*))`)
	yearless     = lazy.Regexp(`^(\d\d?)([-/.])(\d\d?)\.?\s+(\d\d?:\d\d.*)$`)
	timeRange    = lazy.Regexp(`^(.*?\d:\d\d.*?)(?: - | ?– ?| to |/)\d.*:\d\d.*$`)

	errNotATime  = errors.New("write a clock time such as 10:30:00, a timestamp such as 2024-06-01 10:30:00+02:00, or seconds")
	errTimeOfDay = errors.New("there is no such time of day")
	errDate      = errors.New("there is no such date")

	// zoneHours has the names that meters write. Only their differences matter.
	zoneHours = map[string]float64{
		"z": 0, "utc": 0, "gmt": 0, "wet": 0, "bst": 1, "west": 1, "cet": 1, "mez": 1, "cest": 2, "mesz": 2, "eet": 2, "eest": 3,
		"est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7, "hst": -10,
		"jst": 9, "aest": 10, "aedt": 11, "nzst": 12, "nzdt": 13,
	}
	monthNames = strings.Fields("january february march april may june july august september october november december")
)

// parse reads any time but a plain number. Of a range, it reads the start.
func (s *timeScale) parse(text string) (moment, error) {
	text = s.inISOOrder(text)
	parts := timestamp().FindStringSubmatch(text)
	if parts == nil {
		return parseElapsed(text)
	}
	year, month, dayOfMonth := whole(parts[1]), whole(parts[3]), whole(parts[4])
	if len(parts[1]) < 4 {
		year, month, dayOfMonth = dayOfMonth, year, month
		if s.dayFirst || parts[2] == "." {
			month, dayOfMonth = dayOfMonth, month
		}
		if len(parts[4]) <= 2 {
			year += 2000
		}
	}
	m, err := dayMoment(year, month, dayOfMonth)
	if err != nil || parts[5] == "" {
		return m, err
	}
	if len(parts[5]) == len("10") {
		parts[5] += ":00"
	}
	return m.withClock(parts[5])
}

func dayMoment(year, month, dayOfMonth int) (moment, error) {
	date := time.Date(year, time.Month(month), dayOfMonth, 0, 0, 0, 0, time.UTC)
	if date.Day() != dayOfMonth || int(date.Month()) != month || date.IsZero() {
		return moment{}, errDate
	}
	return moment{form: asStamp, date: date}, nil
}

// parseElapsed reads a clock time, or a time delta as pandas, Python and ISO 8601 write it.
func parseElapsed(text string) (moment, error) {
	days := 0
	if parts := timeDelta().FindStringSubmatch(text); parts != nil {
		days, text = whole(parts[1]), cmp.Or(parts[2], "0:00")
	} else if parts := isoDelta().FindStringSubmatch(text); parts != nil {
		seconds, _ := strconv.ParseFloat(parts[4], 64) // 0 where they are left out
		return moment{form: asClock, wallSeconds: float64(whole(parts[1]))*wholeDay + float64(whole(parts[2]))*hour + float64(whole(parts[3]))*60 + min(seconds, 1e15)}, nil
	}
	m, err := moment{form: asClock}.withClock(text)
	m.wallSeconds += float64(days) * wholeDay
	return m, err
}

// withClock sets the time of day, and on a date its zone.
func (m moment) withClock(text string) (moment, error) {
	parts := clockTime().FindStringSubmatch(text)
	if parts == nil {
		return m, errNotATime
	}
	hours, minutes, half := whole(parts[1]), whole(parts[2]), strings.ToLower(parts[4]+parts[5])
	seconds, _ := strconv.ParseFloat(strings.Replace(parts[3], ",", ".", 1), 64) // 0 where they are left out
	if minutes > 59 || seconds >= 60 || half != "" && hours > 12 {
		return m, errTimeOfDay
	}
	if half != "" {
		if hours %= 12; half[0] == 'p' {
			hours += 12
		}
	}
	m.wallSeconds = float64(hours*hour+minutes*60) + seconds
	named, isKnown := zoneHours[strings.ToLower(parts[6])]
	switch {
	case m.form != asClock && m.wallSeconds > wholeDay:
		return m, errTimeOfDay
	case parts[6]+parts[7] == "":
		return m, nil
	case m.form == asClock:
		return m, errNotATime
	case parts[6] != "" && !isKnown:
		return m, fmt.Errorf("the zone %s is not known: write it as in +02:00", parts[6])
	}
	if m.zoneSeconds = float64(whole(parts[8])*hour + whole(parts[9])*60); parts[7] == "-" {
		m.zoneSeconds = -m.zoneSeconds
	}
	m.form, m.zoneSeconds = asZonedStamp, m.zoneSeconds+named*hour
	return m, nil
}

// inISOOrder rewrites 13-Jun-2024, "Jun 13, 2024", 20240613:1000 and their like as 2024-06-13 and so on.
func (s *timeScale) inISOOrder(text string) string {
	const longest = 80
	if len(text) > longest || len(text) < len("1 May") {
		return text
	}
	if strings.ContainsAny(text, "\u00a0\u202f") {
		text = strings.NewReplacer("\u00a0", " ", "\u202f", " ").Replace(text)
	}
	text = startOfRange(text)
	if len(text) >= len(time.DateOnly) && text[4] == '-' && text[7] == '-' {
		return text
	}
	if parts := compactStamp().FindStringSubmatch(text); parts != nil && (s.digitsAreDates || len(text) > len("2024060110")) {
		return fmt.Sprintf("%s-%s-%s %s:%s:%s%s", parts[1], parts[2], parts[3], cmp.Or(parts[4], "00"), cmp.Or(parts[5], "00"), cmp.Or(parts[6], "00"), parts[7])
	}
	if parts := yearless().FindStringSubmatch(text); parts != nil {
		return fmt.Sprintf("%s%s%s/%04d %s", parts[1], parts[2], parts[3], noYear, parts[4])
	}
	parts := dayThenMonth().FindStringSubmatch(text)
	if parts == nil {
		if parts = monthThenDay().FindStringSubmatch(text); parts != nil {
			parts[1], parts[2] = parts[2], parts[1]
		}
	}
	if parts == nil || monthNumber(parts[2]) == 0 {
		return text
	}
	year := cmp.Or(whole(parts[3]), noYear)
	if len(parts[3]) == 2 {
		year = 2000 + whole(parts[3])
	}
	return strings.TrimSpace(fmt.Sprintf("%04d-%02d-%s %s", year, monthNumber(parts[2]), parts[1], parts[4]))
}

func startOfRange(text string) string {
	if colon := strings.IndexByte(text, ':'); colon > 0 && (strings.ContainsAny(text[colon:], "/–o") || strings.Contains(text, " - ")) {
		if parts := timeRange().FindStringSubmatch(text); parts != nil {
			return parts[1]
		}
	}
	return text
}

// monthNumber is 0 for text that does not start the English name of a month.
func monthNumber(name string) int {
	name = strings.ToLower(name)
	return 1 + slices.IndexFunc(monthNames, func(month string) bool { return len(name) >= 3 && strings.HasPrefix(month, name) })
}

// whole reads digits that a pattern has matched, or 0 for none.
func whole(digits string) int {
	value, _ := strconv.Atoi(digits)
	return value
}

func inYear(date time.Time, year int) time.Time {
	return time.Date(year, date.Month(), date.Day(), 0, 0, 0, 0, time.UTC)
}
