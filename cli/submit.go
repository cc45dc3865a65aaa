package cli

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/cli/internal/slurm"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/internal/parse"
)

const defaultShards = 16

var submitCommand = command{
	name: "submit", operands: "[FILE.toml]",
	summary: "Run a comparison as a Slurm job array, with a report job after it.",
	example: "testbed submit study.toml -out results/study -shards 50 -partition short -time 1:00:00\n\n" + listsHelp,
	define: func(flags *flag.FlagSet) action {
		var f specFlags
		var job slurm.Job
		f.defineExperiment(flags)
		workersFlag(flags, new(int))
		exportFlag(flags, new(string))
		retryFlag(flags, new(bool))
		recordFlags(flags, &job.CompareArgs, fileFlags()...)
		pathFlag(flags, &job.OutDir, "out", outUsage)
		flags.Func("shards", fmt.Sprintf("`number` of array tasks; 50%%5 runs 5 of 50 at a time (default: one per run, up to %d)", defaultShards),
			func(text string) (err error) {
				count, atOnce, throttled := strings.Cut(text, "%")
				if job.Shards, err = parse.Count(count); err == nil && throttled {
					job.AtOnce, err = parse.Count(atOnce)
				}
				return err
			})
		for _, name := range []string{"partition", "time", "account", "qos", "mem", "cpus-per-task", "job-name"} {
			flags.Func(name, "`value` of sbatch's --"+name, func(text string) error { return job.AddOption("--" + name + "=" + text) })
		}
		flags.Func("sbatch", "any other sbatch `option`, as --name=value; may be repeated", job.AddOption)
		dryRun := flags.Bool("dry-run", false, "print the scripts, and submit nothing")

		return func(ctx context.Context, c *console, operands []string) error {
			if job.OutDir == "" {
				return errors.New("submit needs a folder that every node can reach: give -out DIR")
			}
			spec, err := f.comparison(operands)
			if err != nil {
				return err
			}
			plan, err := prepare(ctx, c, spec)
			if err != nil {
				return err
			}
			plan.Close()
			plan.Command = slices.Concat([]string{"compare"}, operands, f.words)
			if job.Shards > plan.Size() {
				c.note("The experiment has %d runs, so the array has that many tasks, not %d.", plan.Size(), job.Shards)
			}
			job.OutDir, job.WorkDir, job.Shards = absolute(job.OutDir), absolute("."), min(plan.Size(), cmp.Or(job.Shards, defaultShards))
			if spec.SharedBlackBox {
				job.AtOnce = cmp.Or(job.AtOnce, 1) // each task starts the simulator
			}
			if err := freezeInputs(&job, spec, operands, plan.Files); err != nil {
				return err
			}
			if *dryRun {
				c.print(job.Preview())
				return nil
			}
			return submit(ctx, c, &job, plan)
		}
	},
}

// fileFlags name input files, so the tasks get them anew, with the paths of the copies.
func fileFlags() (names []string) {
	for _, option := range experiment.SpecOptions() {
		if option.NamesFiles() {
			names = append(names, option.Name)
		}
	}
	return names
}

// freezeInputs points the tasks at copies of the experiment file and of the data that it names.
func freezeInputs(job *slurm.Job, spec experiment.Spec, operands, files []string) error {
	files = slices.Concat(files, operands)
	for i, path := range files {
		files[i] = absolute(path)
	}
	inputs, err := job.Freeze(files)
	if err != nil {
		return err
	}
	spec = spec.MapPaths(func(path string) string {
		if path = fromDir(spec.Dir, path); slices.Contains(files, path) {
			return inputs.Copy(path)
		}
		return path // a case that no scenario is on
	})
	pass := func(name string, values ...string) {
		for _, value := range values {
			if value != "" {
				job.CompareArgs = append(job.CompareArgs, "-"+name+"="+value)
			}
		}
	}
	spec.Profiles = slices.Concat(spec.Profiles, []string{spec.Profile.Name}) // a file has one or the other
	for _, option := range experiment.SpecOptions() {
		if option.NamesFiles() {
			pass(option.Name, option.Values(spec)...)
		}
	}
	for _, operand := range operands {
		pass("file-dir", absolute(spec.Dir))
		job.CompareArgs = append(job.CompareArgs, inputs.Copy(absolute(operand)))
	}
	return nil
}

// fromDir returns the absolute path of a name that starts from a folder.
func fromDir(dir, name string) string {
	if !filepath.IsAbs(name) {
		name = filepath.Join(dir, name)
	}
	return absolute(name)
}

func submit(ctx context.Context, c *console, job *slurm.Job, plan *experiment.Plan) error {
	if err := slurm.Available(); err != nil {
		return failed(err)
	}
	if err := plan.Claim(job.OutDir); err != nil {
		return err
	}
	program, err := os.Executable()
	if err != nil {
		return failed(err)
	}
	arrayID, reportID, err := job.Submit(ctx, program)
	if err == nil {
		c.print(fmt.Sprintf("Submitted job array %s (%d runs in %d tasks) and report job %s.\n", arrayID, plan.Size(), job.Shards, reportID))
	}
	return failed(err)
}
