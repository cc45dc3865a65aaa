package experiment

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/zogrid/zogrid/experiment/internal/specs"
	"github.com/zogrid/zogrid/scenarios"
)

// LengthWarnings returns those of [Plan.Warnings] that are about very long live runs.
// It is much quicker than [Prepare] for these, and leaves all errors to it.
func LengthWarnings(ctx context.Context, spec Spec) []string {
	if len(spec.Profiles) == 0 && spec.Profile.Name == "" {
		return nil
	}
	var plan Plan
	families, _, _ := specs.Families(spec)
	seen := map[string]bool{}
	for _, f := range families {
		if seen[f.Options.Profile.Name] || ctx.Err() != nil {
			continue
		}
		seen[f.Options.Profile.Name], f.Options.SkipReference = true, true
		if scenario, err := scenarios.New(ctx, f.Kind.Name, f.Options); err == nil {
			plan.warnOfLength(scenario.Live)
		}
	}
	return plan.Warnings
}

// warnOfLength speaks up before a run that a user may not have meant to be so long.
func (p *Plan) warnOfLength(live *scenarios.Live) {
	const manySteps = 1_000_000
	if live == nil || live.Steps < manySteps {
		return
	}
	warning := fmt.Sprintf("%s lasts %.3g days, so at an interval of %g s each run has %.1f million steps and will take long: choose a window with -from and -to, or a longer -interval",
		live.Profile, float64(live.Steps)*live.IntervalSeconds/(24*time.Hour).Seconds(), live.IntervalSeconds, float64(live.Steps)/1e6)
	if !slices.Contains(p.Warnings, warning) {
		p.Warnings = append(p.Warnings, warning)
	}
}
