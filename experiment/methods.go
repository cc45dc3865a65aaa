package experiment

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment/internal/child"
	"github.com/zogrid/zogrid/experiment/internal/records"
	"github.com/zogrid/zogrid/experiment/internal/runner"
	"github.com/zogrid/zogrid/experiment/internal/specs"
)

// contender is an entry before its settings are completed for a problem.
type contender struct {
	method   algorithms.Method
	label    string
	settings algorithms.Settings
}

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
func (p *Plan) enter(ctx context.Context, problem *Problem, on runner.Instance, checkpoints int) error {
	for _, c := range p.contenders {
		told, err := on.Told(ctx, on.Problem.BlackBox, c.method, p.FirstSeed)
		if err == nil {
			err = c.method.Check(told, c.settings)
		}
		if err != nil {
			return fmt.Errorf("%s on %s: %w", c.label, problem.Group, err)
		}
		settings := on.Tuned(c.method.Name, told.Noise, c.method.Accepted(c.settings))
		entry := Entry{Algorithm: c.method.Name, Label: c.label, Settings: settings, Revision: c.method.Revision, DefaultsRevision: c.method.DefaultsRevision}
		entry.Checkpoints = checkpoints
		records.Tell(&entry, c.method.Knows())
		problem.Entries = append(problem.Entries, entry)
	}
	return nil
}
