package experiment

import (
	"cmp"
	"context"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment/internal/records"
	"github.com/zogrid/zogrid/experiment/internal/runner"
	"github.com/zogrid/zogrid/experiment/internal/store"
	"github.com/zogrid/zogrid/internal/version"
)

// Options say how to execute a plan. None of them changes a result.
type Options struct {
	Workers int // runs at once; 0 means one per core
	// Dir, if set, is where each run is stored as it ends. Runs found there are not made again.
	Dir string
	// RetryFailed makes again the runs in Dir that failed or diverged.
	RetryFailed bool
	// Shards, if set, splits the runs into that many fixed shares, of which
	// only share Shard, counted from 0, is made.
	Shard, Shards int
	// Export, if set, is a CSV file for a row per query, or per step of a live run. A
	// run that is found in Dir is made again for its rows. Shard I adds -shardI to the name.
	Export string
	// Progress, if set, is called from any goroutine with the queries done and to do in all.
	Progress func(done, total int64)
}

// Execute makes the plan's runs. A run that fails is a result, not an error. If
// the context ends or a run cannot be stored, the results so far come with the
// error; interrupted runs are among them, but are not stored.
func (p *Plan) Execute(ctx context.Context, options Options) (*Results, error) {
	defer p.Close()
	options = p.scheduled(options)
	shards := cmp.Or(options.Shards, 1)
	if options.Shard < 0 || options.Shard >= shards {
		return nil, fmt.Errorf("shard %d/%d does not exist: shards count from 0", options.Shard, shards)
	}
	var share []records.Job
	var totalQueries int64
	for i, j := range records.Jobs(&p.Manifest) {
		if i%shards == options.Shard {
			share, totalQueries = append(share, j), totalQueries+int64(p.Problems[j.Problem].Budget)
		}
	}
	if options.Dir != "" {
		if err := p.Claim(options.Dir); err != nil {
			return nil, err
		}
		store.SweepDrafts(options.Dir, &p.Manifest, share)
	}

	file, err := p.startExport(options, len(share))
	if err != nil {
		return nil, err
	}

	progress := options.progressCounter(totalQueries)
	runs := make([]*Run, len(share))
	var resumed atomic.Int64
	err = runner.ForEach(ctx, options.Workers, len(share), func(ctx context.Context, i int) (err error) {
		if runs[i], err = p.resume(options, share[i]); err != nil {
			return err
		}
		if runs[i] != nil {
			if resumed.Add(1); file == nil {
				progress(p.Problems[share[i].Problem].Budget)
				return nil
			}
		}
		run, exportErr := perform(ctx, p.task(share[i]), file, i, progress)
		switch {
		case run == nil:
		case runs[i] == nil:
			if runs[i] = run; options.Dir != "" && !cutShort(ctx, run) {
				err = store.WriteRun(options.Dir, &p.Manifest, share[i], run)
			}
		case ctx.Err() == nil && !repeats(run, runs[i]):
			runs[i].Warnings = append(runs[i].Warnings, "the stored run was made again for the export and came out differently, so its rows are not those of the stored one")
		}
		return cmp.Or(err, exportErr)
	})
	if file != nil {
		err = cmp.Or(err, file.Close())
	}
	results := &Results{Manifest: p.Manifest, Resumed: int(resumed.Load())}
	for i, run := range runs {
		if run == nil {
			results.Missing = append(results.Missing, records.JobName(&p.Manifest, share[i]))
		} else {
			results.Runs = append(results.Runs, *run)
		}
	}
	return results, err
}

// resume returns nil for a run that must be made. A failed one stays on disk until its retry is stored.
func (p *Plan) resume(options Options, j records.Job) (*Run, error) {
	if options.Dir == "" {
		return nil, nil
	}
	run, err := store.ResumeRun(options.Dir, &p.Manifest, j)
	if run == nil || options.RetryFailed && run.Failed() {
		return nil, err
	}
	if err := store.CheckRevision(p.Problems[j.Problem].Entries[j.Entry], options.Dir, run); err != nil {
		return nil, err
	}
	return run, nil
}

// cutShort reports whether a run ended by no fault of its own. A scheduler signals
// all processes at once, so a child may die just before this one hears of it.
func cutShort(ctx context.Context, run *Run) bool {
	if !run.Failed() {
		return run.Stop == algorithms.StopInterrupted
	}
	select {
	case <-ctx.Done():
		return true
	case <-time.After(100 * time.Millisecond):
		return false
	}
}

func (o Options) progressCounter(total int64) func(queries int) {
	var done atomic.Int64
	return func(queries int) {
		if o.Progress != nil {
			o.Progress(done.Add(int64(queries)), total)
		}
	}
}

// Claim makes dir the folder of this experiment, or checks that it already is.
// A folder of other settings is refused and left as it is.
func (p *Plan) Claim(dir string) error { return store.Claim(dir, &p.Manifest) }

func (p *Plan) task(j records.Job) runner.Task {
	problem := &p.Problems[j.Problem]
	return runner.Task{
		On: p.instances[j.Problem], Problem: problem, Method: p.contenders[j.Entry].method, Detailed: j.Seed == p.FirstSeed,
		Heading: Run{
			Format: p.Format, Version: version.String(), Fingerprint: p.Fingerprint,
			Problem: problem.ID, CaseHash: problem.CaseHash, Entry: problem.Entries[j.Entry], Seed: j.Seed,
		},
	}
}
