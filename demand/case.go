package demand

import (
	"fmt"
	"strings"
	"time"
)

// CaseProfile is the name of the profile that is a case's own series.
const CaseProfile = "case"

// IsCase reports whether a profile's name is [CaseProfile], in any letter case.
func IsCase(name string) bool { return strings.EqualFold(name, CaseProfile) }

// CaseWindow cuts the window of a case's own series, which begins at start, or with a zero
// start at some midnight. It returns the window's ends in seconds since the midnight before
// the series begins, and the series' own beginning on that scale.
func CaseWindow(source ProfileSource, start time.Time, durationSeconds float64) (first, from, to float64, err error) {
	if source != (ProfileSource{Name: source.Name, From: source.From, To: source.To}) {
		return 0, 0, 0, fmt.Errorf("the profile %s is the case's own: columns, spacing and peaks apply to files only", CaseProfile)
	}
	scale := timeScale{origin: moment{form: asClock}}
	if !start.IsZero() {
		midnight := time.Date(start.Year(), start.Month(), start.Day(), 0, 0, 0, 0, time.UTC)
		scale.first = float64(start.Hour()*hour + start.Minute()*60 + start.Second())
		scale.origin = moment{form: asStamp, date: midnight, wallSeconds: scale.first}
	}
	scale.last = scale.first + durationSeconds
	if from, to, err = scale.window(source.From, source.To); err != nil {
		err = fmt.Errorf("the case's own series: %w", err)
	}
	return scale.first, from, to, err
}
