package tuning

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/experiment/internal/records"
)

// spread returns settings that cover the ranges evenly, so that a search finds its
// way past values at which every run fails or nothing changes. The first is the
// start, with the middle of its range for each value that it lacks or has outside.
func spread(start records.Entry, ranges []Range, count int) []records.Entry {
	// The powers of this root make a sequence of low discrepancy in any dimension.
	root := 2.0
	for range 30 {
		root = math.Pow(1+root, 1/float64(len(ranges)+1))
	}
	entries := slices.Repeat([]records.Entry{start}, count)
	for d, r := range ranges {
		for i := range entries {
			if value, isSet := r.setting().get(start.Settings); i > 0 || !isSet || value < r.Low || value > r.High {
				_, share := math.Modf(0.5 + float64(i)/math.Pow(root, float64(d+1)))
				r.setting().set(&entries[i].Settings, r.at(share))
			}
		}
	}
	return entries
}

// Check refuses a range that has an end at which the method cannot run.
func (s *Search) Check(ctx context.Context) error {
	task := s.Tasks[0]
	told, err := task.On.Told(ctx, task.On.Problem.BlackBox, task.Method, task.Heading.Seed)
	if err != nil {
		return err
	}
	for _, r := range s.Ranges {
		for _, end := range []float64{r.Low, r.High} {
			settings := spread(records.Entry{Settings: s.Given}, s.Ranges, 1)[0].Settings
			r.setting().set(&settings, end)
			if err := task.Method.Check(told, settings); err != nil {
				return fmt.Errorf("search %s=%g:%g, for %s on %s: %w", r.Name, r.Low, r.High, task.Heading.Label, task.Problem.Group, err)
			}
		}
	}
	return nil
}

// rangeWarnings are about the trials so far, and the best of them.
func (s *Search) rangeWarnings(best trial) (warnings []string) {
	if len(s.Ranges) > 0 && len(s.losses) > 1 && slices.Min(s.losses) == slices.Max(s.losses) {
		return []string{"every trial had the same loss: check that the method reads the settings under the names that were searched"}
	}
	if len(s.Ranges) > 0 && 2*len(s.failures) > len(s.losses) {
		cause, _, _ := strings.Cut(s.failures[0].Error, "\n")
		warnings = append(warnings, fmt.Sprintf("%d of %d trials had a run that failed, the first with %s: %s", len(s.failures), len(s.losses), s.failures[0].Settings, cause))
	}
	for _, r := range s.Ranges {
		if value, _ := r.setting().get(best.Settings); value == r.High || value == r.Low && value != 0 && !(r.whole() && value == 1) {
			warnings = append(warnings, fmt.Sprintf("the best %s, %g, is at the end of its range: a wider one may hold a better", r.Name, value))
		}
	}
	return warnings
}
