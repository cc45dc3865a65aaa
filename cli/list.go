package cli

import (
	"context"
	"flag"
	"fmt"
	"runtime"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/cli/internal/report"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/internal/version"
	"github.com/zogrid/zogrid/scenarios"
)

type listing struct {
	Format    int      `json:"format"`
	Methods   []listed `json:"methods"`
	Scenarios []listed `json:"scenarios"`
	Cases     []listed `json:"cases"`
}

type listed struct {
	Name    string `json:"name"`
	Summary string `json:"summary"`
	GreyBox bool   `json:"grey_box,omitempty"`
}

var listCommand = command{
	name:    "list",
	summary: "List the methods, scenarios and built-in cases.",
	example: "testbed list",
	define: func(flags *flag.FlagSet) action {
		asJSON := jsonFlag(flags)
		return func(_ context.Context, c *console, _ []string) error {
			all := listing{Format: experiment.Format}
			for _, method := range algorithms.Methods() {
				all.Methods = append(all.Methods, listed{method.Name, method.Summary, method.GreyBox})
			}
			for _, kind := range scenarios.Kinds() {
				all.Scenarios = append(all.Scenarios, listed{Name: kind.Name, Summary: kind.Summary})
			}
			for _, feeder := range cases.Feeders() {
				all.Cases = append(all.Cases, listed{Name: feeder.Name, Summary: feeder.Source})
			}
			if *asJSON {
				return printJSON(c, all)
			}
			c.printTables(listTable("-alg", "Method", all.Methods), listTable("-scenario", "Problem", all.Scenarios), listTable("-case", "Source", all.Cases))
			return nil
		}
	},
}

func listTable(flagName, heading string, items []listed) report.Table {
	table := report.Table{Header: []string{flagName, heading}, TextColumns: 2}
	for _, item := range items {
		table.Rows = append(table.Rows, []string{item.Name, item.Summary})
	}
	return table
}

type versionOutput struct {
	Format  int    `json:"format"`
	Version string `json:"version"`
	Go      string `json:"go"`
}

var versionCommand = command{
	name:    "version",
	summary: "Print the version.",
	example: "testbed version",
	define: func(flags *flag.FlagSet) action {
		asJSON := jsonFlag(flags)
		return func(_ context.Context, c *console, _ []string) error {
			if *asJSON {
				return printJSON(c, versionOutput{experiment.Format, version.String(), runtime.Version()})
			}
			c.print(fmt.Sprintf("zogrid %s, file format %d, %s %s/%s\n", version.String(), experiment.Format, runtime.Version(), runtime.GOOS, runtime.GOARCH))
			return nil
		}
	},
}
