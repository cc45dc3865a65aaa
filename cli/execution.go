package cli

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"slices"
	"time"

	"github.com/zogrid/zogrid/cli/internal/report"
	"github.com/zogrid/zogrid/experiment"
)

const outUsage = "`folder` that stores each run as it ends; running again resumes"

// executionFlags are those of run and compare.
type executionFlags struct {
	specFlags
	options experiment.Options
	json    *bool
}

func (f *executionFlags) define(flags *flag.FlagSet) {
	f.defineExperiment(flags)
	workersFlag(flags, &f.options.Workers)
	pathFlag(flags, &f.options.Dir, "out", outUsage)
	exportFlag(flags, &f.options.Export)
	retryFlag(flags, &f.options.RetryFailed)
	f.json = jsonFlag(flags)
}

// execute runs an experiment, and prints whatever it has got when it ends. The
// command is the subcommand's name, with its operands.
func (f *executionFlags) execute(ctx context.Context, c *console, spec experiment.Spec, command ...string) error {
	if f.options.RetryFailed && f.options.Dir == "" {
		return errors.New("-retry-failed needs the folder that holds the runs: give -out DIR")
	}
	plan, err := prepare(ctx, c, spec)
	if err != nil {
		return err
	}
	plan.Command = slices.Concat(command, f.words)
	bar := c.newProgress()
	f.options.Progress = bar.update
	results, err := plan.Execute(ctx, f.options)
	bar.close()
	if results == nil {
		return err
	}
	var printErr error
	if command[0] == "run" && !*f.json && plan.Size() == 1 && len(results.Runs) == 1 {
		c.printTables(report.RunTable(&results.Problems[0], &results.Runs[0]))
	} else {
		printErr = printResults(c, results, *f.json)
	}
	if results.Resumed > 0 {
		c.note("%d runs were read from %s. To make one again, delete its file there.", results.Resumed, f.options.Dir)
	}
	runErr := reportTrouble(c, results)
	if runErr != nil && f.options.Dir != "" {
		runErr = fmt.Errorf("%w; they are stored, and -retry-failed makes them again", runErr)
	}
	if err == nil && f.options.Dir != "" && f.options.Shards == 0 && c.interactive() {
		c.note("Stored. For figures and a page: testbed report %s", f.options.Dir)
	}
	if line := advice(results); line != "" && err == nil && f.options.Shards == 0 {
		c.note("%s", line)
	}
	return cmp.Or(err, printErr, runErr)
}

func prepare(ctx context.Context, c *console, spec experiment.Spec) (*experiment.Plan, error) {
	// The optima of a very long run take long too, so its warning does not wait for them.
	waiting, stopWaiting := context.WithCancel(ctx)
	saidEarly := make(chan []string, 1)
	patience := time.AfterFunc(time.Second, func() {
		if c.interactive() {
			c.note("Reading the problems and finding their reference optima...")
		}
		warnings := experiment.LengthWarnings(waiting, spec)
		c.warn(warnings...)
		saidEarly <- warnings
	})
	plan, err := experiment.Prepare(ctx, spec)
	var early []string
	if stopWaiting(); !patience.Stop() {
		early = <-saidEarly
	}
	if err != nil {
		return nil, err
	}
	c.warn(slices.DeleteFunc(slices.Clone(plan.Warnings), func(warning string) bool { return slices.Contains(early, warning) })...)
	said := map[string]bool{}
	for _, problem := range plan.Problems {
		for _, warning := range problem.Warnings {
			if text := cmp.Or(problem.Case, problem.Scenario) + ": " + warning; !said[text] {
				said[text] = true
				c.warn(text)
			}
		}
	}
	return plan, nil
}

func printResults(c *console, results *experiment.Results, asJSON bool) error {
	if asJSON {
		return printJSON(c, report.NewDigest(results))
	}
	c.printTables(report.Summaries(results)...)
	return nil
}

// reportTrouble shows each method's warnings and its first failures. Its error counts the failed runs.
func reportTrouble(c *console, results *experiment.Results) error {
	const shownPerMethod = 3
	failures := 0
	for _, group := range results.Groups() {
		for _, series := range group.Methods {
			var warnings []string
			shown := 0
			for _, run := range series.Runs {
				warnings = append(warnings, run.Warnings...)
				if run.Failed() {
					if failures, shown = failures+1, shown+1; shown <= shownPerMethod {
						c.note("%s, seed %d, %s: %s", run.Label, run.Seed, run.Problem, run.Error)
					}
				}
			}
			slices.Sort(warnings)
			for _, warning := range slices.Compact(warnings) {
				c.warn(fmt.Sprintf("%s, %s: %s", series.Label, group.Name, warning))
			}
		}
	}
	if failures > 0 {
		return failed(fmt.Errorf("%d of %d runs failed", failures, len(results.Runs)))
	}
	return nil
}
