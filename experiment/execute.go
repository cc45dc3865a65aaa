package experiment

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/zogrid/zogrid/algorithms"
)

// Options say how to execute a plan. None of them changes a result.
type Options struct {
	Workers int // runs at once; 0 means one per core
	// Dir, if set, is where each run is stored as it ends. Runs found there are not made again.
	Dir string
	// Shards, if set, splits the runs into that many fixed shares, of which
	// only share Shard, counted from 0, is made.
	Shard, Shards int
	// Progress, if set, is called from any goroutine with the queries done and to do in all.
	Progress func(done, total int64)
}

// Execute makes the plan's runs. A run that fails is a result, not an error. If
// the context ends or a run cannot be stored, the results so far come with the
// error; interrupted runs are among them, but are not stored.
func (p *Plan) Execute(ctx context.Context, options Options) (*Results, error) {
	shards := cmp.Or(options.Shards, 1)
	if options.Shard < 0 || options.Shard >= shards {
		return nil, fmt.Errorf("shard %d/%d does not exist: shards count from 0", options.Shard, shards)
	}
	var share []job
	var totalQueries int64
	for i, j := range p.jobs() {
		if i%shards == options.Shard {
			share, totalQueries = append(share, j), totalQueries+int64(p.Problems[j.problem].Budget)
		}
	}
	if options.Dir != "" {
		if err := p.Claim(options.Dir); err != nil {
			return nil, err
		}
		sweepDrafts(options.Dir, &p.Manifest, share)
	}

	progress := options.progressCounter(totalQueries)
	runs := make([]*Run, len(share))
	err := options.forEach(ctx, len(share), func(ctx context.Context, i int) (err error) {
		runs[i], err = p.obtain(ctx, share[i], options.Dir, progress)
		return err
	})
	results := &Results{Manifest: p.Manifest}
	for i, run := range runs {
		if run == nil {
			results.Missing = append(results.Missing, p.jobName(share[i]))
		} else {
			results.Runs = append(results.Runs, *run)
		}
	}
	return results, err
}

// obtain reads a run from the folder, or makes it and stores it there.
func (p *Plan) obtain(ctx context.Context, j job, dir string, progress func(queries int)) (*Run, error) {
	problem := &p.Problems[j.problem]
	if dir != "" {
		if run, err := resumeRun(dir, &p.Manifest, j); run != nil || err != nil {
			progress(problem.Budget)
			return run, err
		}
	}
	run := p.perform(ctx, j, problem.Entries[j.entry], progress)
	if dir == "" || run.Stop == algorithms.StopInterrupted || run.Failed() && ctx.Err() != nil {
		return &run, nil
	}
	return &run, storeRun(dir, &p.Manifest, j, &run)
}

// forEach does count tasks on the workers, until one fails or the context ends.
func (o Options) forEach(ctx context.Context, count int, task func(ctx context.Context, i int) error) error {
	if o.Workers < 0 {
		return fmt.Errorf("workers is %d: it must be positive", o.Workers)
	}
	group, groupCtx := errgroup.WithContext(ctx)
	var next atomic.Int64
	for range min(cmp.Or(o.Workers, runtime.GOMAXPROCS(0)), count) {
		group.Go(func() error {
			for i := int(next.Add(1)) - 1; i < count && groupCtx.Err() == nil; i = int(next.Add(1)) - 1 {
				if err := task(groupCtx, i); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return cmp.Or(group.Wait(), ctx.Err())
}

func (o Options) progressCounter(total int64) func(queries int) {
	var done atomic.Int64
	return func(queries int) {
		if o.Progress != nil {
			o.Progress(done.Add(int64(queries)), total)
		}
	}
}
