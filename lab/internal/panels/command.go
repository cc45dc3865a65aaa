package panels

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/internal/cmdline"
	"github.com/zogrid/zogrid/internal/parse"
	"github.com/zogrid/zogrid/scenarios"
)

// flags are the words of a command line. What the lab runs is read from the
// very words that it shows, so the two cannot differ.
type flags []string

func (f flags) with(words ...string) flags { return slices.Concat(f, words) }

// unless adds a flag that is not at its default.
func (f flags) unless(isDefault bool, words ...string) flags {
	if isDefault {
		return f
	}
	return f.with(words...)
}

// String quotes the words for a shell.
func (f flags) String() string {
	quoted := slices.Clone(f)
	for i, word := range f {
		if word == "" || strings.ContainsFunc(word, func(c rune) bool {
			return !unicode.IsLetter(c) && !unicode.IsDigit(c) && !strings.ContainsRune("-_.,/:=%+", c)
		}) {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}

// readOption sets the option that some words start with, if it is of one of the topics, and returns the words after it.
func readOption(spec *experiment.Spec, words flags, topics []string) (rest flags, err error) {
	name, value, joined := strings.Cut(words[0], "=")
	options := experiment.SpecOptions()
	at := slices.IndexFunc(options, func(o experiment.Option) bool { return "-"+o.Name == name && slices.Contains(topics, o.Topic) })
	switch rest = words[1:]; {
	case at < 0:
		return nil, fmt.Errorf("%.40q is not a flag that this page takes", name)
	case joined:
	case options[at].Unit == "":
		value = "true"
	case len(rest) == 0:
		return nil, fmt.Errorf("flag needs an argument: %s", name)
	default:
		value, rest = rest[0], rest[1:]
	}
	if err := options[at].Set(spec, value); err != nil {
		return nil, fmt.Errorf("invalid value %q for flag %s: %w", value, name, err)
	}
	return rest, nil
}

// spec reads the flags as the command does.
func (f flags) spec() (spec experiment.Spec, err error) {
	spec.Seed = 1
	var settings algorithms.Settings
	for len(f) > 0 && err == nil {
		switch f[0] {
		case "-alg":
			for name := range strings.SplitSeq(f[1], ",") {
				spec.Methods = append(spec.Methods, experiment.MethodSpec{Name: name})
			}
		case "-step":
			err = settings.Step.UnmarshalText([]byte(f[1]))
		case "-dual-step":
			err = settings.DualStep.UnmarshalText([]byte(f[1]))
		case "-block":
			settings.Block, err = parse.Count(f[1])
		default:
			f, err = readOption(&spec, f, append([]string{"runs"}, liveTopics...))
			continue
		}
		f = f[2:]
	}
	for i := range spec.Methods {
		spec.Methods[i].Settings = settings
	}
	return spec, err
}

// The topics of the options that a reader may type. None of them starts a program, so neither does a link's command line.
var (
	caseTopics   = []string{"cases"}
	staticTopics = []string{"cases", "problems", "conditions"}
	liveTopics   = []string{"cases", "problems", "conditions", "live", "profiles"}
)

// moreFlags adds a field for the options that have no control.
func (c *call) moreFlags(example string, topics []string) (flags, error) {
	text := c.State["flags"]
	c.Controls = append(c.Controls, Control{Kind: "text", Key: "flags", Label: "More flags", Text: text, Hint: example})
	if strings.TrimSpace(text) == "" {
		return nil, nil
	}
	words, err := cmdline.Split(text)
	for rest := flags(words); len(rest) > 0 && err == nil; {
		rest, err = readOption(&experiment.Spec{}, rest, topics)
	}
	return words, err
}

// outcome is an experiment on one problem.
type outcome struct {
	*experiment.Problem
	runs     []experiment.Run
	warnings []string
}

// run makes the experiment of some flags, unless it is remembered.
func (c *call) run(f flags) (*outcome, error) {
	o, err := c.results.get(f.String(), func() (*outcome, error) {
		spec, err := f.spec()
		if err != nil {
			return nil, err
		}
		return c.execute(spec)
	})
	if err == nil {
		c.warn(o.warnings...)
	}
	return o, err
}

// compare is run, with its command line shown.
func (c *call) compare(f flags) (*outcome, error) {
	c.Commands = append(c.Commands, "testbed compare "+f.String())
	return c.run(f)
}

// scenario builds the problem of some flags, without its optimum.
func (c *call) scenario(f flags) (*scenarios.Scenario, error) {
	spec, err := f.spec()
	if err != nil {
		return nil, err
	}
	scenario, _, err := spec.Scenario(c.ctx)
	return scenario, err
}

var errSeveral = errors.New("the lab shows one problem at a time: give each flag once, with one value")

func (c *call) prepare(spec experiment.Spec) (*experiment.Plan, error) {
	plan, err := experiment.Prepare(c.ctx, spec)
	if err == nil && len(plan.Problems) != 1 {
		err = errSeveral
	}
	return plan, err
}

func (c *call) execute(spec experiment.Spec) (*outcome, error) {
	plan, err := c.prepare(spec)
	if err != nil {
		return nil, err
	}
	results, err := plan.Execute(c.ctx, experiment.Options{Workers: 1, Progress: func(done, total int64) {
		if c.Progress != nil {
			c.Progress(float64(done) / float64(total))
		}
	}})
	if err != nil {
		return nil, err
	}
	o := &outcome{&results.Problems[0], results.Runs, slices.Concat(plan.Warnings, results.Problems[0].Warnings)}
	for _, run := range o.runs {
		for _, warning := range run.Warnings {
			o.warnings = append(o.warnings, run.Label+": "+warning)
		}
		if run.Failed() {
			o.warnings = append(o.warnings, run.Label+": "+cmp.Or(run.Error, string(run.Stop)))
		}
	}
	return o, nil
}

func (c *call) warn(warnings ...string) {
	for _, warning := range warnings {
		if !slices.Contains(c.Warnings, warning) {
			c.Warnings = append(c.Warnings, warning)
		}
	}
}

// showEval shows the commands that evaluate some points.
func (c *call) showEval(f flags, points ...[]float64) {
	lines := flags{"printf", `%s\n`}
	for _, x := range points {
		lines = append(lines, strings.Trim(fmt.Sprint(x), "[]"))
	}
	c.Commands = append(c.Commands, lines.String()+" > x.txt", "testbed eval "+f.with("x.txt").String())
}
