package experiment

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/zogrid/zogrid/algorithms"
)

func runWarnings(run *Run) (warnings []string) {
	if run.onDualCap() {
		warnings = append(warnings, fmt.Sprintf(
			"a multiplier ended on its cap of %g: the dual step may be too large, dual-cap too small, or the constraints impossible", run.dualCap()))
	}
	if run.wentAstray() {
		warnings = append(warnings, "the run ended further from the optimum than it began: the step may be too large")
	}
	if run.starved() {
		warnings = append(warnings, "the budget is too small for one iteration")
	}
	if run.Checkpoints > 0 && run.Reached != nil {
		warnings = append(warnings, fmt.Sprintf("only %d checkpoints were scored, so the queries to solve are sampled, and may be far too high", run.Checkpoints))
	}
	if live := run.Live; live != nil && live.FailedSteps > 0 {
		warnings = append(warnings, fmt.Sprintf(
			"%d of %d steps had no power flow, so the run has no regret and ranks last; its means leave those steps out", live.FailedSteps, live.Steps))
	}
	return warnings
}

func (r *Run) dualCap() float64 { return cmp.Or(r.Settings.DualCap, algorithms.DefaultDualCap) }

func (r *Run) onDualCap() bool { return slices.Contains(r.Y, r.dualCap()) }

func (r *Run) wentAstray() bool {
	return r.Gap != nil && r.Start.Gap != nil && *r.Gap > 1.001*max(1, *r.Start.Gap) // two scorings of one point differ by rounding
}

// starved reports whether the budget ran out before the first iterate.
func (r *Run) starved() bool {
	return r.Stop == algorithms.StopBudget && len(r.Trace) == 1 && r.Trace[0].Queries == 0
}
