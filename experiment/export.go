package experiment

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment/internal/export"
	"github.com/zogrid/zogrid/experiment/internal/runner"
	"github.com/zogrid/zogrid/scenarios"
)

// startExport returns nil if none is asked for.
func (p *Plan) startExport(options Options, runs int) (*export.File, error) {
	path := options.Export
	if path == "" {
		return nil, nil
	}
	if extension := filepath.Ext(path); options.Shards > 1 {
		path = fmt.Sprintf("%s-shard%d%s", strings.TrimSuffix(path, extension), options.Shard, extension)
	}
	var on []*scenarios.Scenario
	for _, instance := range p.instances {
		on = append(on, instance.Scenario)
	}
	return export.Create(path, on, runs, options.Workers == 1 || runs == 1)
}

// perform makes a run, and adds its rows to the file if there is one.
func perform(ctx context.Context, task runner.Task, file *export.File, position int, progress func(queries int)) (run *Run, err error) {
	if file == nil {
		return new(task.Perform(ctx, progress)), nil
	}
	err = file.Record(position, &task.Heading, task.On.Scenario, func(watch func(algorithms.BlackBox) algorithms.BlackBox) {
		task.Watch = watch
		run = new(task.Perform(ctx, progress))
	})
	return run, err
}

// repeats reports whether a run that was made again for its rows is the one that was stored.
func repeats(again, stored *Run) bool {
	return again.Queries == stored.Queries && floats.EqualApprox(again.X, stored.X, 1e-6)
}
