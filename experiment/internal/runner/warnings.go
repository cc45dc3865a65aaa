package runner

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment/internal/records"
)

func runWarnings(run *records.Run) (warnings []string) {
	if onDualCap(run) {
		warnings = append(warnings, fmt.Sprintf(
			"a multiplier ended on its cap of %g: the dual step may be too large, dual-cap too small, or the constraints impossible", dualCap(run)))
	}
	if wentAstray(run) {
		warnings = append(warnings, "the run ended further from the optimum than it began: the step may be too large")
	}
	if Starved(run) {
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

func dualCap(r *records.Run) float64 { return cmp.Or(r.Settings.DualCap, algorithms.DefaultDualCap) }

func onDualCap(r *records.Run) bool { return slices.Contains(r.Y, dualCap(r)) }

func wentAstray(r *records.Run) bool {
	return r.Gap != nil && r.Start.Gap != nil && *r.Gap > 1.001*max(1, *r.Start.Gap) // two scorings of one point differ by rounding
}

// Starved reports whether the budget ran out before the first iterate.
func Starved(r *records.Run) bool {
	return r.Stop == algorithms.StopBudget && len(r.Trace) == 1 && r.Trace[0].Queries == 0
}
