package cli

import (
	"context"
	"flag"
	"fmt"
	"runtime"
	"strings"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/cli/internal/report"
	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/internal/version"
	"github.com/zogrid/zogrid/scenarios"
)

type listing struct {
	Format    int      `json:"format"`
	Methods   []listed `json:"methods"`
	Scenarios []listed `json:"scenarios"`
	Cases     []listed `json:"cases"`
	Profiles  []string `json:"profiles"`
}

type listed struct {
	Name    string          `json:"name"`
	Summary string          `json:"summary"`
	GreyBox bool            `json:"grey_box,omitempty"`
	Told    algorithms.Told `json:"told,omitempty"`
}

var listCommand = command{
	name:    "list",
	summary: "List the methods, scenarios, and built-in cases and days.",
	example: "testbed list",
	define: func(flags *flag.FlagSet) action {
		asJSON := jsonFlag(flags)
		return func(_ context.Context, c *console, _ []string) error {
			all := listing{Format: experiment.Format, Profiles: demand.Days()}
			for _, method := range algorithms.Methods() {
				all.Methods = append(all.Methods, listed{method.Name, method.Summary, method.Knows() != algorithms.ToldBlackBox, method.Knows()})
			}
			for _, kind := range scenarios.Kinds() {
				all.Scenarios = append(all.Scenarios, listed{Name: kind.Name, Summary: kind.Summary})
			}
			for _, feeder := range cases.Builtins() {
				all.Cases = append(all.Cases, listed{Name: feeder.Name, Summary: feeder.Source})
			}
			if *asJSON {
				return printJSON(c, all)
			}
			c.printTables(listTable("-alg", "Method", all.Methods), listTable("-scenario", "Problem", all.Scenarios), listTable("-case", "Source", all.Cases))
			c.print("\n-profile makes a grid move: " + strings.Join(all.Profiles, ", ") + ", or a file of your own.\n")
			return nil
		}
	},
}

func listTable(flagName, heading string, items []listed) report.Table {
	table := report.Table{Header: []string{flagName, heading}}
	for _, item := range items {
		row := []string{item.Name, item.Summary}
		if item.Told != "" {
			table.Header, row = []string{flagName, "Told", heading}, []string{item.Name, string(item.Told), item.Summary}
		}
		table.Rows = append(table.Rows, row)
	}
	table.TextColumns = len(table.Header)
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
			c.print(fmt.Sprintf("zogrid %s, file formats %d to %d, %s %s/%s\n", version.String(), experiment.Format, experiment.NewestFormat, runtime.Version(), runtime.GOOS, runtime.GOARCH))
			return nil
		}
	},
}
