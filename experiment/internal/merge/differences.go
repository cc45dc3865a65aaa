package merge

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/experiment/internal/records"
	"github.com/zogrid/zogrid/scenarios"
)

// explainApart sets each group that a folder lacks beside the nearest that it has.
func explainApart(groups [][]*sharedProblem, roots []string) (notes []string) {
	explained := map[[2]*sharedProblem]bool{}
	for _, group := range groups {
		ours := group[0]
		for _, root := range roots {
			if slices.Contains(ours.roots, root) {
				continue
			}
			var nearest *sharedProblem
			var fewest []string
			for _, other := range groups {
				if !slices.Contains(other[0].roots, root) {
					continue
				}
				if found := differences(&ours.Problem, &other[0].Problem); nearest == nil || len(found) < len(fewest) {
					nearest, fewest = other[0], found
				}
			}
			if nearest != nil && !explained[[2]*sharedProblem{nearest, ours}] {
				explained[[2]*sharedProblem{ours, nearest}] = true
				notes = append(notes, fmt.Sprintf("%s is not merged with %s, whose nearest problem has a different %s",
					ours.Group+either(strings.HasSuffix(ours.Group, "]"), "", " of "+ours.roots[0]), root, strings.Join(fewest, ", and a different ")))
			}
		}
	}
	return notes
}

func either(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}

// differences names what sets b apart from a, which is another problem.
func differences(a, b *records.Problem) []string {
	found := differencesBeyondInstance(a, b)
	switch {
	case a.Instance != b.Instance:
		return append(found, fmt.Sprintf("instance (%s, not %s)", b.Instance, a.Instance))
	case found == nil:
		return []string{"instance: both are called " + a.Instance + ", but the costs, bounds or profile values differ"}
	}
	return found
}

func differencesBeyondInstance(a, b *records.Problem) (found []string) {
	compare := func(what string, of func(*records.Problem) string) {
		if of(a) != of(b) {
			found = append(found, fmt.Sprintf("%s (%s, not %s)", what, cmp.Or(of(b), "none"), cmp.Or(of(a), "none")))
		}
	}
	compare("scenario", func(p *records.Problem) string { return p.Scenario })
	if a.CaseHash != b.CaseHash {
		compare("case", func(p *records.Problem) string {
			return p.Case + either(a.Case == b.Case, fmt.Sprintf(" with data %.8s", p.CaseHash), "")
		})
	}
	sameGrid := found == nil
	compare("noise", func(p *records.Problem) string { return fmt.Sprint(p.Noise) })
	for _, name := range conditionNames(a, b) {
		compare(name, func(p *records.Problem) string {
			if at := slices.IndexFunc(p.Conditions, func(c records.Condition) bool { return c.Name == name }); at >= 0 {
				return p.Conditions[at].Text
			}
			return ""
		})
	}
	compare("profile", func(p *records.Problem) string { return cmp.Or(p.Live, &scenarios.Live{}).Profile })
	if a.Live != nil && b.Live != nil {
		compare("window", func(p *records.Problem) string {
			return fmt.Sprintf("%d steps of %g s from second %g", p.Live.Steps, p.Live.IntervalSeconds, p.Live.StartSeconds)
		})
		if found == nil && a.Instance == b.Instance {
			compare("price", func(p *records.Problem) string { return fmt.Sprintf("%.6g", p.Live.Price) })
			if found == nil && a.InstanceHash == b.InstanceHash {
				found = appendNew(found, records.Rescored(a, b))
			}
		}
	}
	if !sameGrid {
		return found
	}
	if a.Scenario == records.SimulatorScenario {
		compare("simulator", func(p *records.Problem) string {
			return fmt.Sprintf("%s with %d variables and %d constraints", p.Instance, p.Variables, p.Constraints)
		})
		compare("optimum", optimumText)
	}
	if a.Grid() != nil && b.Grid() != nil {
		compare("voltage band", func(p *records.Problem) string {
			return fmt.Sprintf("%g to %g p.u.", p.Grid().LowVmPU, p.Grid().HighVmPU)
		})
	}
	// Instances share either the target or the load to shed.
	if a.Plant != nil && b.Plant != nil && !a.Plant.Solar && !nearlyEqual(a.Plant.NominalKW-a.Plant.TargetKW, b.Plant.NominalKW-b.Plant.TargetKW) {
		compare("target", func(p *records.Problem) string { return fmt.Sprintf("%.9g kW", p.Plant.TargetKW) })
	}
	return found
}

func conditionNames(a, b *records.Problem) (names []string) {
	for _, c := range slices.Concat(a.Conditions, b.Conditions) {
		names = appendNew(names, c.Name)
	}
	return names
}

func optimumText(p *records.Problem) string {
	if p.Reference == nil {
		return ""
	}
	return fmt.Sprintf("%.8g", p.Reference.Objective)
}

// nearlyEqual allows for the last digits, which vary by processor.
func nearlyEqual(a, b float64) bool { return math.Abs(a-b) <= 1e-9+1e-6*math.Abs(a) }
