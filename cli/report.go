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
	example: "testbed report results/first\n" +
		"  testbed report results/first -style paper -alg zosqp,zobceg -label 'zosqp=Our method'\n\n" +
		"Several folders are merged where their problems are the same, as are the folders below one.",
	define: func(flags *flag.FlagSet) action {
		var into string
		var renamings []string
		pathFlag(flags, &into, "into", intoUsage+" (default: the first DIR)")
		forPaper := styleFlag(flags)
		chosen := flags.String("alg", "", "`labels` of the methods to show, in this order, with commas (default: all)")
		flags.Func("label", "show a method under another name, as `LABEL=NAME`; may be repeated", func(text string) error {
			renamings = append(renamings, text)
			return nil
		})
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
			methods, err := report.Select(report.Labels(results), *chosen, renamings)
			if err != nil {
				return err
			}
			if c.warn(notes...); !*asJSON {
				c.printTables(methods.Summaries(results)...)
			} else if err := printJSON(c, report.NewDigest(results)); err != nil {
				return err
			}
			document := methods.Report(results)
			document.Notes, document.Paper = append(document.Notes, notes...), *forPaper
			for _, part := range stored {
				document.AddCommand(part.Command)
			}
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

// styleFlag returns whether the style is that of a paper.
func styleFlag(flags *flag.FlagSet) (forPaper *bool) {
	forPaper = new(bool)
	flags.Func("style", "`name` of the report's style: screen, or paper for figures and tables that fit a journal's column (default screen)", func(name string) error {
		if *forPaper = name == "paper"; !*forPaper && name != "screen" {
			return errors.New("the styles are screen and paper")
		}
		return nil
	})
	return forPaper
}

func writeReport(c *console, document *report.Document, dir string) error {
	document.AddCommand(c.args)
	if err := document.Write(dir); err != nil {
		return failed(err)
	}
	c.note("Wrote %s, with the tables and figures beside it.", filepath.Join(dir, report.PageFile))
	if document.Paper {
		c.note("%s has them all on pages of two columns: run pdflatex on it there, or copy from it.", filepath.Join(dir, report.PaperFile))
	}
	return nil
}
