package scenarios

import (
	"github.com/zogrid/zogrid/demand"
)

// The parts of a power.
const (
	activeLoad = iota
	reactiveLoad
	activeOutput
	reactiveOutput
	powerParts
)

// power is what is drawn and generated at one port of a network, in p.u.
type power struct {
	port int
	pu   [powerParts]float64
}

// network turns powers into measurements: the total load in p.u., then the
// voltage of each meter. It serves one goroutine.
type network interface {
	// clone returns a network with no history, so that a run never depends on another.
	clone() network
	// solve leaves a port that it is never given at its nominal load.
	solve(powers []power, measured []float64) error
	// gradient writes, for the ports in slopes, the exact derivatives of
	// Σ weights[k]·measurement k at the last solution.
	gradient(weights []float64, slopes []power) error
	// misjudged returns a model of the network with each impedance times a fresh factor.
	misjudged(factor func() float64) (network, error)
}

// feeder is a network of any kind, with all that a scenario needs to know of it.
type feeder struct {
	network   network
	kWPerUnit float64
	ports     []port
	meters    []meter
	grid      Grid // its shape; the scenario adds the limits and the variables
	warnings  []string

	// flexibleLoads reads or draws the costs. The Bus of each load is a port.
	flexibleLoads func(Options) ([]demand.Load, error)
	// builtin names the built-in feeder with the same data, if any.
	builtin string
	// fitLimits is set where the usual voltage limits cannot be expected to fit.
	fitLimits bool
}

// port is where a load or a plant connects: a bus, or a load's own terminals.
type port struct {
	demand.Place
	bus                  int
	meter                int     // its first, or unfed
	activePU, reactivePU float64 // the nominal load
}

// unfed is the meter of a port that no source reaches.
const unfed = -1

// meter is a measured voltage.
type meter struct {
	name string // such as "bus 18" or "65.1"
	port int
	dead bool // nothing feeds it, or its rating is wrong, so that its value means nothing
	held bool // a generator holds it, so that no limit applies
}

func (f *feeder) places() []demand.Place {
	places, hops := make([]demand.Place, len(f.ports)), f.grid.hops()
	farthest := 1
	for _, count := range hops {
		farthest = max(farthest, count)
	}
	for i, port := range f.ports {
		places[i] = port.Place
		places[i].Distance = float64(hops[port.bus]) / float64(farthest)
	}
	return places
}

// voltageRange covers the meters that limits apply to. It is 1 to 1 if there is none.
func (f *feeder) voltageRange(measured []float64) band {
	seen, first := band{1, 1}, true
	for k, meter := range f.meters {
		if vmPU := measured[1+k]; !meter.dead && !meter.held {
			if first {
				seen, first = band{vmPU, vmPU}, false
			}
			seen = band{min(seen.low, vmPU), max(seen.high, vmPU)}
		}
	}
	return seen
}
