package cli

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"

	"github.com/zogrid/zogrid/cli/internal/slurm"
)

const defaultShards = 16

var submitCommand = command{
	name: "submit", operands: "[FILE.toml]",
	summary: "Run a comparison as a Slurm job array, with a report job after it.",
	example: "testbed submit study.toml -out results/study -shards 50 -partition short -time 1:00:00\n\n" + listsHelp,
	define: func(flags *flag.FlagSet) action {
		var f specFlags
		var job slurm.Job
		var workers int
		f.defineExperiment(flags)
		workersFlag(flags, &workers)
		flags.VisitAll(func(each *flag.Flag) { each.Value = forwarded{each.Value, each.Name, &job.CompareArgs} })
		pathFlag(flags, &job.OutDir, "out", outUsage)
		countFlag(flags, &job.Shards, "shards", fmt.Sprintf("`number` of array tasks (default: one per run, up to %d)", defaultShards))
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
			for _, operand := range operands {
				job.CompareArgs = append(job.CompareArgs, absolute(operand))
			}
			job.OutDir, job.WorkDir, job.Shards = absolute(job.OutDir), absolute("."), cmp.Or(job.Shards, min(plan.Size(), defaultShards))
			if *dryRun {
				c.print(job.Preview())
				return nil
			}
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
	},
}

// forwarded is a flag that is also passed on to compare.
type forwarded struct {
	flag.Value
	name string
	args *[]string
}

func (f forwarded) Set(text string) error {
	*f.args = append(*f.args, "-"+f.name+"="+text)
	return f.Value.Set(text)
}

func (f forwarded) String() string {
	if f.Value == nil { // package flag asks the zero value
		return ""
	}
	return f.Value.String()
}

func (f forwarded) IsBoolFlag() bool {
	_, isBool := f.Value.(interface{ IsBoolFlag() bool })
	return isBool
}
