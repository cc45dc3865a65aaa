package demand

import (
	"errors"
	"fmt"
	"time"
)

// ProfileSource says where a profile comes from, and how to read it.
type ProfileSource struct {
	// Name is one of [Days], or the path of a CSV or .xlsx file.
	Name string
	// These choose a file's columns, by name or by number from 1, where they are
	// not called time, load and solar.
	TimeColumn, LoadColumn, SolarColumn string
	// Spacing is the time between the rows of a file that has no times.
	Spacing time.Duration
	// LoadPeak and SolarPeak are the values, in the file's own unit, that mean a
	// multiplier of 1. Unset, a series that is not in shares is divided by its peak.
	LoadPeak, SolarPeak float64
	// From and To cut a window. Each is a clock time, a timestamp, a number of
	// seconds on the file's own scale, or a time since its start such as 36h.
	From, To string
}

// Setting is what a profile is opened for.
type Setting struct {
	Places []Place
	// StaticLoad is the load multiplier of the static problem, and of a file without one.
	StaticLoad   float64
	InstanceSeed uint64
}

// Profile moves loads and sun through a window of time. It is safe for concurrent use.
type Profile struct {
	Name string
	// Hash changes whenever a multiplier does.
	Hash string
	// StartSeconds counts from the midnight before the series begins.
	StartSeconds, DurationSeconds float64
	Warnings                      []string

	midnight float64 // that midnight, on the series' own scale
	series   interface {
		at(seconds float64, load, sun []float64)
	}
}

// At writes each place's multipliers at some seconds after the start.
func (p *Profile) At(seconds float64, load, sun []float64) {
	p.series.at(p.midnight+p.StartSeconds+seconds, load, sun)
}

// OpenProfile generates a built-in day from the instance seed, or reads a file.
func OpenProfile(source ProfileSource, setting Setting) (*Profile, error) {
	if source.Name == "" {
		return nil, errors.New("a profile's columns, spacing, peaks and window need a profile")
	}
	if !IsDay(source.Name) {
		return readProfile(source, setting)
	}
	if source != (ProfileSource{Name: source.Name, From: source.From, To: source.To}) {
		return nil, fmt.Errorf("the profile %s is built in: columns, spacing and peaks apply to files only", source.Name)
	}
	return generateDay(source, setting)
}
