package cli

import (
	"context"
	"errors"
	"flag"

	"github.com/zogrid/zogrid/cli/internal/reproduce"
	"github.com/zogrid/zogrid/experiment"
)

var reproduceCommand = command{
	name:    "reproduce",
	summary: "Run every experiment of the paper, and draw its figures and Table 2.",
	example: "testbed reproduce -out results/paper",
	define: func(flags *flag.FlagSet) action {
		var options experiment.Options
		pathFlag(flags, &options.Dir, "out", outUsage)
		workersFlag(flags, &options.Workers)
		quick := flags.Bool("quick", false, "run a small version, whose figures mean little")
		return func(ctx context.Context, c *console, _ []string) error {
			if options.Dir == "" {
				return errors.New("reproduce needs a folder: give -out DIR")
			}
			bar := c.newProgress()
			options.Progress = bar.update
			document, table2, err := reproduce.Run(ctx, *quick, options)
			bar.close()
			if err != nil {
				return err
			}
			c.printTables(table2)
			return writeReport(c, document, options.Dir)
		}
	},
}
