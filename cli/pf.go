package cli

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"

	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/cli/internal/report"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/internal/parse"
	"github.com/zogrid/zogrid/powerflow"
)

type pfOutput struct {
	Format     int    `json:"format"`
	Case       string `json:"case"`
	Converged  bool   `json:"converged"`
	Iterations int    `json:"iterations"`
	Error      string `json:"error,omitempty"`
	*powerflow.Solution
	Trace []powerflow.Iteration `json:"trace,omitempty"`
	Nose  *powerflow.NoseCurve  `json:"nose_curve,omitempty"`
}

type pfFlags struct {
	caseName, plotPath               string
	caseOptions                      cases.Options
	scale                            float64
	injections                       []cases.Injection
	json                             *bool
	csv, trace, nose, reactiveLimits bool
}

var pfCommand = command{
	name:    "pf",
	summary: "Solve one AC power flow.",
	example: "testbed pf -case 33 -scale 2 -trace",
	define: func(flags *flag.FlagSet) action {
		f := &pfFlags{caseName: experiment.DefaultCase, scale: 1, json: jsonFlag(flags)}
		pathFlag(flags, &f.caseName, "case", usageOf("case"))
		caseFlags(flags, &f.caseOptions)
		flags.Func("scale", "`factor` on every load (default 1)", func(text string) (err error) {
			f.scale, err = parse.NotNegative(text)
			return err
		})
		flags.Func("inject", "`bus=kW` fed in at a bus, such as 18=500, or 18=500-200i with kVAr; may be repeated", func(text string) error {
			injection, err := cases.ParseInjection(text)
			f.injections = append(f.injections, injection)
			return err
		})
		pathFlag(flags, &f.plotPath, "plot", "`file` (.png, .svg or .pdf) for a figure of the voltages, or of the nose curve")
		flags.BoolVar(&f.csv, "csv", false, "print CSV instead of tables")
		flags.BoolVar(&f.trace, "trace", false, "show each Newton iteration's mismatch and step")
		flags.BoolVar(&f.nose, "nose", false, "follow the solution as the loads grow, to where it ends")
		flags.BoolVar(&f.reactiveLimits, "q-limits", false, "hold generators to their reactive limits")
		return f.run
	},
}

func (f *pfFlags) run(_ context.Context, c *console, _ []string) error {
	switch {
	case f.csv && *f.json:
		return errors.New("-csv and -json both choose the output: give one of them")
	case f.nose && (f.trace || f.reactiveLimits):
		return errors.New("-nose goes with neither -trace nor -q-limits")
	case f.plotPath != "":
		if err := report.CheckFigurePath(f.plotPath); err != nil {
			return fmt.Errorf("-plot: %w", err)
		}
	}
	opened, warnings, err := cases.Open(f.caseName, f.caseOptions)
	if err != nil {
		return err
	}
	c.warn(warnings...)
	changed, err := opened.Changed(f.scale, f.injections)
	if err != nil {
		return fmt.Errorf("-inject: %w", err)
	}
	if changed.Circuit != nil {
		return f.runCircuit(c, changed.Circuit)
	}
	net := changed.Network
	output := pfOutput{Format: experiment.Format, Case: net.Name}
	solver, err := powerflow.New(net, powerflow.Options{ReactiveLimits: f.reactiveLimits, Trace: func(i powerflow.Iteration) {
		// The last step of a diverging solve may overflow, which JSON cannot hold.
		if output.Iterations++; f.trace && i.MismatchPU+i.Step <= math.MaxFloat64 {
			output.Trace = append(output.Trace, i)
		}
	}})
	if err != nil {
		return fmt.Errorf("%s: %w", f.caseName, err)
	}
	if f.nose {
		output.Nose, err = powerflow.TraceNose(net)
	} else if err = solver.Solve(); err == nil {
		output.Solution, err = solver.Solution()
	}
	// The cause is sought in the case as given, as -scale is no slip of units.
	if failure, ok := errors.AsType[*powerflow.ConvergenceError](err); ok {
		if explained, ok := errors.AsType[*powerflow.ConvergenceError](powerflow.Check(opened.Network)); ok {
			failure.Cause = explained.Cause
		}
	}
	if output.Converged = err == nil; err != nil {
		output.Error, err = err.Error(), failed(fmt.Errorf("%s: %w", f.caseName, err))
	}
	return errors.Join(err, f.show(c, output))
}

func (f *pfFlags) show(c *console, output pfOutput) (err error) {
	var tables []report.Table
	var data report.Table
	var figure *report.Figure
	if output.Nose != nil {
		data, figure = report.NoseTable(output.Nose), report.NoseFigure(output.Case, output.Nose)
		tables = []report.Table{data}
	} else if output.Solution != nil {
		c.warn(output.Warnings...)
		figure = report.SolutionFigure(output.Case, output.Solution)
		if f.csv {
			data = report.PowerFlowData(output.Solution)
		} else if !*f.json {
			tables = report.PowerFlowTables(output.Case, output.Solution)
		}
	}
	switch {
	case *f.json:
		err = printJSON(c, output)
	case f.csv:
		if f.trace {
			c.note("%s", report.TraceTable(output.Trace).Text())
		}
		if output.Converged {
			c.print(string(data.CSV()))
		}
	case f.trace:
		c.printTables(append(tables, report.TraceTable(output.Trace))...)
	default:
		c.printTables(tables...)
	}
	if err == nil && figure != nil && f.plotPath != "" {
		err = failed(figure.Save(f.plotPath))
	}
	return err
}
