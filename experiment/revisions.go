package experiment

import (
	"cmp"
	"fmt"

	"github.com/zogrid/zogrid/algorithms"
)

// checkRevisions refuses a folder that holds runs which this release would make
// differently from the same settings.
func (p *Plan) checkRevisions(dir string, stored *Manifest) error {
	for _, j := range stored.jobs() {
		then, now := stored.Problems[j.problem].Entries[j.entry], p.Problems[j.problem].Entries[j.entry]
		if then.Revision == now.Revision && then.DefaultsRevision == now.DefaultsRevision {
			continue
		}
		if run, err := readRun(dir, stored, j); err == nil {
			if err := now.checkRevision(dir, run); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkRevision takes the entry as it is planned, before anything is derived.
func (e Entry) checkRevision(dir string, run *Run) error {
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
