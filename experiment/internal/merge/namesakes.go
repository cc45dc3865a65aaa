package merge

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment/internal/records"
	"github.com/zogrid/zogrid/experiment/internal/store"
)

// clashes reports whether two methods have the same label and budget, and yet
// other settings or revisions. Nothing is known of an outside program's code, so
// there other results from one seed count too.
func (c contribution) clashes(other contribution) bool {
	if c.from == other.from || c.entry.Label != other.entry.Label || c.budget != other.budget {
		return false
	}
	// New defaults matter only to runs that derived a setting.
	entry := c.entry
	entry.DefaultsRevision = other.entry.DefaultsRevision
	if !reflect.DeepEqual(entry, other.entry) || slices.ContainsFunc(c.runs, func(run records.Run) bool { return store.CheckRevision(other.entry, "", &run) != nil }) {
		return true
	}
	_, err := algorithms.Lookup(c.entry.Algorithm)
	return err != nil && slices.ContainsFunc(c.runs, func(ours records.Run) bool {
		at := slices.IndexFunc(other.runs, func(theirs records.Run) bool { return theirs.Seed == ours.Seed })
		return at >= 0 && (ours.Queries != other.runs[at].Queries || !slices.EqualFunc(ours.X, other.runs[at].X, nearlyEqual))
	})
}

// separateNamesakes adds the folder to every use of a label that stands for different methods.
func separateNamesakes(problems []*sharedProblem) (notes []string) {
	folders := map[string]func(*store.Stored) string{}
	for _, problem := range problems {
		for i, a := range problem.contributions {
			for _, b := range problem.contributions[:i] {
				if !a.clashes(b) {
					continue
				}
				label := a.entry.Label
				if folders[label] == nil {
					folders[label] = func(s *store.Stored) string { return s.Root }
					notes = append(notes, fmt.Sprintf("%s has other settings, code or results in %s than in %s, so each is named after its folder", label, a.from.Dir, b.from.Dir))
				}
				if a.from.Root == b.from.Root {
					folders[label] = func(s *store.Stored) string { return s.Dir }
				}
			}
		}
	}
	for _, problem := range problems {
		for i, c := range problem.contributions {
			if folder := folders[c.entry.Label]; folder != nil {
				problem.contributions[i].entry.Label += " [" + folder(c.from) + "]"
			}
		}
	}
	return notes
}
