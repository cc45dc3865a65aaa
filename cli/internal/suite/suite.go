// Package suite is the frozen set of problems that methods are ranked on, with the
// built-in methods' results on it.
package suite

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/scenarios"
)

// Name is what papers cite. Any change to the problems or to the ranking needs a new one.
const Name = "zogrid-1"

// The tracks.
const (
	Exact = "exact"
	Noisy = "noisy"
	Live  = "live"
)

// Tracks lists them in the order of a report.
func Tracks() []string { return []string{Exact, Noisy, Live} }

// Days lists the live track's kinds of day.
func Days() []string { return []string{"cloudy", "clear"} }

// StaticBudget is the queries of each run on the exact and noisy tracks.
const StaticBudget = 20000

const (
	instances  = 3
	noiseSigma = 0.001
	liveSteps  = 14400
)

// Problem is one run of the suite. Past the track, its keys are the flags of that run.
type Problem struct {
	ID           string  `json:"id"`
	Track        string  `json:"track"`
	Scenario     string  `json:"scenario"`
	Case         string  `json:"case,omitempty"`
	InstanceSeed uint64  `json:"instance_seed"`
	Noise        float64 `json:"noise"`
	Profile      string  `json:"profile,omitempty"`
	Budget       int     `json:"budget"`
	Seed         uint64  `json:"seed"`
}

// Problems lists those of some tracks.
func Problems(tracks ...string) (all []Problem) {
	feeders := []string{"33", "69", "141"}
	add := func(p Problem) {
		for p.InstanceSeed = 1; p.InstanceSeed <= instances; p.InstanceSeed++ {
			// No two runs share their start or their noise, so that they count as independent.
			p.Seed = uint64(len(all) + 1)
			p.ID = strings.Join(strings.Fields(fmt.Sprintln(p.Track, p.Scenario, p.Profile, p.Case, p.InstanceSeed)), "-")
			all = append(all, p)
		}
	}
	for _, p := range []Problem{{Track: Exact}, {Track: Noisy, Noise: noiseSigma}} {
		p.Scenario, p.Budget = "convex", StaticBudget
		add(p)
		for _, p.Scenario = range []string{"penalized", "voltage", "solar"} {
			for _, p.Case = range feeders {
				add(p)
			}
		}
	}
	for _, day := range Days() {
		for _, feeder := range feeders {
			add(Problem{Track: Live, Scenario: "solar", Case: feeder, Profile: day, Budget: liveSteps})
		}
	}
	return slices.DeleteFunc(all, func(p Problem) bool { return !slices.Contains(tracks, p.Track) })
}

// VoltageLimits are those in force in one scenario, in p.u.
type VoltageLimits struct {
	Scenario string  `json:"scenario"`
	LowVmPU  float64 `json:"low_vm_pu"`
	HighVmPU float64 `json:"high_vm_pu"`
}

// limitsOf has those of each scenario on a grid among some problems. None of the suite's is fitted.
func limitsOf(problems []Problem) []VoltageLimits {
	return slices.DeleteFunc([]VoltageLimits{{"penalized", 0.96, 1.04}, {"voltage", 0.96, 1.04}, {"solar", 0.95, 1.05}, {"der", 0.95, 1.05}}, func(l VoltageLimits) bool {
		return !slices.ContainsFunc(problems, func(p Problem) bool { return p.Scenario == l.Scenario })
	})
}

// Flags returns those that make the same run with "testbed run".
func (p Problem) Flags() []string {
	flags := []string{"-scenario", p.Scenario}
	for _, optional := range [][]string{{"-case", p.Case}, {"-profile", p.Profile}, {"-noise", fmt.Sprint(p.Noise)}} {
		if optional[1] != "" && optional[1] != "0" {
			flags = append(flags, optional...)
		}
	}
	return append(flags, "-instance-seed", fmt.Sprint(p.InstanceSeed), "-budget", fmt.Sprint(p.Budget), "-seed", fmt.Sprint(p.Seed))
}

// spec returns the experiment with this as its problem.
func (p Problem) spec(spec experiment.Spec) experiment.Spec {
	spec.Scenarios, spec.InstanceSeeds, spec.Noise = []string{p.Scenario}, []uint64{p.InstanceSeed}, []float64{p.Noise}
	spec.Profile, spec.Budget, spec.Seed, spec.Runs = demand.ProfileSource{Name: p.Profile}, p.Budget, p.Seed, 1
	if p.Case != "" {
		spec.Cases = []string{p.Case}
	}
	return spec
}

// identity is all that decides a run but its method.
type identity struct {
	scenario, caseHash, instanceHash string
	noise                            float64
	budget                           int
	seed                             uint64
}

// options build the problem without its optimum, which is the slow part.
func (p Problem) options() scenarios.Options {
	options := scenarios.Options{InstanceSeed: p.InstanceSeed, Profile: demand.ProfileSource{Name: p.Profile}, SkipReference: true}
	if feeder, ok := cases.Builtin(p.Case); ok {
		options.Network = feeder.Network()
	}
	if p.Track == Live {
		options.MostSteps = p.Budget
	}
	return options
}

func (p Problem) identity(ctx context.Context) (identity, error) {
	options := p.options()
	scenario, err := scenarios.New(ctx, p.Scenario, options)
	if err != nil {
		return identity{}, err
	}
	id := identity{scenario: p.Scenario, instanceHash: scenario.InstanceHash, noise: p.Noise, budget: p.Budget, seed: p.Seed}
	if options.Network != nil {
		id.caseHash = options.Network.Hash()
	}
	return id, nil
}
