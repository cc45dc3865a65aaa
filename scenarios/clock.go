package scenarios

import (
	"github.com/zogrid/zogrid/demand"
)

// clock moves the loads and the sun, one step for each point. It serves one goroutine.
type clock struct {
	profile         *demand.Profile
	intervalSeconds float64
	steps           int

	next      int
	load, sun []float64 // multipliers by port
}

func (c *clock) clone() *clock {
	if c == nil {
		return nil
	}
	return &clock{c.profile, c.intervalSeconds, c.steps, 0, make([]float64, len(c.load)), make([]float64, len(c.sun))}
}

// tick sets the multipliers of the next step. After the last, time stands still.
func (c *clock) tick() {
	c.profile.At(float64(min(c.next, c.steps-1))*c.intervalSeconds, c.load, c.sun)
	c.next++
}
