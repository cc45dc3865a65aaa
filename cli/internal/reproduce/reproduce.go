// Package reproduce runs the experiments of Zhou, Jin, Gao, Wang and Song, "A
// Zeroth-Order Extra-Gradient Method for Black-Box Constrained Optimization".
package reproduce

import (
	"context"
	"embed"
	"path/filepath"

	"github.com/zogrid/zogrid/cli/internal/report"
	"github.com/zogrid/zogrid/experiment"
)

//go:embed experiments/*.toml
var files embed.FS

// studies are in the paper's order. The last two check claims that it does not test.
var studies = []struct {
	name        string
	byIteration bool
}{
	{"convex-constant", false}, {"convex-diminishing", false}, {"convex-blocks", true},
	{"feeder-zoeg", false}, {"feeder-zobceg", true},
	{"duality-gap", false}, {"noise-low", false}, {"noise-high", false},
}

// Run stores each experiment in a folder of its own under options.Dir, writes
// Table 2's files there, and returns the report and that table.
func Run(ctx context.Context, quick bool, options experiment.Options) (*report.Document, report.Table, error) {
	document := &report.Document{Title: "A Zeroth-Order Extra-Gradient Method for Black-Box Constrained Optimization, reproduced"}
	if quick {
		document.Notes = []string{"This is the quick version: too few runs and queries to judge the paper by."}
	}
	for i, study := range studies {
		results, err := runStudy(ctx, study.name, quick, stage(options, i))
		if err != nil {
			return nil, report.Table{}, err
		}
		group := results.Groups()[0]
		group.Name = results.Title
		document.AddGroup(study.name, group)
		if study.byIteration {
			document.AddGapByIteration(study.name, func(e experiment.Entry) int { return 2 * (e.Settings.Block + 1) })
		}
	}
	table, err := table2(ctx, quick, stage(options, len(studies)))
	if err != nil {
		return nil, report.Table{}, err
	}
	document.AddTable("Table 2", table)
	return document, table, nil
}

// stage reports progress as one of equal parts of the whole.
func stage(options experiment.Options, index int) experiment.Options {
	whole := options.Progress
	options.Progress = func(done, total int64) {
		if whole != nil {
			whole(int64(index)*total+done, int64(len(studies)+1)*total)
		}
	}
	return options
}

func readSpec(name string) (experiment.Spec, error) {
	text, err := files.ReadFile("experiments/" + name + ".toml")
	if err != nil {
		return experiment.Spec{}, err
	}
	return experiment.ParseSpec(name+".toml", string(text))
}

func runStudy(ctx context.Context, name string, quick bool, options experiment.Options) (*experiment.Results, error) {
	spec, err := readSpec(name)
	if err != nil {
		return nil, err
	}
	if quick {
		spec.Runs, spec.Budget = 2, spec.Budget/20
	}
	plan, err := experiment.Prepare(ctx, spec)
	if err != nil {
		return nil, err
	}
	options.Dir = filepath.Join(options.Dir, name)
	return plan.Execute(ctx, options)
}
