package cli

import (
	"os"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

func (c *console) interactive() bool {
	file, ok := c.stderr.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// progress is a bar on a terminal, which short work ends before it appears.
type progress struct {
	done, total atomic.Int64
	close       func()
}

func (p *progress) update(done, total int64) {
	p.done.Store(done)
	p.total.Store(total)
}

func (c *console) newProgress() *progress {
	const steps = 1000
	p := &progress{close: func() {}}
	if !c.interactive() {
		return p
	}
	bar := progressbar.NewOptions(steps, progressbar.OptionSetWriter(c.stderr), progressbar.OptionSetPredictTime(true))
	quit, ended := make(chan struct{}), make(chan struct{})
	p.close = func() {
		close(quit)
		<-ended
	}
	go func() {
		defer close(ended)
		for ticks := time.Tick(300 * time.Millisecond); ; {
			select {
			case <-quit:
				_ = bar.Clear() // a bar that cannot be drawn is no loss
				return
			case <-ticks:
				_ = bar.Set(int((steps - 1) * float64(p.done.Load()) / float64(max(1, p.total.Load()))))
			}
		}
	}()
	return p
}
