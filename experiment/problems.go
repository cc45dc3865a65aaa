package experiment

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/zogrid/zogrid/experiment/internal/child"
	"github.com/zogrid/zogrid/experiment/internal/formats"
	"github.com/zogrid/zogrid/experiment/internal/records"
	"github.com/zogrid/zogrid/experiment/internal/runner"
	"github.com/zogrid/zogrid/experiment/internal/specs"
	"github.com/zogrid/zogrid/internal/slug"
	"github.com/zogrid/zogrid/scenarios"
)

func (p *Plan) addProblems(ctx context.Context, spec Spec) error {
	if spec.BlackBox != "" {
		return p.addSimulator(ctx, spec)
	}
	all, warnings, err := specs.Families(spec)
	if err != nil {
		return err
	}
	p.Warnings = append(p.Warnings, warnings...)
	seeds := specs.OrDefault(spec.InstanceSeeds, 1)
	if err := p.checkSize(spec, len(all)*len(seeds)); err != nil {
		return err
	}
	for _, f := range all {
		p.Files = append(p.Files, f.Files...)
		for _, seed := range seeds {
			if err := cmp.Or(p.addInstance(ctx, spec, f, seed), ctx.Err()); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkSize comes before any instance is built, which takes far longer.
func (p *Plan) checkSize(spec Spec, instances int) error {
	total := float64(instances) * float64(max(len(spec.Noise), 1)) * float64(len(p.contenders)) * float64(p.Seeds)
	if total > formats.MostRuns {
		return fmt.Errorf("the experiment has %.0f runs: the limit is %d", total, formats.MostRuns)
	}
	return nil
}

func (p *Plan) addInstance(ctx context.Context, spec Spec, f specs.Family, seed uint64) error {
	f.Options.InstanceSeed = seed
	scenario, err := scenarios.New(ctx, f.Kind.Name, f.Options)
	if err != nil {
		return err
	}
	problem := Problem{Group: f.Kind.Name, Scenario: f.Kind.Name, Instance: fmt.Sprintf("seed %d", seed)}
	if spec.Instance != "" {
		problem.Instance = filepath.Base(spec.Instance)
	}
	if f.Kind.OnGrid {
		problem.Group, problem.Case, problem.CaseHash = f.Kind.Name+" on "+f.Network.Name(), f.Network.Name(), f.Network.Hash()
	}
	if scenario.Live != nil {
		problem.Group += ", " + scenario.Live.Profile
	}
	var suffix string
	if len(spec.InstanceSeeds) > 1 {
		suffix = fmt.Sprintf("-i%d", seed)
	}
	return p.addNoiseLevels(ctx, spec, problem, suffix, runner.Instance{Scenario: scenario, CaseName: f.CaseName})
}

func (p *Plan) addSimulator(ctx context.Context, spec Spec) error {
	if specs.DescribesScenario(spec) {
		return errors.New("blackbox brings its own problem: leave out case, scenario, instance, profile and their options")
	}
	if err := p.checkSize(spec, 1); err != nil {
		return err
	}
	command, err := child.Parse(spec.BlackBox, cmp.Or(spec.BlackBoxDir, spec.Dir), spec.Timeout)
	if err != nil {
		return err
	}
	var scenario *scenarios.Scenario
	if spec.SharedBlackBox {
		scenario, p.shared, err = command.SharedSimulator(ctx)
	} else {
		scenario, err = command.Simulator(ctx)
	}
	if err != nil {
		return &WorkError{Err: err}
	}
	return p.addNoiseLevels(ctx, spec, Problem{Group: records.SimulatorScenario, Scenario: records.SimulatorScenario, Instance: spec.BlackBox}, "", runner.Instance{Scenario: scenario})
}

func (p *Plan) addNoiseLevels(ctx context.Context, spec Spec, base Problem, idSuffix string, on runner.Instance) error {
	base.InstanceHash, base.Budget = on.InstanceHash, cmp.Or(spec.Budget, on.DefaultBudget())
	base.Variables, base.Constraints = len(on.Problem.Lower), on.Problem.Constraints
	base.Reference, base.Plant, base.Live, base.Warnings = on.Reference, on.Plant, on.Live, on.Warnings
	if on.Live != nil {
		base.Budget = on.Live.Steps
	} else if err := runner.Survey(ctx, &base, on.Scenario); err != nil {
		return &WorkError{Err: err}
	}
	for _, on.Noise = range specs.OrDefault(spec.Noise, 0) {
		problem := base
		if problem.Noise = on.Noise; on.Noise != 0 {
			problem.Group += fmt.Sprintf(", noise %v", on.Noise)
		}
		var err error
		if problem.ID, err = p.newID(problem.Group, idSuffix); err != nil {
			return err
		}
		p.Problems, p.instances = append(p.Problems, problem), append(p.instances, on)
	}
	return nil
}

// newID names a problem so that its runs get files of their own.
func (p *Plan) newID(group, suffix string) (string, error) {
	const keptLetters = 50
	id := slug.Of(group) + suffix
	// A slug is cut short and drops what is not ASCII, so two names may share one.
	if other, taken := p.namedFiles[slug.Of(id)]; taken && other != group+suffix {
		id = fmt.Sprintf("%.*s-%.6x", keptLetters, id, sha256.Sum256([]byte(group+suffix)))
	}
	if _, taken := p.namedFiles[slug.Of(id)]; taken {
		return "", fmt.Errorf("the problem %q appears twice: remove one, or give its files different names", group+suffix)
	}
	p.namedFiles[slug.Of(id)] = group + suffix
	return id, nil
}
