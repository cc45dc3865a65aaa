package cli

import (
	"context"
	"errors"
	"flag"

	"github.com/zogrid/zogrid/experiment"
)

var compareCommand = command{
	name: "compare", operands: "[FILE.toml]",
	summary: "Compare methods on the same instances, starts and budget.",
	example: "testbed compare -alg zobceg,zosqp -case 33,141 -runs 20 -out results/first\n\n" + listsHelp,
	define: func(flags *flag.FlagSet) action {
		var f executionFlags
		f.define(flags)
		flags.Func("shard", "make only share `I/N` of the runs, with I from 0", func(text string) (err error) {
			f.options.Shard, f.options.Shards, err = parseShard(text)
			return err
		})
		pathFlag(flags, &f.fileDir, "file-dir", "`folder` from which the experiment file's paths and commands start (default: its own)")
		return func(ctx context.Context, c *console, operands []string) error {
			spec, err := f.comparison(operands)
			if err != nil {
				return err
			}
			return f.execute(ctx, c, spec, append([]string{"compare"}, operands...)...)
		}
	},
}

const listsHelp = "A flag that is shown with ,... takes a list, and every combination is run.\nFlags override the experiment file."

// comparison is spec for the commands that have no default method.
func (f *specFlags) comparison(operands []string) (experiment.Spec, error) {
	if len(operands) == 0 && f.methods == nil {
		return experiment.Spec{}, errors.New("name the methods with -alg, or give an experiment file")
	}
	return f.spec(operands)
}
