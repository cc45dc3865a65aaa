package cli

import (
	"fmt"
	"os"
	"strings"
	"sync/atomic"
	"time"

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
	p := &progress{close: func() {}}
	if !c.interactive() {
		return p
	}
	began := time.Now()
	quit, ended := make(chan struct{}), make(chan struct{})
	p.close = func() {
		close(quit)
		<-ended
	}
	go func() {
		defer close(ended)
		drawn := 0
		draw := func(line string) {
			_, _ = fmt.Fprintf(c.stderr, "\r%-*s\r", drawn, line) // a bar that cannot be drawn is no loss
			drawn = len(line)
		}
		for ticks := time.Tick(300 * time.Millisecond); ; {
			select {
			case <-quit:
				draw("")
				return
			case <-ticks:
				draw(progressLine(float64(p.done.Load())/float64(max(1, p.total.Load())), time.Since(began)))
			}
		}
	}()
	return p
}

func progressLine(share float64, elapsed time.Duration) string {
	const width = 30
	share = min(max(share, 0), 0.999)
	line := fmt.Sprintf("%3d%% [%-*s] %v", int(100*share), width, strings.Repeat("#", int(width*share)), elapsed.Round(time.Second))
	if share >= 0.001 {
		line += fmt.Sprintf(", %v left", time.Duration(float64(elapsed)*(1-share)/share).Round(time.Second))
	}
	return line
}
