package experiment

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/experiment/internal/child"
	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/internal/slug"
	"github.com/zogrid/zogrid/scenarios"
)

// simulatorScenario is the scenario's name in the results of an outside simulator.
const simulatorScenario = "blackbox"

// instance is a scenario at a noise level.
type instance struct {
	*scenarios.Scenario
	noise    float64
	caseName string // as the spec gives it
}

func (i instance) problem() algorithms.Problem {
	problem := i.Problem
	problem.Noise = cmp.Or(i.noise, problem.Noise)
	return problem
}

func (p *Plan) addProblems(ctx context.Context, spec Spec) error {
	if spec.BlackBox != "" {
		return p.addSimulator(ctx, spec)
	}
	if spec.Instance != "" && len(spec.InstanceSeeds) > 0 {
		return errors.New("instance and instance-seed both choose the costs: give one of them")
	}
	networks := map[string]*grid.Network{}
	for _, name := range orDefault(spec.Cases, DefaultCase) {
		path := name
		if _, builtin := cases.Builtin(name); !builtin {
			path = spec.path(name)
		}
		net, warnings, err := cases.Load(path)
		if err != nil {
			return err
		}
		// Files of one name, from different folders, are told apart by their place in the list.
		for otherName, other := range networks {
			if otherName != name && slug.Of(other.Name) == slug.Of(net.Name) {
				net.Name += fmt.Sprintf(" (%d)", len(networks)+1)
				break
			}
		}
		networks[name], p.Warnings = net, append(p.Warnings, warnings...)
	}
	for _, name := range orDefault(spec.Scenarios, DefaultScenario) {
		kind, err := scenarios.Lookup(name)
		if err != nil {
			return err
		}
		caseNames := []string{""}
		if kind.OnGrid {
			caseNames = orDefault(spec.Cases, DefaultCase)
		}
		for _, caseName := range caseNames {
			if err := p.addInstances(ctx, spec, kind, caseName, networks[caseName]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *Plan) addInstances(ctx context.Context, spec Spec, kind scenarios.Kind, caseName string, net *grid.Network) error {
	options := scenarios.Options{Network: net, InstanceFile: spec.path(spec.Instance), CurtailKW: spec.CurtailKW, TargetKW: spec.TargetKW}
	seeds := orDefault(spec.InstanceSeeds, 1)
	for _, options.InstanceSeed = range seeds {
		scenario, err := scenarios.New(ctx, kind.Name, options)
		if err != nil {
			return err
		}
		problem := Problem{Group: kind.Name, Scenario: kind.Name, Instance: fmt.Sprintf("seed %d", options.InstanceSeed)}
		if spec.Instance != "" {
			problem.Instance = filepath.Base(spec.Instance)
		}
		if net != nil {
			problem.Group, problem.Case, problem.CaseHash = kind.Name+" on "+net.Name, net.Name, net.Hash()
		}
		var suffix string
		if len(seeds) > 1 {
			suffix = fmt.Sprintf("-i%d", options.InstanceSeed)
		}
		if err := p.addNoiseLevels(ctx, spec, problem, suffix, instance{Scenario: scenario, caseName: caseName}); err != nil {
			return err
		}
	}
	return nil
}

func (p *Plan) addSimulator(ctx context.Context, spec Spec) error {
	if len(spec.Cases)+len(spec.Scenarios)+len(spec.InstanceSeeds) > 0 || spec.Instance != "" || spec.CurtailKW != nil || spec.TargetKW != nil {
		return errors.New("blackbox brings its own problem: leave out case, scenario, instance, curtail and target")
	}
	command, err := child.Parse(spec.BlackBox, spec.Dir, spec.Timeout)
	if err != nil {
		return err
	}
	scenario, err := command.Simulator(ctx)
	if err != nil {
		return &WorkError{err}
	}
	return p.addNoiseLevels(ctx, spec, Problem{Group: simulatorScenario, Scenario: simulatorScenario, Instance: spec.BlackBox}, "", instance{Scenario: scenario})
}

func (p *Plan) addNoiseLevels(ctx context.Context, spec Spec, base Problem, idSuffix string, on instance) error {
	base.InstanceHash, base.Budget = on.InstanceHash, cmp.Or(spec.Budget, on.DefaultBudget())
	base.Variables, base.Constraints = len(on.Problem.Lower), on.Problem.Constraints
	base.Reference, base.Plant, base.Warnings = on.Reference, on.Plant, on.Warnings
	if err := survey(ctx, &base, on.Scenario); err != nil {
		return &WorkError{err}
	}
	for _, on.noise = range orDefault(spec.Noise, 0) {
		problem := base
		if problem.Noise = on.noise; on.noise != 0 {
			problem.Group += fmt.Sprintf(", noise %v", on.noise)
		}
		problem.ID = slug.Of(problem.Group) + idSuffix
		if slices.ContainsFunc(p.Problems, func(other Problem) bool { return slug.Of(other.ID) == slug.Of(problem.ID) }) {
			return fmt.Errorf("the problem %q appears twice: remove one, or give the case files shorter names", problem.ID)
		}
		p.Problems, p.instances = append(p.Problems, problem), append(p.instances, on)
	}
	return nil
}

func (s Spec) path(name string) string {
	if name == "" || s.Dir == "" || filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(s.Dir, name)
}

func orDefault[T string | uint64 | float64](values []T, fallback T) []T {
	if len(values) == 0 {
		return []T{fallback}
	}
	return values
}

// WorkError is a failure of a black box or of the disk, as opposed to bad input.
type WorkError struct{ Err error }

func (e *WorkError) Error() string { return e.Err.Error() }
func (e *WorkError) Unwrap() error { return e.Err }
