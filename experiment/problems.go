package experiment

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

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
	if err := p.checkSize(spec, len(all)); err != nil {
		return err
	}
	for _, f := range all {
		p.Files = append(p.Files, f.Files...)
		for _, variant := range (specs.Variant{Spec: spec}).Vary(specs.OfPlant) {
			if err := p.addInstances(ctx, variant, f); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkSize comes before any instance is built, which takes far longer.
func (p *Plan) checkSize(spec Spec, families int) error {
	instances := float64(families) * float64(max(len(spec.InstanceSeeds), 1)) * float64(max(len(spec.DaySeeds), 1))
	total := instances * specs.Variants(spec) * float64(len(p.contenders)) * float64(p.Seeds)
	if total > formats.MostRuns {
		return fmt.Errorf("the experiment has %.0f runs: the limit is %d", total, formats.MostRuns)
	}
	return nil
}

func (p *Plan) addInstances(ctx context.Context, variant specs.Variant, f specs.Family) error {
	f.Options = variant.OnPlant(f.Options)
	for _, f.Options.InstanceSeed = range specs.OrDefault(variant.InstanceSeeds, 1) {
		for _, f.Options.DaySeed = range f.Days(variant.Spec) {
			if err := cmp.Or(p.addInstance(ctx, variant, f), ctx.Err()); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *Plan) addInstance(ctx context.Context, variant specs.Variant, f specs.Family) error {
	scenario, err := p.build(ctx, f)
	if err != nil {
		return err
	}
	problem := Problem{Group: f.Kind.Name, Scenario: f.Kind.Name, DaySeed: f.Options.DaySeed}
	if f.Kind.OnGrid {
		problem.Group, problem.Case, problem.CaseHash = f.Kind.Name+" on "+f.Network.Name(), f.Network.Name(), f.Network.Hash()
	}
	if scenario.Live != nil {
		problem.Group += ", " + scenario.Live.Profile
	}
	var idSuffix string
	problem.Instance, idSuffix = nameInstance(variant.Spec, f.Options)
	return p.addLinks(ctx, variant, problem, idSuffix, runner.Instance{Scenario: scenario, CaseName: f.CaseName})
}

// nameInstance also returns what sets its ID apart within its group.
func nameInstance(spec Spec, options scenarios.Options) (name, idSuffix string) {
	var parts []string
	if spec.Instance != "" {
		parts = append(parts, filepath.Base(spec.Instance))
	}
	if spec.Instance == "" || len(spec.InstanceSeeds) > 1 {
		parts = append(parts, fmt.Sprintf("seed %d", options.InstanceSeed))
	}
	if len(spec.InstanceSeeds) > 1 {
		idSuffix = fmt.Sprintf("-i%d", options.InstanceSeed)
	}
	if day := options.DaySeed; day != nil {
		parts, idSuffix = append(parts, fmt.Sprintf("day %d", *day)), fmt.Sprintf("%s-d%d", idSuffix, *day)
	}
	return strings.Join(parts, ", "), idSuffix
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
	return p.addLinks(ctx, specs.Variant{Spec: spec}, Problem{Group: records.SimulatorScenario, Scenario: records.SimulatorScenario, Instance: spec.BlackBox}, "", runner.Instance{Scenario: scenario})
}

// addLinks adds a problem for each link to one plant. They share its reference optimum.
func (p *Plan) addLinks(ctx context.Context, variant specs.Variant, base Problem, idSuffix string, on runner.Instance) error {
	base.Budget = cmp.Or(variant.Budget, on.DefaultBudget())
	base.Variables, base.Constraints = len(on.Problem.Lower), on.Problem.Constraints
	base.Reference, base.Plant, base.Live = on.Reference, on.Plant, on.Live
	if on.Live != nil {
		base.Budget = on.Live.Steps
	} else if err := runner.Survey(ctx, &base, on.Scenario); err != nil {
		return &WorkError{Err: err}
	}
	for _, linked := range variant.Vary(specs.OfLink) {
		scenario, err := linked.Behind(ctx, on.Scenario)
		if err != nil {
			return err
		}
		problem := base
		problem.InstanceHash, problem.Warnings = scenario.InstanceHash, scenario.Warnings
		records.PutUnder(&problem, linked.Conditions)
		if problem.ID, err = p.newID(problem.Group, idSuffix); err != nil {
			return err
		}
		p.Problems = append(p.Problems, problem)
		p.instances = append(p.instances, runner.Instance{Scenario: scenario, Noise: problem.Noise, CaseName: on.CaseName})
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
