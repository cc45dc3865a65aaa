package reproduce

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"runtime"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/stat"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/cli/internal/report"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/internal/atomicfile"
	"github.com/zogrid/zogrid/scenarios"
)

// Table 2 follows the paper's conventions, which the rest of the project does not:
// an iteration costs 2(τx + τy + 1) evaluations, each column is a first crossing
// on its own, and the violation is |p - D|.

type column struct {
	metric string
	target float64
}

var columns = [...]column{{"error", 0.05}, {"error", 0.01}, {"error", 0.001}, {"violation", 5}, {"violation", 1}, {"violation", 0.1}}

// row is a number of evaluations for each column.
type row [len(columns)]float64

var published = map[int]row{
	1:   {2460.6, 4247.1, 5664.9, 210.6, 359.7, 1309.2},
	5:   {905.8, 1479.1, 1786.4, 183.4, 466.2, 1488.9},
	100: {581.4, 1458.6, 2723.4, 2152.2, 2876.4, 4324.8},
}

// crossingBudget is far beyond what any run needs. One that reaches it is an error, not a gap in the mean.
const crossingBudget = 1_000_000

var errAllCrossed = errors.New("every target is reached")

func firstCrossings(ctx context.Context, scenario *scenarios.Scenario, settings algorithms.Settings, seed uint64) (crossed row, err error) {
	method, err := algorithms.Lookup("zobceg")
	if err != nil {
		return crossed, err
	}
	values, pending := []algorithms.Values{{Constraints: make([]float64, 1)}}, len(columns)
	run := algorithms.Run{Budget: crossingBudget, Seed: seed, Settings: settings}
	run.Observe = func(queries int, z algorithms.Point) error {
		if err := scenario.Problem.BlackBox.Evaluate([][]float64{z.X}, values); err != nil {
			return err
		}
		iterations := queries / (2 * (settings.Block + 1))
		for c, column := range columns {
			distance := scenario.Reference.Gap(values[0].Objective)
			if column.metric == "violation" {
				distance = math.Abs(values[0].Constraints[0])
			}
			if iterations > 0 && crossed[c] == 0 && distance <= column.target {
				crossed[c], pending = float64(iterations*2*(settings.Block+2)), pending-1
			}
		}
		if pending == 0 {
			return errAllCrossed
		}
		return nil
	}
	result, err := algorithms.Minimize(ctx, scenario.Problem, method, run)
	if err == nil && pending > 0 {
		err = cmp.Or(result.Err, ctx.Err(), fmt.Errorf("block %d, seed %d: a target of Table 2 was never reached", settings.Block, seed))
	}
	return crossed, err
}

// instanceMean is the mean over the runs on one drawn instance.
func instanceMean(ctx context.Context, instanceSeed uint64, settings algorithms.Settings, runs int) (mean row, err error) {
	scenario, err := scenarios.New(ctx, "convex", scenarios.Options{InstanceSeed: instanceSeed})
	if err != nil {
		return mean, err
	}
	for seed := range uint64(runs) {
		crossed, err := firstCrossings(ctx, scenario, settings, seed+1)
		if err != nil {
			return mean, err
		}
		for c := range mean {
			mean[c] += crossed[c] / float64(runs)
		}
	}
	return mean, nil
}

// measureTable2 returns the means by method, then instance.
func measureTable2(ctx context.Context, methods []experiment.MethodSpec, instances, runs int, options experiment.Options) ([][]row, error) {
	means := make([][]row, len(methods))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(cmp.Or(options.Workers, runtime.GOMAXPROCS(0)))
	var done atomic.Int64
	for m, method := range methods {
		means[m] = make([]row, instances)
		for i := range instances {
			group.Go(func() (err error) {
				means[m][i], err = instanceMean(ctx, uint64(i+1), method.Settings, runs)
				options.Progress(done.Add(1), int64(len(methods)*instances))
				return err
			})
		}
	}
	return means, group.Wait()
}

func table2(ctx context.Context, quick bool, options experiment.Options) (report.Table, error) {
	spec, err := readSpec("convex-blocks")
	if err != nil {
		return report.Table{}, err
	}
	instances, runs := 20, spec.Runs
	if quick {
		instances, runs = 2, 3
	}
	means, err := measureTable2(ctx, spec.Methods, instances, runs, options)
	if err != nil {
		return report.Table{}, &experiment.WorkError{Err: err}
	}
	shown := report.Table{
		Title:  fmt.Sprintf("Evaluations to first reach each target on convex: the mean of %d runs on each of %d instances", runs, instances),
		Header: []string{"Block", "Metric", "Target", "Paper", "Ours", "Ours / paper", "Lowest instance", "Highest instance", "Std. dev."}, TextColumns: 2,
		Notes: []string{"Counted as in the paper: 2(block + 2) evaluations per iteration, each target on its own, and violation as |p - D| in kW."},
	}
	overall := report.Table{Header: []string{"block", "metric", "target", "paper", "ours"}}
	byInstance := report.Table{Header: []string{"block", "metric", "target", "instance_seed", "ours"}}
	whole := func(value float64) string { return fmt.Sprintf("%.0f", value) }
	for m, method := range spec.Methods {
		for c, column := range columns {
			key, paper := []string{fmt.Sprint(method.Block), column.metric, fmt.Sprint(column.target)}, published[method.Block][c]
			var values []float64
			for i, mean := range means[m] {
				values = append(values, mean[c])
				byInstance.Rows = append(byInstance.Rows, slices.Concat(key, []string{fmt.Sprint(i + 1), fmt.Sprintf("%.1f", mean[c])}))
			}
			ours, deviation := stat.MeanStdDev(values, nil)
			overall.Rows = append(overall.Rows, slices.Concat(key, []string{fmt.Sprint(paper), fmt.Sprintf("%.1f", ours)}))
			shown.Rows = append(shown.Rows, slices.Concat(key, []string{
				fmt.Sprint(paper), whole(ours), fmt.Sprintf("%.2f", ours/paper), whole(slices.Min(values)), whole(slices.Max(values)), whole(deviation),
			}))
		}
	}
	for name, table := range map[string]report.Table{"table2.csv": overall, "table2-instances.csv": byInstance} {
		if err := atomicfile.Write(filepath.Join(options.Dir, name), table.CSV(), 0o666); err != nil {
			return report.Table{}, &experiment.WorkError{Err: err}
		}
	}
	return shown, nil
}
