package suite

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/experiment"
)

// Problem is one run of a suite. Past the track, its keys are the flags of that run.
type Problem struct {
	ID           string  `json:"id"`
	Track        string  `json:"track"`
	Scenario     string  `json:"scenario"`
	Case         string  `json:"case,omitempty"`
	InstanceSeed uint64  `json:"instance_seed"`
	Noise        float64 `json:"noise"`
	Profile      string  `json:"profile,omitempty"`
	Switch       string  `json:"switch,omitempty"`
	Delay        string  `json:"delay,omitempty"`
	Dropout      float64 `json:"dropout,omitempty"`
	MeterNoise   float64 `json:"meter_noise,omitempty"`
	Meters       string  `json:"meters,omitempty"`
	ModelError   float64 `json:"model_error,omitempty"`
	Start        string  `json:"start,omitempty"`
	Budget       int     `json:"budget"`
	Seed         uint64  `json:"seed"`
}

// Flags returns those that make the same run with "testbed run", as a shell takes them.
func (p Problem) Flags() []string {
	flags := []string{"-scenario", p.Scenario}
	if p.Switch != "" {
		p.Switch = `"` + p.Switch + `"`
	}
	for _, optional := range [][]string{
		{"-case", p.Case},
		{"-profile", p.Profile},
		{"-noise", fmt.Sprint(p.Noise)},
		{"-switch", p.Switch},
		{"-delay", p.Delay},
		{"-dropout", fmt.Sprint(p.Dropout)},
		{"-meter-noise", fmt.Sprint(p.MeterNoise)},
		{"-meters", p.Meters},
		{"-model-error", fmt.Sprint(p.ModelError)},
		{"-start", p.Start},
	} {
		if optional[1] != "" && optional[1] != "0" {
			flags = append(flags, optional...)
		}
	}
	return append(flags, "-instance-seed", fmt.Sprint(p.InstanceSeed), "-budget", fmt.Sprint(p.Budget), "-seed", fmt.Sprint(p.Seed))
}

// spec returns the experiment with this as its problem.
func (p Problem) spec(spec experiment.Spec) experiment.Spec {
	delay, _ := time.ParseDuration(p.Delay) // it is 0 where there is none
	spec.Scenarios, spec.Cases, spec.InstanceSeeds, spec.Noise = []string{p.Scenario}, ifSet(p.Case), []uint64{p.InstanceSeed}, []float64{p.Noise}
	spec.Profile, spec.Budget, spec.Seed, spec.Runs = demand.ProfileSource{Name: p.Profile}, p.Budget, p.Seed, 1
	spec.Switchings, spec.Delays, spec.Dropouts, spec.MeterNoises = ifSet(p.Switch), ifSet(delay), ifSet(p.Dropout), ifSet(p.MeterNoise)
	spec.Meters, spec.ModelErrors, spec.Starts = ifSet(p.Meters), ifSet(p.ModelError), ifSet(p.Start)
	return spec
}

func ifSet[T comparable](value T) []T {
	if value == *new(T) {
		return nil
	}
	return []T{value}
}

// identity is all that decides a run but its method. The instance's hash covers the conditions.
type identity struct {
	scenario, caseHash, instanceHash string
	noise                            float64
	budget                           int
	seed                             uint64
}

func (p Problem) identity(ctx context.Context) (identity, error) {
	scenario, _, err := p.spec(experiment.Spec{}).Scenario(ctx)
	if err != nil {
		return identity{}, err
	}
	id := identity{scenario: p.Scenario, instanceHash: scenario.InstanceHash, noise: p.Noise, budget: p.Budget, seed: p.Seed}
	if p.Case != "" {
		feeder, _, err := cases.Open(p.Case, cases.Options{})
		if err != nil {
			return identity{}, err
		}
		id.caseHash = feeder.Hash()
	}
	return id, nil
}

// VoltageLimits are those in force in one scenario, in p.u.
type VoltageLimits struct {
	Scenario string  `json:"scenario"`
	LowVmPU  float64 `json:"low_vm_pu"`
	HighVmPU float64 `json:"high_vm_pu"`
}

// limitsOf has those of each scenario on a grid among some problems. None of a suite's is fitted.
func limitsOf(problems []Problem) []VoltageLimits {
	return slices.DeleteFunc([]VoltageLimits{{"penalized", 0.96, 1.04}, {"voltage", 0.96, 1.04}, {"solar", 0.95, 1.05}, {"der", 0.95, 1.05}}, func(l VoltageLimits) bool {
		return !slices.ContainsFunc(problems, func(p Problem) bool { return p.Scenario == l.Scenario })
	})
}
