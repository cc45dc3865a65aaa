package cli

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/zogrid/zogrid/cli/internal/report"
	"github.com/zogrid/zogrid/experiment"
)

const intoUsage = "`folder` for the report"

var reportCommand = command{
	name: "report", operands: "DIR...",
	summary: "Make tables, figures and an HTML page from stored results.",
	example: "testbed report results/first\n\nSeveral folders are merged where their problems are the same, as are the folders below one.",
	define: func(flags *flag.FlagSet) action {
		var into string
		pathFlag(flags, &into, "into", intoUsage+" (default: the first DIR)")
		asJSON := jsonFlag(flags)
		return func(_ context.Context, c *console, operands []string) error {
			if len(operands) == 0 {
				return errors.New("name the folder of results: testbed report DIR")
			}
			stored, err := experiment.LoadAll(operands...)
			if err != nil {
				return err
			}
			results, notes := experiment.Merge(stored)
			c.warn(notes...)
			if err := printResults(c, results, *asJSON); err != nil {
				return err
			}
			document := report.New(results)
			document.Notes = append(document.Notes, notes...)
			if err := writeReport(c, document, cmp.Or(into, operands[0])); err != nil {
				return err
			}
			if len(results.Missing) > 0 {
				return failed(fmt.Errorf("the report is incomplete: %d of %d runs are missing, which the same compare command will make:\n  %s",
					len(results.Missing), len(results.Missing)+len(results.Runs), strings.Join(results.Missing, "\n  ")))
			}
			return nil
		}
	},
}

func writeReport(c *console, document *report.Document, dir string) error {
	if err := document.Write(dir); err != nil {
		return failed(err)
	}
	c.note("Wrote %s, with the tables and figures beside it.", filepath.Join(dir, report.PageFile))
	return nil
}
