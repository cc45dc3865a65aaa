package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/scenarios"
)

// terms are the notes without which a table of some problems would mislead.
func terms(problems []*experiment.Problem) (notes []string) {
	if limits := limitsNote(problems); limits != "" {
		notes = append(notes, limits)
	}
	if plants := plantsText(problems...); plants != "" {
		notes = append(notes, "Solar: "+plants+".")
	}
	if slices.ContainsFunc(problems, func(p *experiment.Problem) bool { return p.Live != nil && p.Live.PriceIsOfRelief }) {
		notes = append(notes, "Price: "+reliefText+".")
	}
	if switchings := switchingsText(problems...); switchings != "" {
		notes = append(notes, "Switching: "+switchings+".")
	}
	if doubt := optimumDoubt(problems...); doubt != "" {
		notes = append(notes, "Uncertain: "+doubt+".")
	}
	return notes
}

func limitsNote(problems []*experiment.Problem) string {
	limits := limitsText(problems...)
	return pick(limits == "", "", "Limits: "+strings.TrimSuffix(limits, ".")+".")
}

var usualLimits = map[string][2]float64{"penalized": {0.96, 1.04}, "voltage": {0.96, 1.04}, "solar": {0.95, 1.05}, "der": {0.95, 1.05}}

// limitsText states the limits in force, and is empty for problems without a grid.
func limitsText(problems ...*experiment.Problem) string {
	var lows, highs []float64
	fitted, rated := false, false
	for _, p := range problems {
		if g := p.Grid(); g != nil {
			lows, highs = append(lows, g.LowVmPU), append(highs, g.HighVmPU)
			fitted, rated = fitted || g.LimitsFitted, rated || len(g.Rated) > 0
		}
	}
	if lows == nil {
		return ""
	}
	bound := func(values []float64) string {
		least, most := slices.Min(values), slices.Max(values)
		return pick(least == most, fmt.Sprint(least), fmt.Sprintf("(%g to %g, by instance)", least, most))
	}
	// Earlier releases did not store whether limits were fitted or given.
	usual, known := usualLimits[problems[0].Scenario]
	unusual := known && !fitted && usual != [2]float64{lows[0], highs[0]}
	return fmt.Sprintf("%s to %s p.u.", bound(lows), bound(highs)) +
		pick(fitted, ", fitted to this feeder, not standard (-vmin and -vmax set them)", "") +
		pick(unusual, fmt.Sprintf(", not the usual %g to %g", usual[0], usual[1]), "") +
		pick(problems[0].Scenario == "penalized", ", as a penalty in the cost", "") + pick(rated, ", and loadings up to 100%", "")
}

const reliefText = "no optimum gave one, so it is twice what it costs to ease the tightest limits"

// plantsText is empty unless the scenario states how large its plants are.
func plantsText(problems ...*experiment.Problem) string {
	var ratios []float64
	for _, p := range problems {
		if p.Plant != nil && p.Plant.Penetration > 0 {
			ratios = append(ratios, p.Plant.Penetration)
		}
	}
	if ratios == nil {
		return ""
	}
	least, most := amount(slices.Min(ratios)), amount(slices.Max(ratios))
	return "a total peak of " + least + pick(least == most, "", " to "+most) + " times the nominal load"
}

// switchingsText is empty where no line is switched.
func switchingsText(problems ...*experiment.Problem) string {
	describe := func(p *experiment.Problem, withLines bool) string {
		var parts []string
		for _, s := range switchings(p) {
			lines := pick(s.Open == nil, "", " open "+strings.Join(s.Open, " ")) + pick(s.Close == nil, "", " close "+strings.Join(s.Close, " "))
			parts = append(parts, "at "+stepText(p, s.Step)+pick(withLines, lines, ""))
		}
		return strings.Join(parts, "; ")
	}
	for _, withLines := range []bool{true, false} {
		first := describe(problems[0], withLines)
		if !slices.ContainsFunc(problems, func(p *experiment.Problem) bool { return describe(p, withLines) != first }) {
			return first + pick(withLines, "", ", of lines that differ by instance")
		}
	}
	return "differs by instance"
}

func switchings(p *experiment.Problem) []scenarios.Switching {
	if p.Live == nil {
		return nil
	}
	return p.Live.Switchings
}

// optimumDoubt is empty unless a regret rests on a mean optimum that may be over 1% out.
func optimumDoubt(problems ...*experiment.Problem) string {
	doubt := 0.0
	for _, p := range problems {
		if p.Live != nil && hasRegret(p) {
			doubt = max(doubt, p.Live.MeanOptimumError)
		}
	}
	return pick(doubt <= 0.01, "", fmt.Sprintf(
		"the mean optimum may be %s out, and so may 100%% plus a regret; the order of the methods on one day does not depend on it", percent(&doubt)))
}

func (f *Figure) noteDoubt(problems []*experiment.Problem) {
	if doubt := optimumDoubt(problems...); doubt != "" {
		f.caption += " Uncertain: " + doubt + "."
	}
}
