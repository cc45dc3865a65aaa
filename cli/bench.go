package cli

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/cli/internal/report"
	"github.com/zogrid/zogrid/cli/internal/suite"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/internal/parse"
)

var benchCommand = command{
	name: "bench", operands: "[DIR...]",
	summary: "Rank a method among the built-in ones on the suite " + suite.Name + ".",
	example: "testbed bench -alg 'exec:python3 mine.py' -label mine -out results/mine\n\n" +
		"Runs that are stored in or below each DIR are ranked too.\nWith no method and no folder, it prints the leaderboard.",
	define: func(flags *flag.FlagSet) action {
		var b bench
		b.define(flags)
		return b.run
	},
}

type bench struct {
	specFlags
	options              experiment.Options
	tracks               []string
	into, records        string
	list, json, forPaper *bool
}

func (b *bench) define(flags *flag.FlagSet) {
	// The suite fixes the problems, so only the methods' flags are taken over.
	b.defineMethods(flags)
	b.defineOptions(flags, "timeout")
	flags.Func("track", "`names` of the tracks: "+strings.Join(suite.Tracks(), ", ")+" (default: all)", func(text string) error {
		for _, track := range parse.List(text) {
			if !slices.Contains(suite.Tracks(), track) {
				return fmt.Errorf("the tracks are %s", strings.Join(suite.Tracks(), ", "))
			}
			b.tracks = append(b.tracks, track)
		}
		return nil
	})
	retryFlag(flags, &b.options.RetryFailed)
	workersFlag(flags, &b.options.Workers)
	pathFlag(flags, &b.options.Dir, "out", outUsage)
	pathFlag(flags, &b.into, "into", intoUsage+" (default: \"ranking\" in -out)")
	pathFlag(flags, &b.records, "records", "`folder` for a small file of each method's results, as the built-in ones are shipped")
	b.forPaper = styleFlag(flags)
	b.list, b.json = flags.Bool("list", false, "list the suite's problems, and run nothing"), jsonFlag(flags)
}

func (b *bench) run(ctx context.Context, c *console, folders []string) error {
	tracks := slices.DeleteFunc(suite.Tracks(), func(track string) bool { return b.tracks != nil && !slices.Contains(b.tracks, track) })
	problems := suite.Problems(tracks...)
	spec, err := b.spec(nil)
	switch {
	case err != nil:
		return err
	case *b.list:
		return b.printProblems(c, problems)
	case len(spec.Methods) == 0 && (b.options.Dir != "" || b.settings.String() != ""):
		return errors.New("name the method with -alg; to rank stored runs, give their folder alone: testbed bench DIR")
	}
	stored, err := experiment.LoadAll(folders...)
	if err != nil {
		return err
	}
	var runErr error
	if len(spec.Methods) > 0 {
		made, err := b.runMethods(ctx, c, problems, spec)
		if err != nil {
			return err
		}
		stored, runErr = append(made, stored...), reportFailures(c, made)
	}
	return cmp.Or(b.rank(ctx, c, tracks, stored), runErr)
}

func (b *bench) runMethods(ctx context.Context, c *console, problems []suite.Problem, spec experiment.Spec) ([]experiment.Stored, error) {
	for i := range spec.Methods {
		method := &spec.Methods[i]
		if method.Label = b.label; b.label == "" && method.String() != "" {
			method.Label = method.Name + " " + method.String()
		}
	}
	bar := c.newProgress()
	b.options.Progress = bar.update
	made, warnings, err := suite.Run(ctx, problems, spec, b.options, c.args...)
	bar.close()
	c.warn(warnings...)
	resumed := 0
	for _, stored := range made {
		resumed += stored.Resumed
	}
	if resumed > 0 {
		c.note("%d runs were read from %s. After a change to your method's code, use a new folder.", resumed, b.options.Dir)
	}
	return made, err
}

// reportFailures shows the first failed runs. Its error counts them all.
func reportFailures(c *console, made []experiment.Stored) error {
	const shown = 3
	failures, runs := 0, 0
	for _, stored := range made {
		for _, run := range stored.Runs {
			if runs++; !run.Failed() {
				continue
			}
			if failures++; failures <= shown {
				c.note("%s, seed %d, %s: %s", run.Label, run.Seed, run.Problem, run.Error)
			}
		}
	}
	if failures > 0 {
		return failed(fmt.Errorf("%d of %d runs failed", failures, runs))
	}
	return nil
}

func (b *bench) rank(ctx context.Context, c *console, tracks []string, stored []experiment.Stored) error {
	builtIn, err := suite.BuiltIn()
	if err != nil {
		return failed(err)
	}
	records, err := suite.Collect(ctx, suite.Problems(tracks...), stored)
	if err != nil {
		return err
	}
	if len(stored) > 0 && !slices.ContainsFunc(records, func(r *suite.Record) bool { return len(r.Outcomes) > 0 }) {
		return fmt.Errorf("no stored run has the problem, budget and seed of one of %s's: testbed bench -list shows them", suite.Name)
	}
	if b.records != "" {
		for _, record := range records {
			if err := record.Save(b.records); err != nil {
				return failed(err)
			}
		}
	}
	board := suite.Rank(tracks, append(builtIn, records...))
	if *b.json {
		err = printJSON(c, board)
	} else {
		c.printTables(report.RankingTables(board)...)
	}
	if c.warn(board.Unranked...); b.into == "" && b.options.Dir != "" {
		b.into = filepath.Join(b.options.Dir, "ranking")
	}
	if err != nil || b.into == "" {
		return err
	}
	document := report.NewRanking(board)
	document.Paper = *b.forPaper
	for _, part := range stored {
		document.AddCommand(part.Command)
	}
	return writeReport(c, document, b.into)
}

type suiteListing struct {
	Format   int             `json:"format"`
	Suite    string          `json:"suite"`
	Problems []suite.Problem `json:"problems"`
}

func (b *bench) printProblems(c *console, problems []suite.Problem) error {
	if *b.json {
		return printJSON(c, suiteListing{suite.Format, suite.Name, problems})
	}
	table := report.Table{Title: suite.Name, Header: []string{"Problem", "Flags of its run"}, TextColumns: 2}
	for _, p := range problems {
		table.Rows = append(table.Rows, []string{p.ID, strings.Join(p.Flags(), " ")})
	}
	c.printTables(table)
	return nil
}
