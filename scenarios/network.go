package scenarios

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

// network turns powers into measurements: the total load in p.u., the voltage of each
// meter, and the weighted loading of each watched element. Taps, capacitors and switches
// are its own business. It serves one goroutine.
type network interface {
	// clone returns a network with the same positions of the controls and no other
	// history, so that a run never depends on another.
	clone() network
	// regauge sets the kW of 1 p.u., and which of the case's rated elements are watched.
	regauge(kWPerUnit float64, rated []int)
	// tolerate allows voltages to be off by so many p.u., where that saves time. With 0 they are exact again.
	tolerate(errorPU float64)

	// solve lets the controls act for some seconds, or with 0 holds them. It
	// leaves a port that it is never given at its nominal load.
	solve(powers []power, measured []float64, seconds float64) error
	// rest lets the controls come to rest at an hour of the day, from their present
	// positions or afresh from those of the case, and reports whether they moved.
	rest(powers []power, hour float64, afresh bool) (moved bool, err error)
	// gradient writes, for the ports in slopes, the exact derivatives of
	// Σ weights[k]·measurement k at the last solution.
	gradient(weights []float64, slopes []power) error
	// describe fills in the network's part of a state, at the last solution.
	describe(*State)

	// misjudged returns a model of the network with each impedance times a fresh factor.
	misjudged(factor func() float64) (network, error)
	// lines lists what can be switched.
	lines() []line
	// switched returns the network with some lines opened and others closed, and the same measurements.
	switched(toOpen, toClose []string) (network, error)
	// takeOver continues with the controls of another topology of the same network.
	takeOver(from network)
}

// line joins two buses, given by position.
type line struct {
	name           string
	buses          [2]int
	open, isSwitch bool
}

// ratings picks the loadings that are measured from those that a solver gives.
type ratings struct {
	watched []int
	count   int
}

func allRatings(count int) ratings {
	r := ratings{count: count}
	for k := range count {
		r.watched = append(r.watched, k)
	}
	return r
}

// measure writes the last measurements.
func (r ratings) measure(measured, loadings []float64) {
	for k, element := range r.watched {
		measured[len(measured)-len(r.watched)+k] = LoadingWeight * loadings[element]
	}
}

// weights returns the weights of the solver's loadings, given those of all measurements.
func (r ratings) weights(ofMeasurements, room []float64) []float64 {
	if len(r.watched) == 0 {
		return nil
	}
	clear(room)
	for k, element := range r.watched {
		room[element] = LoadingWeight * ofMeasurements[len(ofMeasurements)-len(r.watched)+k]
	}
	return room
}
