package scenarios

import (
	"github.com/zogrid/zogrid/demand"
)

// feeder is a network of any kind, with all that a scenario needs to know of it.
type feeder struct {
	network   network
	kWPerUnit float64
	// ports has those of the loads, and from firstPlant on the case's own solar plants.
	ports      []port
	firstPlant int
	meters     []meter
	grid       Grid // its shape; the scenario adds the limits and the variables
	warnings   []string

	// flexibleLoads reads or draws the costs. The Bus of each load is a port.
	flexibleLoads func(Options) ([]demand.Load, error)
	// record reads the case's own series.
	record func() (*caseRecord, error)
	// equipmentHash covers the ratings and the plants, which the grid's hash leaves out.
	equipmentHash string
	// builtin names the built-in feeder with the same data, if any.
	builtin string
	// fitLimits is set where the usual voltage limits cannot be expected to fit.
	fitLimits bool
}

// openFeeder wraps the case. An operated feeder is seen as its operator sees it: with ratings,
// controls that act, voltages as shares of the buses' nominal ones, and meters at its own plants.
func openFeeder(options Options, operated bool) (f *feeder, err error) {
	if options.Circuit != nil {
		f, err = circuitFeeder(options.Circuit, operated, options.Profile.Name != "")
	} else {
		f, err = balancedFeeder(options.Network, operated)
	}
	if err == nil && demand.IsCase(options.Profile.Name) {
		for i := range f.ports {
			f.ports[i].varies = true
		}
	}
	return f, err
}

// port is where a load or a plant connects: a bus, a load's terminals, or those of a plant of the case's own.
type port struct {
	demand.Place
	bus   int
	meter int // its first, or unfed
	// nominal is what the case says that it draws and gives.
	nominal [powerParts]float64
	peakPU  float64 // of a plant of the case's own
	varies  bool    // a series may give it a power, whatever the nominal one
}

// unfed is the meter of a port that no source reaches.
const unfed = -1

// meter is a measured voltage.
type meter struct {
	name string // such as "bus 18" or "65.1"
	port int
	dead bool // nothing feeds it, or its rating is wrong, so that its value means nothing
	free bool // no limit applies to it, as where a generator holds it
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

// loadPlaces leaves out the case's own plants.
func (f *feeder) loadPlaces() []demand.Place { return f.places()[:f.firstPlant] }

// nominalLoadKW is the sum of the positive active loads that are supplied.
func (f *feeder) nominalLoadKW() (sum float64) {
	for _, port := range f.ports {
		if port.Loaded {
			sum += max(port.nominal[activeLoad], 0) * f.kWPerUnit
		}
	}
	return sum
}

// regauge sets the kW of 1 p.u., and keeps those of the rated elements. It is for a feeder that watches them all.
func (f *feeder) regauge(kWPerUnit float64, rated []int) {
	for i := range f.ports {
		port := &f.ports[i]
		for part := range port.nominal {
			port.nominal[part] *= f.kWPerUnit / kWPerUnit
		}
		port.peakPU *= f.kWPerUnit / kWPerUnit
	}
	f.kWPerUnit, f.grid.Rated = kWPerUnit, pick(f.grid.Rated, rated)
	f.network.regauge(kWPerUnit, rated)
}

// voltageRange covers the meters that limits apply to. It is 1 to 1 if there is none.
func (f *feeder) voltageRange(measured []float64) band {
	seen, first := band{1, 1}, true
	for k, meter := range f.meters {
		if vmPU := measured[1+k]; !meter.dead && !meter.free {
			if first {
				seen, first = band{vmPU, vmPU}, false
			}
			seen = band{min(seen.low, vmPU), max(seen.high, vmPU)}
		}
	}
	return seen
}
