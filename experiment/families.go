package experiment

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

// family is a scenario on a case with a profile: all of a problem but its instance and noise.
type family struct {
	kind     scenarios.Kind
	caseName string // as the spec gives it
	network  cases.Case
	options  scenarios.Options
	files    []string
}

// families reads the cases, and builds nothing on them yet.
func (s Spec) families() (families []family, warnings []string, err error) {
	if s.Instance != "" && len(s.InstanceSeeds) > 0 && !s.DrawsDays() {
		return nil, nil, errors.New("instance and instance-seed both choose the costs: give one of them")
	}
	given := orDefault(s.Cases, DefaultCase)
	s = s.MapPaths(s.path)
	onCases, warnings, err := s.openCases()
	if err != nil {
		return nil, nil, err
	}
	for i := range onCases {
		onCases[i].caseName = given[i]
	}
	for _, name := range orDefault(s.Scenarios, DefaultScenario) {
		kind, err := scenarios.Lookup(name)
		if err != nil {
			return nil, nil, err
		}
		bases := onCases
		if !kind.OnGrid {
			bases = []family{{}}
		}
		for _, f := range bases {
			for _, profile := range orDefault(s.Profiles, s.Profile.Name) {
				f.kind, f.options, f.files = kind, s.scenarioOptions(f.network, profile), slices.Clone(f.network.Files)
				if s.Instance != "" {
					f.files = append(f.files, s.Instance)
				}
				if isProfileFile(profile) {
					f.files = append(f.files, profile)
				}
				families = append(families, f)
			}
		}
	}
	return families, warnings, nil
}

func (s Spec) openCases() (opened []family, warnings []string, err error) {
	for _, name := range orDefault(s.Cases, DefaultCase) {
		options := s.CaseOptions
		if !isCaseFile(name) && slices.ContainsFunc(s.Cases, isCaseFile) {
			options = cases.Options{} // they are meant for the files beside it
		}
		c, said, err := cases.Open(name, options)
		if err != nil {
			return nil, nil, err
		}
		opened, warnings = append(opened, family{caseName: name, network: c}), append(warnings, said...)
	}
	tellApart(opened)
	return opened, warnings, nil
}

// tellApart renames different cases of one name. Circuits, whose names seldom say
// much, get their file's or their folder's. All else gets its place in the list.
func tellApart(opened []family) {
	hasNamesake := func(f family, among []family) bool {
		return slices.ContainsFunc(among, func(other family) bool {
			return other.caseName != f.caseName && slug.Of(other.network.Name()) == slug.Of(f.network.Name())
		})
	}
	marks := make([]string, len(opened))
	for i, f := range opened {
		if f.network.Circuit == nil || !hasNamesake(f, opened) {
			continue
		}
		marks[i] = filepath.Base(f.caseName)
		if slices.ContainsFunc(opened, func(other family) bool {
			return other.caseName != f.caseName && filepath.Base(other.caseName) == marks[i]
		}) {
			full, _ := filepath.Abs(f.caseName) // the same name from any working directory
			marks[i] = filepath.Base(filepath.Dir(full))
		}
	}
	rename := func(f family, mark string) {
		if f.network.Circuit != nil {
			f.network.Circuit.Name += " (" + mark + ")"
		} else {
			f.network.Network.Name += " (" + mark + ")"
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
	if source.Name = profile; demand.IsDay(profile) && slices.ContainsFunc(s.Profiles, isProfileFile) {
		source = demand.ProfileSource{Name: profile, From: source.From, To: source.To} // the rest is meant for the files
	}
	return scenarios.Options{
		Network: c.Network, Circuit: c.Circuit, InstanceFile: s.Instance, CurtailKW: s.CurtailKW, TargetKW: s.TargetKW,
		VMinPU: s.VMinPU, VMaxPU: s.VMaxPU, Profile: source, Interval: s.Interval, MostSteps: s.Budget, Price: s.Price,
	}
}

// DrawsDays reports whether the instance seed chooses a day, and so matters beside an instance file.
func (s Spec) DrawsDays() bool {
	return slices.ContainsFunc(orDefault(s.Profiles, s.Profile.Name), demand.IsDay)
}

func (s Spec) describesScenario() bool {
	return len(s.Cases)+len(s.Scenarios)+len(s.InstanceSeeds)+len(s.Profiles) > 0 || s.CaseOptions != cases.Options{} ||
		s.scenarioOptions(cases.Case{}, s.Profile.Name) != scenarios.Options{MostSteps: s.Budget}
}

// Scenario builds the one problem that the spec describes, without its reference
// optimum. It ignores the methods and the noise. The warnings are about the case's file.
func (s Spec) Scenario(ctx context.Context) (scenario *scenarios.Scenario, warnings []string, err error) {
	families, warnings, err := s.families()
	if err != nil {
		return nil, nil, err
	}
	if max(len(families), len(s.Cases), len(s.InstanceSeeds)) > 1 {
		return nil, nil, errors.New("this takes one case, one scenario, one instance and at most one profile")
	}
	options := families[0].options
	options.InstanceSeed, options.SkipReference = orDefault(s.InstanceSeeds, 1)[0], true
	scenario, err = scenarios.New(ctx, families[0].kind.Name, options)
	return scenario, warnings, err
}

// MapPaths returns the spec with the path of each input file changed. The names
// of built-in cases and days stay, and so do commands.
func (s Spec) MapPaths(change func(path string) string) Spec {
	s.Cases, s.Profiles = slices.Clone(s.Cases), slices.Clone(s.Profiles)
	apply := func(name *string, isFile bool) {
		if isFile {
			*name = change(*name)
		}
	}
	for i, name := range s.Cases {
		apply(&s.Cases[i], isCaseFile(name))
	}
	for i, name := range s.Profiles {
		apply(&s.Profiles[i], isProfileFile(name))
	}
	apply(&s.Profile.Name, isProfileFile(s.Profile.Name))
	apply(&s.Instance, s.Instance != "")
	apply(&s.CaseOptions.LoadsFile, s.CaseOptions.LoadsFile != "")
	return s
}

func isCaseFile(name string) bool { return name != "" && !cases.IsBuiltin(name) }

func isProfileFile(name string) bool { return name != "" && !demand.IsDay(name) }

func (s Spec) path(name string) string {
	if name == "" || s.Dir == "" || filepath.IsAbs(name) {
		return name
	}
	if joined := filepath.Join(s.Dir, name); isCaseFile(joined) && isProfileFile(joined) {
		return joined
	}
	return name // such as ./cloudy, which is a file only with its dot
}
