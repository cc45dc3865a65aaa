package specs

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/scenarios"
)

// Family is a scenario on a case with a profile: all of a problem but its instance, day and conditions.
type Family struct {
	Kind     scenarios.Kind
	CaseName string // as the spec gives it
	Network  cases.Case
	Options  scenarios.Options
	Files    []string
}

// Families reads the cases, and builds nothing on them yet.
func Families(s Spec) (all []Family, warnings []string, err error) {
	if s.Instance != "" && len(s.InstanceSeeds) > 0 && !NeedsInstanceSeed(s) {
		return nil, nil, errors.New("instance and instance-seed both choose the costs: give one of them")
	}
	if len(s.DaySeeds) > 0 && !slices.ContainsFunc(OrDefault(s.Profiles, s.Profile.Name), demand.IsDay) {
		return nil, nil, errors.New("day-seed draws a built-in day: give -profile " + strings.Join(demand.Days(), ", ") + "; the days of a file are chosen with from and to")
	}
	given := OrDefault(s.Cases, DefaultCase)
	s = s.MapPaths(s.path)
	onCases, warnings, err := s.openCases()
	if err != nil {
		return nil, nil, err
	}
	for i := range onCases {
		onCases[i].CaseName = given[i]
	}
	for _, name := range OrDefault(s.Scenarios, DefaultScenario) {
		kind, err := scenarios.Lookup(name)
		if err != nil {
			return nil, nil, err
		}
		bases := onCases
		if !kind.OnGrid {
			bases = []Family{{}}
		}
		for _, f := range bases {
			for _, profile := range OrDefault(s.Profiles, s.Profile.Name) {
				f.Kind, f.Options, f.Files = kind, s.scenarioOptions(f.Network, profile), slices.Clone(f.Network.Files)
				if s.Instance != "" {
					f.Files = append(f.Files, s.Instance)
				}
				if IsProfileFile(profile) {
					f.Files = append(f.Files, profile)
				}
				all = append(all, f)
			}
		}
	}
	return all, warnings, nil
}

func (s Spec) scenarioOptions(c cases.Case, profile string) scenarios.Options {
	source := s.Profile
	if source.Name = profile; demand.IsDay(profile) && slices.ContainsFunc(s.Profiles, IsProfileFile) {
		source = demand.ProfileSource{Name: profile, From: source.From, To: source.To} // the rest is meant for the files
	}
	return scenarios.Options{
		Network: c.Network, Circuit: c.Circuit, InstanceFile: s.Instance, CurtailKW: s.CurtailKW, TargetKW: s.TargetKW,
		VMinPU: s.VMinPU, VMaxPU: s.VMaxPU, Profile: source, Interval: s.Interval, MostSteps: s.Budget, Price: s.Price,
	}
}

// DrawsDays reports whether the instance seed chooses a day, and so matters beside an instance file.
func (s Spec) DrawsDays() bool {
	return len(s.DaySeeds) == 0 && slices.ContainsFunc(OrDefault(s.Profiles, s.Profile.Name), demand.IsDay)
}

// NeedsInstanceSeed reports whether that seed draws anything but the costs: a day, a switching or meters.
func NeedsInstanceSeed(s Spec) bool {
	return s.DrawsDays() || slices.ContainsFunc(s.Switchings, func(event string) bool { return strings.Contains(event, "auto") }) ||
		slices.ContainsFunc(s.Meters, func(choice string) bool { return strings.HasSuffix(choice, "%") })
}

// Scenario builds the one problem that the spec describes, without its reference
// optimum. It ignores the methods and the noise. The warnings are about the case's file.
func (s Spec) Scenario(ctx context.Context) (scenario *scenarios.Scenario, warnings []string, err error) {
	s.Noise = nil
	if err := Check(s); err != nil {
		return nil, nil, err
	}
	all, warnings, err := Families(s)
	if err != nil {
		return nil, nil, err
	}
	if max(len(all), len(s.Cases), len(s.InstanceSeeds), len(s.DaySeeds)) > 1 || Variants(s) > 1 {
		return nil, nil, errors.New("this takes one case, one scenario, one instance and at most one profile, and one value of each condition")
	}
	variant := Variant{Spec: s}.Vary(OfPlant)[0].Vary(OfLink)[0]
	options := variant.OnPlant(all[0].Options)
	options.InstanceSeed, options.DaySeed, options.SkipReference = OrDefault(s.InstanceSeeds, 1)[0], all[0].Days(s)[0], true
	if scenario, err = scenarios.New(ctx, all[0].Kind.Name, options); err == nil {
		scenario, err = variant.Behind(ctx, scenario)
	}
	return scenario, warnings, err
}

// Days returns the family's day seeds, or one nil where it has none of its own.
func (f Family) Days(s Spec) (seeds []*uint64) {
	if len(s.DaySeeds) == 0 || !demand.IsDay(f.Options.Profile.Name) {
		return []*uint64{nil}
	}
	for _, seed := range s.DaySeeds {
		seeds = append(seeds, &seed)
	}
	return seeds
}

// OrDefault returns the values, or the fallback alone if there are none.
func OrDefault[T string | uint64 | float64](values []T, fallback T) []T {
	if len(values) == 0 {
		return []T{fallback}
	}
	return values
}
