package specs

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/internal/slug"
	"github.com/zogrid/zogrid/scenarios"
)

// Family is a scenario on a case with a profile: all of a problem but its instance and noise.
type Family struct {
	Kind     scenarios.Kind
	CaseName string // as the spec gives it
	Network  cases.Case
	Options  scenarios.Options
	Files    []string
}

// Families reads the cases, and builds nothing on them yet.
func Families(s Spec) (all []Family, warnings []string, err error) {
	if s.Instance != "" && len(s.InstanceSeeds) > 0 && !s.DrawsDays() {
		return nil, nil, errors.New("instance and instance-seed both choose the costs: give one of them")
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

func (s Spec) openCases() (opened []Family, warnings []string, err error) {
	for _, name := range OrDefault(s.Cases, DefaultCase) {
		options := s.CaseOptions
		if !isCaseFile(name) && slices.ContainsFunc(s.Cases, isCaseFile) {
			options = cases.Options{} // they are meant for the files beside it
		}
		c, said, err := cases.Open(name, options)
		if err != nil {
			return nil, nil, err
		}
		opened, warnings = append(opened, Family{CaseName: name, Network: c}), append(warnings, said...)
	}
	tellApart(opened)
	return opened, warnings, nil
}

// tellApart renames different cases of one name. Circuits, whose names seldom say
// much, get their file's or their folder's. All else gets its place in the list.
func tellApart(opened []Family) {
	hasNamesake := func(f Family, among []Family) bool {
		return slices.ContainsFunc(among, func(other Family) bool {
			return other.CaseName != f.CaseName && slug.Of(other.Network.Name()) == slug.Of(f.Network.Name())
		})
	}
	marks := make([]string, len(opened))
	for i, f := range opened {
		if f.Network.Circuit == nil || !hasNamesake(f, opened) {
			continue
		}
		marks[i] = filepath.Base(f.CaseName)
		if slices.ContainsFunc(opened, func(other Family) bool {
			return other.CaseName != f.CaseName && filepath.Base(other.CaseName) == marks[i]
		}) {
			full, _ := filepath.Abs(f.CaseName) // the same name from any working directory
			marks[i] = filepath.Base(filepath.Dir(full))
		}
	}
	rename := func(f Family, mark string) {
		if f.Network.Circuit != nil {
			f.Network.Circuit.Name += " (" + mark + ")"
		} else {
			f.Network.Network.Name += " (" + mark + ")"
		}
	}
	for i, f := range opened {
		if marks[i] != "" {
			rename(f, marks[i])
		}
		if hasNamesake(f, opened[:i]) {
			rename(f, strconv.Itoa(i+1))
		}
	}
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
	return slices.ContainsFunc(OrDefault(s.Profiles, s.Profile.Name), demand.IsDay)
}

// DescribesScenario reports whether the spec has any option of a built-in problem.
func DescribesScenario(s Spec) bool {
	return len(s.Cases)+len(s.Scenarios)+len(s.InstanceSeeds)+len(s.Profiles) > 0 || s.CaseOptions != cases.Options{} ||
		s.scenarioOptions(cases.Case{}, s.Profile.Name) != scenarios.Options{MostSteps: s.Budget}
}

// Scenario builds the one problem that the spec describes, without its reference
// optimum. It ignores the methods and the noise. The warnings are about the case's file.
func (s Spec) Scenario(ctx context.Context) (scenario *scenarios.Scenario, warnings []string, err error) {
	all, warnings, err := Families(s)
	if err != nil {
		return nil, nil, err
	}
	if max(len(all), len(s.Cases), len(s.InstanceSeeds)) > 1 {
		return nil, nil, errors.New("this takes one case, one scenario, one instance and at most one profile")
	}
	options := all[0].Options
	options.InstanceSeed, options.SkipReference = OrDefault(s.InstanceSeeds, 1)[0], true
	scenario, err = scenarios.New(ctx, all[0].Kind.Name, options)
	return scenario, warnings, err
}

// OrDefault returns the values, or the fallback alone if there are none.
func OrDefault[T string | uint64 | float64](values []T, fallback T) []T {
	if len(values) == 0 {
		return []T{fallback}
	}
	return values
}
