package experiment

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/zogrid/zogrid/experiment/internal/formats"
	"github.com/zogrid/zogrid/experiment/internal/records"
	"github.com/zogrid/zogrid/experiment/internal/runner"
	"github.com/zogrid/zogrid/experiment/internal/specs"
	"github.com/zogrid/zogrid/internal/version"
	"github.com/zogrid/zogrid/scenarios"
)

// Plan is an experiment that has been checked and is ready to run.
type Plan struct {
	Manifest
	// Warnings are about the spec; each problem has its own too.
	Warnings []string
	// Files lists the cases, instances and profiles that were read, perhaps more than once.
	Files []string

	namedFiles map[string]string // the problem that each start of a file name stands for
	shared     io.Closer         // the one process of a shared simulator
	instances  []runner.Instance // by problem
	contenders []contender
	build      builder
}

// Prepare reads the experiment's files, computes its reference optima and checks
// every setting, so that nothing is refused halfway through.
func Prepare(ctx context.Context, spec Spec) (*Plan, error) { return prepare(ctx, spec, build) }

// builder makes the one instance that a family's options describe.
type builder func(context.Context, specs.Family) (*scenarios.Scenario, error)

func prepare(ctx context.Context, spec Spec, build builder) (_ *Plan, err error) {
	if err := specs.Check(spec); err != nil {
		return nil, err
	}
	spec.Runs, spec.Timeout = cmp.Or(spec.Runs, 1), cmp.Or(spec.Timeout, DefaultTimeout)
	switch {
	case spec.Runs > formats.MostRuns:
		return nil, fmt.Errorf("runs is %d: it must be between 1 and %d", spec.Runs, formats.MostRuns)
	case spec.Seed > math.MaxUint64-uint64(spec.Runs-1):
		return nil, fmt.Errorf("seed %d leaves no room for %d runs", spec.Seed, spec.Runs)
	case spec.Checkpoints > formats.MostRuns:
		return nil, fmt.Errorf("checkpoints is %d: it must be between 1 and %d", spec.Checkpoints, formats.MostRuns)
	case spec.Checkpoints > 0 && (len(spec.Profiles) > 0 || spec.Profile.Name != ""):
		return nil, errors.New("a live run scores every step at no extra cost: leave out checkpoints")
	case spec.SharedBlackBox && spec.BlackBox == "":
		return nil, errors.New("shared-blackbox needs a blackbox")
	case len(spec.Methods) == 0:
		return nil, errors.New("the experiment has no method")
	}
	plan := &Plan{Manifest: Manifest{Format: Format, Version: version.String(), Title: spec.Title, FirstSeed: spec.Seed, Seeds: spec.Runs}}
	plan.namedFiles, plan.build = map[string]string{}, build
	defer func() {
		if err != nil {
			plan.Close()
		}
	}()
	if err := plan.addContenders(spec); err != nil {
		return nil, err
	}
	if err := plan.addProblems(ctx, spec); err != nil {
		return nil, err
	}
	for p := range plan.Problems {
		problem := &plan.Problems[p]
		if err := cmp.Or(plan.enter(ctx, problem, plan.instances[p], spec.Checkpoints), ctx.Err()); err != nil {
			return nil, err
		}
		plan.Format = max(plan.Format, records.FormatOf(problem))
		plan.warnOfLength(problem.Live)
	}
	plan.Fingerprint = fmt.Sprintf("%x", sha256.Sum256([]byte(strings.Join(records.Identity(&plan.Manifest), "\n"))))[:32]
	return plan, nil
}

// Close ends the process of a shared simulator. [Plan.Execute] does so too, and
// any other plan needs no closing.
func (p *Plan) Close() {
	if p.shared != nil {
		_ = p.shared.Close() // its answers are in
	}
}

// scheduled keeps the runs on a shared simulator from waiting on each other, or mixing their queries.
func (p *Plan) scheduled(options Options) Options {
	if p.shared != nil && options.Workers >= 0 {
		options.Workers = 1
	}
	return options
}

// Size returns the number of runs.
func (p *Plan) Size() int { return len(p.Problems) * len(p.contenders) * p.Seeds }
