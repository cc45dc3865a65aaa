package store

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment/internal/records"
)

// checkRevisions refuses a folder that holds runs which this release would make
// differently from the same settings.
func checkRevisions(dir string, planned, stored *records.Manifest) error {
	for _, j := range records.Jobs(stored) {
		then, now := stored.Problems[j.Problem].Entries[j.Entry], planned.Problems[j.Problem].Entries[j.Entry]
		if then.Revision == now.Revision && then.DefaultsRevision == now.DefaultsRevision {
			continue
		}
		if run, err := readRun(dir, stored, j); err == nil {
			if err := CheckRevision(now, dir, run); err != nil {
				return err
			}
		}
	}
	return nil
}

// CheckRevision takes the entry as it is planned, before anything is derived.
func CheckRevision(e records.Entry, dir string, run *records.Run) error {
	var change string
	switch {
	case run.Revision != e.Revision:
		change = fmt.Sprintf("revision %d of %s, and this release has revision %d, which gives other numbers", run.Revision, e.Algorithm, e.Revision)
	case run.DefaultsRevision != e.DefaultsRevision && derivable(run.Settings) != derivable(e.Settings):
		change = fmt.Sprintf("settings that %s derived (%s), and this release derives others", e.Algorithm, run.Settings)
	default:
		return nil
	}
	return fmt.Errorf("%s is left as it is: it holds runs of version %s with %s. It can still be reported; make new runs in another folder", dir, run.Version, change)
}

// derivable lists the settings that a method may work out from the problem.
func derivable(s algorithms.Settings) string {
	s.DualStep = cmp.Or(s.DualStep, s.Step)
	return s.Only(algorithms.FieldSteps | algorithms.FieldRadius | algorithms.FieldShrink | algorithms.FieldParams).String()
}

// sortOutRevisions makes the entries say which code made the runs, as the manifest
// knows only the program that began the folder. Where an earlier release has added
// runs that differ, they become a method of their own.
func sortOutRevisions(r *records.Results) {
	type key struct{ problem, label string }
	planned := map[key]records.Entry{}
	for _, p := range r.Problems {
		for _, entry := range p.Entries {
			planned[key{p.ID, entry.Label}] = entry
		}
	}
	// The revision of the defaults matters only to a run that derived something.
	derived := func(run *records.Run) bool {
		return derivable(run.Settings) != derivable(planned[key{run.Problem, run.Label}].Settings)
	}
	newest := map[string]records.Entry{}
	for i := range r.Runs {
		run, entry := &r.Runs[i], newest[r.Runs[i].Label]
		if entry.Revision = max(entry.Revision, run.Revision); derived(run) {
			entry.DefaultsRevision = max(entry.DefaultsRevision, run.DefaultsRevision)
		}
		newest[run.Label] = entry
	}
	made, earlier := map[key]records.Entry{}, map[string][]string{}
	for i := range r.Runs {
		run := &r.Runs[i]
		entry, latest, derives := planned[key{run.Problem, run.Label}], newest[run.Label], derived(run)
		if entry.Revision, entry.DefaultsRevision = run.Revision, 0; derives {
			entry.DefaultsRevision = run.DefaultsRevision
		}
		if entry.Revision != latest.Revision || derives && entry.DefaultsRevision != latest.DefaultsRevision {
			entry.Label = fmt.Sprintf("%s [earlier revision %d.%d]", run.Label, entry.Revision, entry.DefaultsRevision)
			if !slices.Contains(earlier[run.Label], entry.Label) {
				earlier[run.Label] = append(earlier[run.Label], entry.Label)
			}
			run.Label = entry.Label
		}
		at := key{run.Problem, run.Label}
		entry.DefaultsRevision = max(entry.DefaultsRevision, made[at].DefaultsRevision) // a run may fail before it derives
		made[at] = entry
	}
	for i := range r.Problems {
		p := &r.Problems[i]
		var entries []records.Entry
		for _, entry := range p.Entries {
			for _, entry.Label = range append([]string{entry.Label}, earlier[entry.Label]...) {
				if asMade, hasRuns := made[key{p.ID, entry.Label}]; hasRuns {
					entries = append(entries, asMade)
				} else {
					entries = append(entries, entry)
				}
			}
		}
		p.Entries = entries
	}
}
