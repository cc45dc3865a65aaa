package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"os"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/cli/internal/report"
	"github.com/zogrid/zogrid/experiment"
)

var serveCommand = command{
	name:    "serve",
	summary: "Let the calling program make a run, as the Python client does.",
	example: "testbed serve -case 33 -budget 5000 -label mine -out results/mine",
	define: func(flags *flag.FlagSet) action {
		var f specFlags
		var session experiment.Session
		f.defineExperiment(flags)
		pathFlag(flags, &session.Dir, "out", outUsage+" (default: none; here, repeating a stored run needs -replace)")
		exportFlag(flags, &session.Export)
		flags.BoolVar(&session.Replace, "replace", false, "replace a stored run of the same label, problem and seed")
		return func(ctx context.Context, c *console, _ []string) error {
			if f.methods != nil {
				return errors.New("the caller is the method here: leave out alg, and name the run with label")
			}
			label := f.label
			f.label = ""
			spec, err := f.spec(nil)
			if err != nil {
				return err
			}
			spec.Methods = []experiment.MethodSpec{{Method: session.Connect(os.Stdin, c.stdout), Label: label, Settings: f.settings}}
			plan, err := prepare(ctx, c, spec)
			if err != nil {
				return err
			}
			plan.Command = append([]string{"serve"}, f.words...)
			results, err := session.Serve(ctx, plan)
			if results == nil {
				return err
			}
			return cmp.Or(err, printServed(c, results))
		}
	},
}

// printServed ends the conversation with what -json prints of a run.
func printServed(c *console, results *experiment.Results) error {
	run := &results.Runs[0]
	if run.Stop == algorithms.StopInterrupted {
		return failed(errors.New("the input ended without the message done, so the run is not stored"))
	}
	c.warn(run.Warnings...)
	line, err := json.Marshal(struct {
		Type string `json:"type"`
		report.Digest
	}{"result", report.NewDigest(results)})
	if err != nil {
		return failed(err)
	}
	c.print(string(line) + "\n")
	if run.Failed() {
		return failed(errors.New(run.Error))
	}
	return nil
}
