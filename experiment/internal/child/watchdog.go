package child

import (
	"fmt"
	"math"
	"sync/atomic"
	"time"
)

// watchdog ends a child that keeps the testbed waiting. A nil one never does.
type watchdog struct {
	perPoint time.Duration
	points   int // that the child is working on, or 1
	timer    *time.Timer
	expired  atomic.Bool
}

func newWatchdog(perPoint time.Duration, abort func()) *watchdog {
	w := &watchdog{perPoint: perPoint, points: 1}
	w.timer = time.AfterFunc(math.MaxInt64, func() {
		w.expired.Store(true)
		abort()
	})
	w.stop()
	return w
}

func (w *watchdog) limit() time.Duration {
	return time.Duration(w.points) * min(w.perPoint, math.MaxInt64/time.Duration(w.points))
}

func (w *watchdog) start() {
	if w != nil {
		w.timer.Reset(w.limit())
	}
}

func (w *watchdog) stop() {
	if w != nil {
		w.timer.Stop()
	}
}

// complaint suspects the flushing only of a child that has never been heard.
func (w *watchdog) complaint(heard bool) error {
	batch, advice := "", "-timeout allows longer"
	if w.points > 1 {
		batch = fmt.Sprintf(" for each of %d points", w.points)
	}
	if !heard {
		advice = "does it flush its output? " + advice
	}
	return fmt.Errorf("it gave no answer within %v%s (%s)", w.perPoint, batch, advice)
}
