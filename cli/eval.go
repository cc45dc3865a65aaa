package cli

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/internal/parse"
	"github.com/zogrid/zogrid/internal/seed"
	"github.com/zogrid/zogrid/internal/textfile"
	"github.com/zogrid/zogrid/scenarios"
)

// outputSuffix names the file that NOMAD reads with BB_REDIRECTION false.
const outputSuffix = ".output"

var evalCommand = command{
	name: "eval", operands: "[FILE]",
	summary: "Print the objective and constraints at each x in a file, as NOMAD expects.",
	example: "testbed eval -case 33 x.txt\n  testbed eval -case 33 -scenario voltage -nomad results/nomad",
	define: func(flags *flag.FlagSet) action {
		var f specFlags
		var nomad nomadSetup
		f.defineOptions(flags, "cases", "problems", "noise", "meter-noise")
		nomad.define(flags)
		bounds := flags.Bool("bounds", false, "print the lower and the upper bounds instead, a line each")
		toFile := flags.Bool("output", false, "write the values to FILE"+outputSuffix+" instead of printing them")
		return func(ctx context.Context, c *console, operands []string) error {
			tasks := slices.DeleteFunc([]bool{len(operands) == 1, *bounds, nomad.dir != ""}, func(asked bool) bool { return !asked })
			nomad.noisy = f.given.MeterNoises != nil || f.given.Noise != nil
			switch {
			case len(tasks) != 1 || *toFile && len(operands) == 0:
				return errors.New("give either the file that holds x, or -bounds, or -nomad")
			case nomad.dir == "" && (nomad.customised() || nomad.seed != nil && !nomad.noisy):
				return errors.New("-budget, -seed and -nomad-block go with -nomad")
			case len(f.given.Noise) > 1:
				return errors.New("eval takes one value of -noise")
			case *toFile:
				// A failure must not leave the values of an earlier point to be read.
				if err := os.Remove(operands[0] + outputSuffix); err != nil && !errors.Is(err, fs.ErrNotExist) {
					return failed(err)
				}
			}
			scenario, warnings, err := f.given.Scenario(ctx)
			if err != nil {
				return err
			}
			c.warn(warnings...)
			switch {
			case *bounds:
				c.print(numberLine(scenario.Problem.Lower) + numberLine(scenario.Problem.Upper))
				return nil
			case nomad.dir != "":
				return nomad.write(c, scenario)
			}
			noise := append(f.given.Noise, 0)[0]
			text, err := evaluateFile(ctx, c, scenario, operands[0], noise, *cmp.Or(nomad.seed, new(uint64(1))))
			if err != nil {
				return err
			}
			if *toFile {
				return failed(os.WriteFile(operands[0]+outputSuffix, []byte(text), 0o666))
			}
			c.print(text)
			return nil
		}
	},
}

// evaluateFile returns a line per point. A point that fails among others gets NaN, so that theirs still count.
func evaluateFile(ctx context.Context, c *console, scenario *scenarios.Scenario, path string, noise float64, runSeed uint64) (string, error) {
	points, err := readPoints(path, scenario.Problem)
	if err != nil {
		return "", err
	}
	box, release, err := scenario.NewBlackBox(ctx)
	if err != nil {
		return "", failed(err)
	}
	defer release()
	var text strings.Builder
	for i, x := range points {
		values := []algorithms.Values{{Constraints: make([]float64, scenario.Problem.Constraints)}}
		// No state is kept between calls, so the point itself draws its noise.
		linked, err := scenario.Linked(ctx, box, algorithms.ToldBlackBox, seed.Stream(runSeed, numberLine(x)).Uint64())
		if err != nil {
			return "", failed(err)
		}
		err = linked.BlackBox.Evaluate([][]float64{x}, values)
		if err == nil && !values[0].Finite() {
			err = fmt.Errorf("the black box returned NaN or infinity: %w", algorithms.ErrPointFailed)
		}
		row := append([]float64{values[0].Objective}, values[0].Constraints...)
		seed.DisturbAt(x, runSeed, noise, row)
		switch {
		case ctx.Err() != nil:
			return "", ctx.Err()
		case len(points) > 1 && errors.Is(err, algorithms.ErrPointFailed):
			c.warn(fmt.Sprintf("point %d: %v", i+1, err))
			row = slices.Repeat([]float64{math.NaN()}, len(row))
		case err != nil:
			return "", failed(err)
		}
		text.WriteString(numberLine(row))
	}
	return text.String(), nil
}

// readPoints reads a point per line, or one point over several lines.
func readPoints(path string, problem algorithms.Problem) (points [][]float64, err error) {
	const largestBytes = 64 << 20
	text, err := textfile.Read(path, largestBytes)
	if err != nil {
		return nil, err
	}
	var places []string
	for i, line := range strings.Split(text, "\n") {
		var x []float64
		for word := range strings.FieldsSeq(line) {
			value, err := parse.Finite(word)
			if err != nil {
				return nil, fmt.Errorf("%s:%d: %.40q is not a finite number: write decimal points, with spaces between numbers", path, i+1, word)
			}
			x = append(x, value)
		}
		if x != nil {
			points, places = append(points, x), append(places, fmt.Sprintf("%s:%d", path, i+1))
		}
	}
	if !slices.ContainsFunc(points, func(x []float64) bool { return len(x) >= len(problem.Lower) }) {
		points, places = [][]float64{slices.Concat(points...)}, []string{path}
	}
	for i, x := range points {
		problem.ForgiveRounding(x)
		if err := problem.CheckPoint(x); err != nil {
			return nil, fmt.Errorf("%s: %w", places[i], err)
		}
	}
	return points, nil
}

func numberLine(values []float64) string { return strings.Trim(fmt.Sprint(values), "[]") + "\n" }
