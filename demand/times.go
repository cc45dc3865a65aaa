package demand

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// timeForm is how a time is written. A series keeps to one.
type timeForm string

const (
	asNumber      timeForm = "a number"
	asDatedNumber timeForm = "a date and a number"
	asClock       timeForm = "a clock time"
	asStamp       timeForm = "a timestamp without a zone"
	asZonedStamp  timeForm = "a timestamp with a zone"
)

// moment is a time as written.
type moment struct {
	form        timeForm
	wallSeconds float64 // on the writer's clock, since midnight of the date
	date        time.Time
	zoneSeconds float64 // ahead of UTC
	line        int
}

// timeScale turns moments into seconds since the midnight before a series' first.
type timeScale struct {
	origin         moment
	first, last    float64
	dayFirst       bool // in a date such as 01/02/2024
	digitsAreDates bool // as in 20240601 and 2024060110, which could be seconds
	clockChanges   []clockChange
}

// clockChange moves the times after one, in a series that follows summer time and has no zones.
type clockChange struct{ after, by float64 }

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
	text = strings.TrimSpace(text)
	if seconds, err := strconv.ParseFloat(text, 64); err == nil && math.Abs(seconds) < 1e15 && s.inISOOrder(text) == text {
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
	if m.date.Year() == noYear {
		m.date = inYear(m.date, s.origin.date.Year())
	}
	seconds := s.seconds(m)
	shifted := seconds
	for _, change := range s.clockChanges {
		if seconds > change.after {
			shifted += change.by
		}
	}
	return shifted, nil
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
