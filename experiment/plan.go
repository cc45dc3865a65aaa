package experiment

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment/internal/child"
	"github.com/zogrid/zogrid/experiment/internal/formats"
	"github.com/zogrid/zogrid/experiment/internal/records"
	"github.com/zogrid/zogrid/experiment/internal/runner"
	"github.com/zogrid/zogrid/experiment/internal/specs"
	"github.com/zogrid/zogrid/internal/version"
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
}

// contender is an entry before its settings are completed for a problem.
type contender struct {
	method   algorithms.Method
	label    string
	settings algorithms.Settings
}

// Prepare reads the experiment's files, computes its reference optima and checks
// every setting, so that nothing is refused halfway through.
func Prepare(ctx context.Context, spec Spec) (_ *Plan, err error) {
	spec.Runs, spec.Timeout = cmp.Or(spec.Runs, 1), cmp.Or(spec.Timeout, DefaultTimeout)
	switch {
	case spec.Runs < 0 || spec.Runs > formats.MostRuns:
		return nil, fmt.Errorf("runs is %d: it must be between 1 and %d", spec.Runs, formats.MostRuns)
	case spec.Seed > math.MaxUint64-uint64(spec.Runs-1):
		return nil, fmt.Errorf("seed %d leaves no room for %d runs", spec.Seed, spec.Runs)
	case spec.Budget < 0:
		return nil, fmt.Errorf("budget is %d: it must be positive", spec.Budget)
	case spec.Checkpoints < 0 || spec.Checkpoints > formats.MostRuns:
		return nil, fmt.Errorf("checkpoints is %d: it must be between 1 and %d", spec.Checkpoints, formats.MostRuns)
	case spec.Checkpoints > 0 && (len(spec.Profiles) > 0 || spec.Profile.Name != ""):
		return nil, errors.New("a live run scores every step at no extra cost: leave out checkpoints")
	case spec.SharedBlackBox && spec.BlackBox == "":
		return nil, errors.New("shared-blackbox needs a blackbox")
	case spec.Timeout < 0:
		return nil, fmt.Errorf("timeout is %v: it must be positive", spec.Timeout)
	case len(spec.Methods) == 0:
		return nil, errors.New("the experiment has no method")
	}
	plan := &Plan{Manifest: Manifest{Format: Format, Version: version.String(), Title: spec.Title, FirstSeed: spec.Seed, Seeds: spec.Runs}}
	plan.namedFiles = map[string]string{}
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
		if err := cmp.Or(plan.enter(problem, plan.instances[p], spec.Checkpoints), ctx.Err()); err != nil {
			return nil, err
		}
		if g := problem.Grid(); problem.Live != nil || g != nil && g.MeterBuses != nil {
			plan.Format = NewestFormat
		}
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

func (p *Plan) addContenders(spec Spec) error {
	labels := map[string]bool{}
	for _, entered := range spec.Methods {
		method, err := methodOf(spec, entered)
		if err != nil {
			return err
		}
		sweep, err := specs.Combinations(entered.Sweep)
		if err != nil {
			return err
		}
		namesakes := slices.DeleteFunc(slices.Clone(spec.Methods), func(other MethodSpec) bool {
			return nameOf(other) != nameOf(entered) || other.Label != ""
		})
		for _, swept := range sweep {
			c := contender{method, cmp.Or(entered.Label, method.Name), entered.With(swept).Settings}
			if entered.Label == "" && len(namesakes) > 1 {
				swept = c.settings
			}
			if c.label = strings.TrimSpace(c.label + " " + swept.String()); labels[c.label] {
				return fmt.Errorf("the method %q is entered twice: remove one, or give them different labels", c.label)
			}
			labels[c.label] = true
			p.contenders = append(p.contenders, c)
		}
	}
	p.warnOfUnreadSettings()
	return nil
}

func nameOf(m MethodSpec) string {
	if m.Method != nil {
		return cmp.Or(m.Method.Name, m.Name)
	}
	return m.Name
}

func methodOf(s Spec, entered MethodSpec) (algorithms.Method, error) {
	name := nameOf(entered)
	if entered.Method != nil {
		method := *entered.Method
		if method.Name = name; name == "" {
			return method, errors.New("a method that is given as a value needs a name")
		}
		return method, nil
	}
	line, isCommand := strings.CutPrefix(name, ExecPrefix)
	if !isCommand {
		return algorithms.Lookup(name)
	}
	command, err := child.Parse(line, cmp.Or(entered.Dir, s.Dir), s.Timeout)
	return command.Optimiser(name), err
}

func (p *Plan) warnOfUnreadSettings() {
	for _, c := range p.contenders {
		if unread := c.settings.Only(^c.method.Reads).String(); unread != "" && c.method.Reads != 0 {
			p.Warnings = append(p.Warnings, fmt.Sprintf("%s does not use %s", c.label, unread))
		}
	}
}

// enter completes each contender's settings for a problem.
func (p *Plan) enter(problem *Problem, on runner.Instance, checkpoints int) error {
	for _, c := range p.contenders {
		if err := c.method.Check(on.Told(), c.settings); err != nil {
			return fmt.Errorf("%s on %s: %w", c.label, problem.Group, err)
		}
		settings := on.Tuned(c.method.Name, on.Noise, c.method.Accepted(c.settings))
		entry := Entry{Algorithm: c.method.Name, Label: c.label, Settings: settings, Revision: c.method.Revision, DefaultsRevision: c.method.DefaultsRevision}
		entry.Checkpoints = checkpoints
		records.Tell(&entry, c.method.Knows())
		problem.Entries = append(problem.Entries, entry)
	}
	return nil
}
