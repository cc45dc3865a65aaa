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
	summary: "Rank a method among the built-in ones on a frozen suite of problems.",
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
	suite                suite.Suite
	tracks               []string
	into, records        string
	list, json, forPaper *bool
}

func (b *bench) define(flags *flag.FlagSet) {
	// The suite fixes the problems, so only the methods' flags are taken over.
	b.defineMethods(flags)
	b.defineOptions(flags, "timeout")
	var names, tracks []string
	for _, s := range suite.All() {
		names, tracks = append(names, s.Name), append(tracks, strings.Join(s.TrackNames(), ", ")+" in "+s.Name)
	}
	b.suite = suite.All()[0]
	flags.Func("suite", "`name` of the suite: "+strings.Join(names, " or ")+" (default: "+names[0]+")", func(name string) (err error) {
		b.suite, err = suite.Lookup(name)
		return err
	})
	flags.Func("track", "`names` of the tracks: "+strings.Join(tracks, "; ")+" (default: all)", func(text string) error {
		b.tracks = append(b.tracks, parse.List(text)...)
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

func (b *bench) run(ctx context.Context, c *console, folders []string) (err error) {
	if b.suite, err = b.suite.Only(b.tracks...); err != nil {
		return err
	}
	spec, err := b.spec(nil)
	switch {
	case err != nil:
		return err
	case *b.list:
		return b.printProblems(c)
	case len(spec.Methods) == 0 && (b.options.Dir != "" || b.settings.String() != ""):
		return errors.New("name the method with -alg; to rank stored runs, give their folder alone: testbed bench DIR")
	}
	stored, err := experiment.LoadAll(folders...)
	if err != nil {
		return err
	}
	var runErr error
	if len(spec.Methods) > 0 {
		made, err := b.runMethods(ctx, c, spec)
		if err != nil {
			return err
		}
		stored, runErr = append(made, stored...), reportFailures(c, made)
	}
	return cmp.Or(b.rank(ctx, c, stored), runErr)
}

func (b *bench) runMethods(ctx context.Context, c *console, spec experiment.Spec) ([]experiment.Stored, error) {
	for i := range spec.Methods {
		method := &spec.Methods[i]
		if method.Label = b.label; b.label == "" && method.String() != "" {
			method.Label = method.Name + " " + method.String()
		}
	}
	bar := c.newProgress()
	b.options.Progress = bar.update
	made, warnings, err := suite.Run(ctx, b.suite.Problems(), spec, b.options, c.args...)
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

func (b *bench) rank(ctx context.Context, c *console, stored []experiment.Stored) error {
	builtIn, err := b.suite.BuiltIn()
	if err != nil {
		return failed(err)
	}
	records, err := b.suite.Collect(ctx, stored)
	if err != nil {
		return err
	}
	if len(stored) > 0 && !slices.ContainsFunc(records, func(r *suite.Record) bool { return len(r.Outcomes) > 0 }) {
		return fmt.Errorf("no stored run has the problem, budget and seed of one of %s's: testbed bench -list shows them, and -suite chooses another suite", b.suite.Name)
	}
	if b.records != "" {
		for _, record := range records {
			if err := record.Save(b.records); err != nil {
				return failed(err)
			}
		}
	}
	board := b.suite.Rank(append(builtIn, records...))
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

func (b *bench) printProblems(c *console) error {
	problems := b.suite.Problems()
	if *b.json {
		return printJSON(c, suiteListing{suite.Format, b.suite.Name, problems})
	}
	table := report.Table{Title: b.suite.Name, Header: []string{"Problem", "Flags of its run"}, TextColumns: 2}
	for _, p := range problems {
		table.Rows = append(table.Rows, []string{p.ID, strings.Join(p.Flags(), " ")})
	}
	c.printTables(table)
	return nil
}
