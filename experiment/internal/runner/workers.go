package runner

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// ForEach does count tasks on the workers, until one fails or the context ends.
func ForEach(ctx context.Context, workers, count int, task func(ctx context.Context, i int) error) error {
	if workers < 0 {
		return fmt.Errorf("workers is %d: it must be positive", workers)
	}
	group, groupCtx := errgroup.WithContext(ctx)
	var next atomic.Int64
	for range min(cmp.Or(workers, runtime.GOMAXPROCS(0)), count) {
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
