package demand

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/zogrid/zogrid/internal/lazy"
)

// timeForm is how a time is written. A series keeps to one.
type timeForm string

const (
	asNumber     timeForm = "a number"
	asClock      timeForm = "a clock time"
	asStamp      timeForm = "a timestamp without a zone"
	asZonedStamp timeForm = "a timestamp with a zone"
)

const clockPattern = `(\d{1,3}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*([ap]\.?m\.?)?`

var (
	clockTime  = lazy.Regexp(`(?i)^` + clockPattern + `$`)
	timestamp  = lazy.Regexp(`(?i)^(\d{1,4})([-/.])(\d{1,2})[-/.](\d{1,4})(?:(?:T|,?\s+)` + clockPattern + `\s*(Z|UTC|GMT)?(?:([-+])(\d\d):?(\d\d)?)?)?$`)
	namedMonth = lazy.Regexp(`^(\d\d?)[- ]([A-Za-z]{3})[a-z]*[- ](\d{4})`)

	errNotATime = errors.New("write a clock time such as 10:30:00, a timestamp such as 2024-06-01 10:30:00+02:00, or seconds")
)

// moment is a time as written.
type moment struct {
	form        timeForm
	wallSeconds float64 // on the writer's clock, since midnight of the date
	date        time.Time
	zoneSeconds float64 // ahead of UTC
}

// timeScale turns moments into seconds since the midnight before a series' first.
type timeScale struct {
	origin      moment
	first, last float64
	dayFirst    bool // in a date such as 01/02/2024
}

func (s *timeScale) parse(text string) (moment, error) {
	if parts := clockTime().FindStringSubmatch(text); parts != nil {
		seconds, err := clockSeconds(parts[1:])
		return moment{form: asClock, wallSeconds: seconds}, err
	}
	parts := timestamp().FindStringSubmatch(text)
	if parts == nil {
		return moment{}, errNotATime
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
	m := moment{form: asStamp, date: time.Date(year, time.Month(month), dayOfMonth, 0, 0, 0, 0, time.UTC)}
	if m.date.Day() != dayOfMonth || int(m.date.Month()) != month {
		return moment{}, errors.New("there is no such date")
	}
	if parts[9] != "" || parts[10] != "" {
		m.form, m.zoneSeconds = asZonedStamp, float64(whole(parts[11])*hour+whole(parts[12])*60)
		if parts[10] == "-" {
			m.zoneSeconds = -m.zoneSeconds
		}
	}
	var err error
	if m.wallSeconds, err = clockSeconds(parts[5:9]); m.wallSeconds > wholeDay {
		err = errors.New("there is no such time of day")
	}
	return m, err
}

// inISOOrder rewrites MATLAB's 13-Jun-2024 and the compact 202406131000 as 2024-06-13 and so on.
func inISOOrder(text string) string {
	if layout := "20060102150405"; (len(text) == 12 || len(text) == 14) && (text[:2] == "19" || text[:2] == "20") {
		if when, err := time.Parse(layout[:len(text)], text); err == nil {
			return when.Format(time.DateTime)
		}
	}
	if parts := namedMonth().FindStringSubmatch(text); parts != nil {
		if date, err := time.Parse("2 Jan 2006", strings.Join(parts[1:], " ")); err == nil {
			return date.Format(time.DateOnly) + text[len(parts[0]):]
		}
	}
	return text
}

// clockSeconds takes hours, minutes, seconds and am or pm.
func clockSeconds(parts []string) (float64, error) {
	hours, minutes := whole(parts[0]), whole(parts[1])
	seconds, _ := strconv.ParseFloat(strings.Replace(parts[2], ",", ".", 1), 64) // 0 where they are left out
	half := strings.ToLower(parts[3])
	if minutes > 59 || seconds >= 60 || half != "" && hours > 12 {
		return 0, errors.New("there is no such time of day")
	}
	if half != "" {
		if hours %= 12; half[0] == 'p' {
			hours += 12
		}
	}
	return float64(hours*hour+minutes*60) + seconds, nil
}

// whole reads digits that a pattern has matched, or 0 for none.
func whole(digits string) int {
	value, _ := strconv.Atoi(digits)
	return value
}

// seconds places a moment on the scale. One without a zone is in the zone of the first.
func (s *timeScale) seconds(m moment) float64 {
	seconds := float64(m.date.Unix()-s.origin.date.Unix()) + m.wallSeconds
	if m.form == asZonedStamp {
		seconds -= m.zoneSeconds - s.origin.zoneSeconds
	}
	return seconds
}

// window returns the ends of a window within the series. An end that is "" is the series' own.
func (s *timeScale) window(from, to string) (start, end float64, err error) {
	start, end = s.first, s.last
	if from != "" {
		if start, err = s.locate(from, s.first); err != nil {
			return 0, 0, fmt.Errorf("from is %q: %w", from, err)
		}
	}
	if to != "" {
		if end, err = s.locate(to, math.Nextafter(start, math.Inf(1))); err != nil {
			return 0, 0, fmt.Errorf("to is %q: %w", to, err)
		}
	}
	if !(s.first <= start && start < end && end <= s.last) {
		return 0, 0, fmt.Errorf("the window from %s to %s must run forwards, within the series' %s to %s",
			s.describe(start), s.describe(end), s.describe(s.first), s.describe(s.last))
	}
	return start, end, nil
}

// locate reads an end of a window. A clock time is the first such one from earliest on.
func (s *timeScale) locate(text string, earliest float64) (float64, error) {
	text = inISOOrder(strings.TrimSpace(text))
	if seconds, err := strconv.ParseFloat(text, 64); err == nil && math.Abs(seconds) < 1e15 {
		if s.origin.date.IsZero() {
			return seconds, nil
		}
		return s.first + seconds, nil
	}
	if since, err := time.ParseDuration(text); err == nil {
		return s.first + since.Seconds(), nil
	}
	m, err := s.parse(text)
	switch {
	case err != nil:
		return 0, err
	case m.form == asClock:
		seconds := m.wallSeconds + wholeDay*math.Floor(earliest/wholeDay)
		if seconds < earliest && seconds+wholeDay <= s.last {
			seconds += wholeDay
		}
		return seconds, nil
	case s.origin.date.IsZero():
		return 0, errors.New("the series has no dates: give a clock time, or a time since its start such as 36h")
	case m.form == asZonedStamp && s.origin.form != asZonedStamp:
		return 0, errors.New("the series has no time zone: leave it out")
	}
	return s.seconds(m), nil
}

func (s *timeScale) describe(seconds float64) string {
	if !s.origin.date.IsZero() {
		return time.Unix(s.origin.date.Unix()+int64(seconds), 0).UTC().Format(time.DateTime)
	}
	if s.origin.form == asNumber || seconds < 0 {
		return strconv.FormatFloat(seconds, 'f', -1, 64) + " s"
	}
	count := int64(seconds)
	return fmt.Sprintf("%02d:%02d:%02d", count/hour, count/60%60, count%60)
}
