package cli

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"strings"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/internal/textfile"
	"github.com/zogrid/zogrid/scenarios"
)

var evalCommand = command{
	name: "eval", operands: "[FILE]",
	summary: "Print the objective and constraints at the x in a file, as NOMAD expects.",
	example: "testbed eval -case 33 x.txt",
	define: func(flags *flag.FlagSet) action {
		var f specFlags
		f.defineProblem(flags)
		bounds := flags.Bool("bounds", false, "print the lower and the upper bounds instead, a line each")
		return func(ctx context.Context, c *console, operands []string) error {
			if *bounds == (len(operands) == 1) {
				return errors.New("give either the file that holds x, or -bounds")
			}
			scenario, err := oneScenario(ctx, c, f.given)
			if err != nil {
				return err
			}
			if *bounds {
				c.print(numberLine(scenario.Problem.Lower) + numberLine(scenario.Problem.Upper))
				return nil
			}
			x, err := readPoint(operands[0], scenario.Problem)
			if err != nil {
				return err
			}
			values, err := evaluate(ctx, scenario, x)
			if err == nil {
				c.print(numberLine(append([]float64{values.Objective}, values.Constraints...)))
			}
			return failed(err)
		}
	},
}

func oneScenario(ctx context.Context, c *console, s experiment.Spec) (*scenarios.Scenario, error) {
	if max(len(s.Cases), len(s.Scenarios), len(s.InstanceSeeds)) > 1 || s.Instance != "" && s.InstanceSeeds != nil {
		return nil, errors.New("eval takes one case, one scenario and one instance")
	}
	net, warnings, err := cases.Load(append(s.Cases, experiment.DefaultCase)[0])
	if err != nil {
		return nil, err
	}
	c.warn(warnings...)
	return scenarios.New(ctx, cmp.Or(append(s.Scenarios, experiment.DefaultScenario)...), scenarios.Options{
		Network: net, InstanceFile: s.Instance, InstanceSeed: append(s.InstanceSeeds, 1)[0],
		CurtailKW: s.CurtailKW, TargetKW: s.TargetKW, SkipReference: true,
	})
}

func readPoint(path string, problem algorithms.Problem) (x []float64, err error) {
	const largestBytes = 64 << 20
	text, err := textfile.Read(path, largestBytes)
	if err != nil {
		return nil, err
	}
	for i, line := range strings.Split(text, "\n") {
		for word := range strings.FieldsSeq(line) {
			value, err := parseFinite(word)
			if err != nil {
				return nil, fmt.Errorf("%s:%d: %.40q is not a finite number: write decimal points, with spaces between numbers", path, i+1, word)
			}
			x = append(x, value)
		}
	}
	problem.ForgiveRounding(x)
	if err := problem.CheckPoint(x); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return x, nil
}

func evaluate(ctx context.Context, scenario *scenarios.Scenario, x []float64) (algorithms.Values, error) {
	box, release, err := scenario.NewBlackBox(ctx)
	if err != nil {
		return algorithms.Values{}, err
	}
	defer release()
	values := []algorithms.Values{{Constraints: make([]float64, scenario.Problem.Constraints)}}
	if err = box.Evaluate([][]float64{x}, values); err == nil && !values[0].Finite() {
		err = errors.New("the black box returned NaN or infinity")
	}
	return values[0], err
}

func numberLine(values []float64) string { return strings.Trim(fmt.Sprint(values), "[]") + "\n" }
