package suite

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment"
)

// Run makes the spec's methods run on each problem, as an experiment of its own in
// a folder under options.Dir. Problems run side by side, and those on one plant share its
// reference optimum. It also returns the warnings about the methods' settings.
// The command's words are stored with the results.
func Run(ctx context.Context, problems []Problem, spec experiment.Spec, options experiment.Options, command ...string) ([]experiment.Stored, []string, error) {
	var total int64
	for _, p := range problems {
		total += int64(p.Budget * len(p.entrants(spec.Methods)))
	}
	var done atomic.Int64
	var preparer experiment.Preparer
	stored, warnings := make([]experiment.Stored, len(problems)), make([][]string, len(problems))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(cmp.Or(options.Workers, runtime.GOMAXPROCS(0)))
	for i, p := range problems {
		spec, own := p.spec(spec), options
		if spec.Methods = p.entrants(spec.Methods); len(spec.Methods) == 0 {
			continue
		}
		if own.Workers = 1; options.Dir != "" {
			own.Dir = filepath.Join(options.Dir, p.ID)
		}
		var reported int64
		own.Progress = func(queries, _ int64) {
			if options.Progress != nil {
				options.Progress(done.Add(queries-reported), total)
			}
			reported = queries
		}
		group.Go(func() error {
			if ctx.Err() != nil {
				return ctx.Err()
			}
			plan, err := preparer.Prepare(ctx, spec)
			if err != nil {
				return err
			}
			plan.Command = command
			results, err := plan.Execute(ctx, own)
			stored[i], warnings[i] = experiment.Stored{Results: results, Root: filepath.Clean(cmp.Or(options.Dir, "this run")), Dir: own.Dir}, plan.Warnings
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, nil, err
	}
	if stored = slices.DeleteFunc(stored, func(s experiment.Stored) bool { return s.Results == nil }); len(stored) == 0 {
		return nil, nil, fmt.Errorf("%s controls inverters, and enters only the live tracks", spec.Methods[0].Name)
	}
	all := slices.Concat(warnings...)
	slices.Sort(all)
	return stored, slices.Compact(all), nil
}

// entrants leaves local controllers out of the static tracks, most of whose problems have no inverters.
func (p Problem) entrants(methods []experiment.MethodSpec) []experiment.MethodSpec {
	return slices.DeleteFunc(slices.Clone(methods), func(m experiment.MethodSpec) bool {
		method, err := algorithms.Lookup(m.Name)
		return err == nil && method.Knows() == algorithms.ToldLocal && p.Profile == ""
	})
}
