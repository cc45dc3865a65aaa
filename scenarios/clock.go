package scenarios

import (
	"math"

	"github.com/zogrid/zogrid/demand"
)

// clock moves the loads, the sun and the switches, one step for each point. It serves
// one goroutine. A static plant has a nil clock.
type clock struct {
	*Live
	series series
	// topologies has the network before any of the Switchings, and after each. It is nil without any.
	topologies []network

	next     int
	topology int // the one in use
}

// series writes the powers that are available at x = 0, some seconds after the start.
type series interface {
	clone() series
	at(seconds float64, available []power)
}

func (c *clock) clone() *clock {
	if c == nil {
		return nil
	}
	return &clock{Live: c.Live, series: c.series.clone(), topologies: c.topologies, topology: c.topology}
}

// plain reports whether the clock only scales the nominal powers.
func (c *clock) plain() bool {
	_, scales := c.series.(*profileSeries)
	return scales && c.topologies == nil
}

// tick writes the powers of the next step, and returns a network if the step has
// another than the last. After the last step, time stands still.
func (c *clock) tick(available []power) (switched network) {
	step := min(c.next, c.Steps-1)
	c.series.at(float64(step)*c.IntervalSeconds, available)
	c.next++
	topology := c.topologyAt(step)
	if topology == c.topology {
		return nil
	}
	c.topology = topology
	return c.topologies[topology].clone()
}

// elapsed is the time in seconds that led to the present step: none to the first.
func (c *clock) elapsed() float64 {
	if c == nil || c.next <= 1 {
		return 0
	}
	return c.IntervalSeconds
}

// hour is the time of day at the present step. A static problem is at noon.
func (c *clock) hour() float64 {
	if c == nil {
		return 12
	}
	return math.Mod((c.StartSeconds+float64(c.next-1)*c.IntervalSeconds)/3600, 24)
}

// profileSeries scales the nominal powers by a profile's multipliers.
type profileSeries struct {
	profile   *demand.Profile
	devices   *devices
	load, sun []float64 // by port
}

func (p *profileSeries) clone() series {
	return &profileSeries{p.profile, p.devices, make([]float64, len(p.load)), make([]float64, len(p.load))}
}

func (p *profileSeries) at(seconds float64, available []power) {
	p.profile.At(seconds, p.load, p.sun)
	p.devices.available(available, p.load, p.sun)
}
