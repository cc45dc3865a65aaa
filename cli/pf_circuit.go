package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/zogrid/zogrid/cli/internal/report"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/powerflow"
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
	solution, err := threephase.Solve(feeder)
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
		c.print(string(circuitData(solution).CSV()))
	default:
		c.printTables(circuitTables(feeder.Name, solution)...)
	}
	if err == nil && f.plotPath != "" {
		err = failed(report.PhaseFigure(feeder, solution).Save(f.plotPath))
	}
	return err
}

// circuitTables leaves out loadings on a default rating, which would show overloads that are none. The summary stays last.
func circuitTables(name string, solution *threephase.Solution) []report.Table {
	var stated []powerflow.Loading
	for _, l := range solution.Loadings {
		if l.Stated {
			stated = append(stated, powerflow.Loading{Element: l.Element, Loading: l.Loading})
		}
	}
	tables := report.CircuitTables(name, solution)
	notes := tables[len(tables)-1].Notes
	tables[len(tables)-1].Notes = nil
	tables = append(tables, report.LoadingTables(stated)...)
	last := &tables[len(tables)-1]
	last.Notes = slices.Concat(notes, last.Notes)
	if others := len(solution.Loadings) - len(stated); others > 0 {
		last.Notes = append(last.Notes, fmt.Sprintf("The case states no rating for %d of its elements; -json and -csv give their loadings on OpenDSS's default.", others))
	}
	return tables
}

func circuitData(solution *threephase.Solution) report.Table {
	table := report.CircuitData(solution)
	columns, total := len(table.Header), table.Rows[len(table.Rows)-1]
	table.Header, table.Rows = append(table.Header, "element", "loading", "stated"), table.Rows[:len(table.Rows)-1]
	for _, l := range solution.Loadings {
		row := append([]string{"loading", l.Element}, make([]string, columns-2)...)
		table.Rows = append(table.Rows, append(row, l.Element, strconv.FormatFloat(l.Loading, 'g', -1, 64), strconv.FormatBool(l.Stated)))
	}
	table.Rows = append(table.Rows, total)
	for i, row := range table.Rows {
		table.Rows[i] = append(row, make([]string, len(table.Header)-len(row))...)
	}
	return table
}
