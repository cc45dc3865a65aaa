package cli

import (
	"context"
	"errors"
	"flag"
)

var runCommand = command{
	name:    "run",
	summary: "Run one method on one problem (zobceg by default).",
	example: "testbed -case 141 -alg zobceg",
	define: func(flags *flag.FlagSet) action {
		var f executionFlags
		f.define(flags)
		return func(ctx context.Context, c *console, _ []string) error {
			if len(f.methods) > 1 {
				return errors.New("run takes one method: use testbed compare for several")
			}
			if f.methods == nil {
				f.methods = []string{"zobceg"}
			}
			spec, err := f.spec(nil)
			if err != nil {
				return err
			}
			return f.execute(ctx, c, spec, "run")
		}
	},
}
