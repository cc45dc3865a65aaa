// Package formats numbers the layouts of experiment files and stored results.
package formats

import (
	"errors"
	"fmt"
)

// A file carries the lowest format that describes it. Fields may be added within
// a format, where a reader that skips them still reads the rest rightly.
const (
	// Format is that of printed JSON, experiment files and most stored results.
	Format = 1
	// LiveOrThreePhase is that of stored results with such a problem.
	LiveOrThreePhase = 2
	// WithConditions is that of files with a condition other than noise or a day seed,
	// and of results with loadings or with optima by period.
	WithConditions = 3
	// NewestFormat is the highest that this release reads and writes.
	NewestFormat = WithConditions
)

// ErrLater marks a file whose format this release does not know.
var ErrLater = errors.New("it was written by a later release")

// Check refuses a file's format number unless this release reads it.
func Check(path string, format int) error {
	switch {
	case format > NewestFormat:
		return fmt.Errorf("%s has format %d, and this release reads up to %d: %w", path, format, NewestFormat, ErrLater)
	case format < 1:
		return fmt.Errorf("%s is not a zogrid file: it has no valid format number", path)
	}
	return nil
}

// MostRuns refuses a mistyped experiment before it exhausts memory.
const MostRuns = 1_000_000
