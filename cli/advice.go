package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/scenarios"
)

// advice returns one line on what to try, for the first problem that no run ended
// solved. Where some method solved it, the table says what works.
func advice(results *experiment.Results) string {
	groups := results.Groups()
	for _, group := range groups {
		var closest *experiment.Run
		solved := false
		for _, series := range group.Methods {
			for _, run := range series.Runs {
				solved = solved || run.StaysSolvedAt != nil
				if run.Gap != nil && !run.Failed() && (closest == nil || *run.Gap < *closest.Gap) {
					closest = run
				}
			}
		}
		if solved || closest == nil {
			continue
		}
		subject := "Not solved"
		if len(groups) > 1 || len(group.Methods) > 1 {
			subject += fmt.Sprintf(" (%s, %s)", closest.Label, group.Name)
		}
		return subject + ": " + remedy(group.ProblemOf(closest), closest) + "."
	}
	return ""
}

// remedy names the likeliest cause that the record of a run shows.
func remedy(problem *experiment.Problem, run *experiment.Run) string {
	dualCap, neededCap := cmp.Or(run.Settings.DualCap, algorithms.DefaultDualCap), slices.Max(append([]float64{0}, problem.Reference.Y...))
	hasSteps, longer := !run.Settings.Step.IsZero(), fmt.Sprintf("-budget %d", 5*problem.Budget)
	switch {
	case run.Stop == algorithms.StopBudget && len(run.Trace) < 2:
		return fmt.Sprintf("the budget ended before the first step; try -budget %d", max(5*problem.Budget, 100*problem.Variables))
	case slices.Contains(run.Y, dualCap) && neededCap > dualCap:
		return fmt.Sprintf("the optimum needs a multiplier of %.3g, above the cap; try -dual-cap %.0f", neededCap, 10*neededCap)
	case problem.Noisy() && !slices.Contains(noiseMethods, run.Algorithm):
		return "noise limits this method; try " + otherMethod(problem, run, noiseMethods) + "a larger -radius"
	case hasSteps && run.Start.Gap != nil && *run.Gap > 2*max(1, *run.Start.Gap):
		return fmt.Sprintf("the run moved away from the optimum; try -step '%s'", run.Settings.Step.Times(0.1))
	case run.Stop != algorithms.StopBudget:
		return "the method stopped by itself; try " + otherMethod(problem, run, exactMethods) + "another -seed"
	case stillImproving(problem, run):
		return "the run was still improving; try " + otherMethod(problem, run, exactMethods) + longer
	case hasSteps:
		return "the run had stopped improving; try " + otherMethod(problem, run, exactMethods) + `"testbed tune" with the same flags for better steps`
	case problem.Noisy():
		return "under noise, each further digit takes many more readings; try " + longer
	}
	return "the run had stopped improving; try " + otherMethod(problem, run, exactMethods) + "another -seed"
}

// The strongest methods with and without noise.
var noiseMethods, exactMethods = []string{"regression", "zotr"}, []string{"zosqp"}

// otherMethod returns "-alg NAME, or " for the first of the names that could do better here.
func otherMethod(problem *experiment.Problem, run *experiment.Run, names []string) string {
	for _, name := range names {
		method, err := algorithms.Lookup(name)
		suits := problem.Plant != nil || method.Knows() == algorithms.ToldBlackBox
		if err == nil && suits && !strings.EqualFold(name, run.Algorithm) && (!problem.Noisy() || slices.Contains(noiseMethods, name)) {
			return "-alg " + name + ", or "
		}
	}
	return ""
}

// stillImproving compares the last half of a run with the quarter before it. Iterates
// swing, so each is judged by its worst gap and violation.
func stillImproving(problem *experiment.Problem, run *experiment.Run) bool {
	const progress = 0.8
	worst := func(from, to int) (gap, violation float64) {
		for _, sample := range run.Trace {
			if sample.Queries > from && sample.Queries <= to {
				gap, violation = max(gap, problem.Reference.Gap(sample.Objective)), max(violation, sample.Violation)
			}
		}
		return gap, violation
	}
	gapBefore, violationBefore := worst(run.Queries/4, run.Queries/2)
	gap, violation := worst(run.Queries/2, run.Queries)
	if gap <= scenarios.GapTolerance {
		return violation < progress*violationBefore
	}
	return gap < progress*gapBefore || gapBefore == 0
}
