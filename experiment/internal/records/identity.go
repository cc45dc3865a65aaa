package records

import (
	"cmp"
	"fmt"
	"math"
)

// Identity lists all that decides the results, in words that a refusal can quote.
func Identity(m *Manifest) []string {
	lines := []string{fmt.Sprintf("%d runs from seed %d", m.Seeds, m.FirstSeed)}
	for _, p := range m.Problems {
		lines = append(lines, "problem "+p.ID)
		for _, c := range p.Conditions {
			lines = append(lines, c.String())
		}
		instance := "costs, bounds and target"
		if l := p.Live; l != nil {
			lines = append(lines, fmt.Sprintf("%d steps of %g s, from %g s after midnight", l.Steps, l.IntervalSeconds, l.StartSeconds))
			instance = "costs, limits, profile and price"
		}
		lines = append(lines,
			fmt.Sprintf("a budget of %d", p.Budget),
			fmt.Sprintf("noise %v", p.Noise),
			fmt.Sprintf("case data %.16s", p.CaseHash),
			fmt.Sprintf("%s %.16s", instance, p.InstanceHash))
		if p.Scenario == SimulatorScenario {
			lines = append(lines, "the simulator "+p.Instance)
		}
		for _, e := range p.Entries {
			lines = append(lines, fmt.Sprintf("method %s (%s %s)", e.Label, e.Algorithm, e.Settings))
			if e.Checkpoints > 0 {
				lines = append(lines, fmt.Sprintf("scoring at %d checkpoints", e.Checkpoints))
			}
		}
	}
	return append(lines, "nothing more")
}

// Rescored says how the regrets on two copies of one live problem differ in their
// mean optimum or price, as those of two releases may. It returns "" if they agree.
func Rescored(then, now *Problem) string {
	if then.Live == nil || now.Live == nil {
		return ""
	}
	differ := func(a, b float64) bool { return math.Abs(a-b) > 1e-3*max(math.Abs(a), math.Abs(b)) }
	optimum := func(p *Problem) float64 { return *cmp.Or(p.Live.MeanOptimum, new(0.0)) }
	switch {
	case differ(then.Live.Price, now.Live.Price):
		return fmt.Sprintf("price (%.6g, not %.6g)", now.Live.Price, then.Live.Price)
	case differ(optimum(then), optimum(now)):
		return fmt.Sprintf("mean optimum (%.6g, not %.6g)", optimum(now), optimum(then))
	}
	return ""
}
