package cli

import (
	"errors"
	"fmt"

	"github.com/zogrid/zogrid/cli/internal/report"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/powerflow/threephase"
)

type pfCircuitOutput struct {
	Format    int    `json:"format"`
	Case      string `json:"case"`
	Converged bool   `json:"converged"`
	Error     string `json:"error,omitempty"`
	*threephase.Solution
}

// runCircuit is pf for a three-phase circuit.
func (f *pfFlags) runCircuit(c *console, feeder *circuit.Circuit) error {
	if f.trace || f.nose || f.reactiveLimits {
		return fmt.Errorf("%s is a three-phase circuit: -trace, -nose and -q-limits are for balanced networks", f.caseName)
	}
	solution, err := threephase.Solve(feeder.Scaled(f.scale))
	output := pfCircuitOutput{Format: experiment.Format, Case: feeder.Name, Converged: err == nil, Solution: solution}
	if err != nil {
		output.Error, err = err.Error(), failed(fmt.Errorf("%s: %w", f.caseName, err))
		if *f.json {
			return errors.Join(err, printJSON(c, output))
		}
		return err
	}
	c.warn(solution.Warnings...)
	switch {
	case *f.json:
		err = printJSON(c, output)
	case f.csv:
		c.print(string(report.CircuitData(solution).CSV()))
	default:
		c.printTables(report.CircuitTables(feeder.Name, solution)...)
	}
	if err == nil && f.plotPath != "" {
		err = failed(report.PhaseFigure(feeder, solution).Save(f.plotPath))
	}
	return err
}
