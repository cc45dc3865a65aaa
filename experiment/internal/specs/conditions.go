package specs

import (
	"context"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/zogrid/zogrid/experiment/internal/records"
	"github.com/zogrid/zogrid/internal/parse"
	"github.com/zogrid/zogrid/scenarios"
)

// A condition is an option whose values each make a problem of their own, with a
// label in its name. Several conditions make every combination.

// Stage says what a condition changes.
type Stage int

const (
	// OfPlant changes the grid, so that each value needs its own reference optimum.
	OfPlant Stage = iota + 1
	// OfLink changes only what a method sees or where it starts.
	OfLink
)

const noSwitching, feasibleStart = "none", "feasible"

// Variant is a spec that has one value for each condition of some stages.
type Variant struct {
	Spec
	// Conditions has those that are not at their default.
	Conditions []records.Condition
}

func (o Option) alternatives(s Spec) []string {
	if values := o.Values(s); o.combine == nil || values == nil {
		return values
	}
	return o.combine(o.Values(s))
}

// Groups returns into how many groups of problems the option's values part a spec. Those of seeds are pooled.
func (o Option) Groups(s Spec) int {
	if o.Unit == "seeds" {
		return 1
	}
	return max(1, len(o.alternatives(s)))
}

// Variants returns the number of combinations of the spec's conditions.
func Variants(s Spec) float64 {
	count := 1.0
	for _, o := range Options() {
		if o.sweeps != 0 {
			count *= float64(o.Groups(s))
		}
	}
	return count
}

// Vary returns every combination of one stage's conditions. The spec has passed [Check].
func (v Variant) Vary(stage Stage) []Variant {
	all := []Variant{v}
	for _, o := range Options() {
		if o.sweeps != stage || o.Values(v.Spec) == nil {
			continue
		}
		var crossed []Variant
		for _, base := range all {
			for _, text := range o.alternatives(v.Spec) {
				next := base
				if o.field.clear(&next.Spec); text != o.Default {
					_ = o.field.add(&next.Spec, text)
					next.Conditions = append(slices.Clip(base.Conditions), o.condition(text))
				}
				crossed = append(crossed, next)
			}
		}
		all = crossed
	}
	return all
}

func (o Option) condition(text string) records.Condition {
	c := records.Condition{Name: o.Name, Text: text}
	percent, isShare := strings.CutSuffix(text, "%")
	number, err := parse.Finite(percent)
	switch {
	case o.field.form == inSeconds:
		wait, _ := time.ParseDuration(text)
		c.Value, c.Unit = new(wait.Seconds()), "s"
	case err == nil && isShare:
		c.Value, c.Unit = &number, "%"
	case err == nil && o.field.form == bare:
		c.Value = &number
	}
	return c
}

// oneDayOfSwitchings has all switchings happen in one run, beside a run with none if that is asked for.
func oneDayOfSwitchings(values []string) (alternatives []string) {
	events := slices.DeleteFunc(slices.Clone(values), func(value string) bool { return value == noSwitching })
	if len(events) < len(values) {
		alternatives = []string{noSwitching}
	}
	if len(events) > 0 {
		alternatives = append(alternatives, strings.Join(events, "; "))
	}
	return alternatives
}

// OnPlant returns a scenario's options with the variant's conditions of the plant.
func (v Variant) OnPlant(options scenarios.Options) scenarios.Options {
	if options.Switch = only(v.Switchings); len(v.Penetrations) > 0 {
		options.Penetration = &v.Penetrations[0]
	}
	return options
}

func (v Variant) link() scenarios.Conditions {
	return scenarios.Conditions{
		Delay: only(v.Delays), Dropout: only(v.Dropouts), MeterNoise: only(v.MeterNoises), Meters: only(v.Meters), ModelError: only(v.ModelErrors),
	}
}

// Behind returns the scenario behind the variant's link, with its start.
func (v Variant) Behind(ctx context.Context, scenario *scenarios.Scenario) (*scenarios.Scenario, error) {
	scenario, err := scenario.Under(v.link())
	if err != nil || only(v.Starts) != feasibleStart {
		return scenario, err
	}
	started := *scenario
	started.InstanceHash = fmt.Sprintf("%x", sha256.Sum256([]byte(scenario.InstanceHash+" from a feasible start")))
	started.Start, err = scenario.FeasibleStart(ctx)
	return &started, err
}

func only[T string | float64 | time.Duration](values []T) (value T) {
	if len(values) > 0 {
		return values[0]
	}
	return value
}
