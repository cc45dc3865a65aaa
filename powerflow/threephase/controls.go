package threephase

import (
	"fmt"
	"math"
	"slices"

	"github.com/zogrid/zogrid/grid/circuit"
)

// HuntingError reports controls that keep undoing each other's actions, or their own.
type HuntingError struct {
	Control string
	Rounds  int
}

func (e *HuntingError) Error() string {
	return fmt.Sprintf("the controls do not settle: %s still acts after %d rounds; widen its band, or turn the controls off", e.Control, e.Rounds)
}

const mostControlRounds = 200

// controlled is the network that controls act on.
type controlled interface {
	// resolve solves after the settings have changed.
	resolve() error
	// sense writes the voltage to ground at each point, and the current that enters there.
	sense(points []point, volts, amps []complex128)
}

// point is a conductor of an element, or a node alone if element is negative.
type point struct{ node, element, conductor int }

// controls are a circuit's regulators and capacitor controls, with their clock.
type controls struct {
	circuit *circuit.Circuit
	settings
	regulators []regulator
	capacitors []capacitorControl

	queue               queue
	seconds, hourAtZero float64
	moved               bool // a setting has changed since the last solve

	tapOperations, capacitorOperations int

	points      []point // shared between copies
	volts, amps []complex128
}

func newControls(c *circuit.Circuit, start settings) *controls {
	k := &controls{circuit: c, settings: start}
	for i := range c.Regulators {
		k.regulators = append(k.regulators, k.newRegulator(i))
	}
	for i := range c.CapacitorControls {
		k.capacitors, k.hourAtZero = append(k.capacitors, k.newCapacitorControl(i)), c.CapacitorControls[i].Hour
	}
	k.volts, k.amps = make([]complex128, len(k.points)), make([]complex128, len(k.points))
	return k
}

// watch adds the conductors of a terminal to the points, and returns the position of the first.
func (k *controls) watch(element, terminal int) (first int) {
	e := &k.circuit.Elements[element]
	first = len(k.points)
	for conductor := terminal * e.Conductors; conductor < (terminal+1)*e.Conductors; conductor++ {
		k.points = append(k.points, point{e.Nodes[conductor], element, conductor})
	}
	return first
}

// kVA returns the power that enters an element at the terminal that watch put at first.
func (k *controls) kVA(element, first int) (power complex128) {
	for i := first; i < first+k.circuit.Elements[element].Conductors; i++ {
		power += scale(k.volts[i]*conj(k.amps[i]), 1e-3)
	}
	return power
}

func (k *controls) clone() *controls {
	copied := *k
	copied.settings, copied.regulators, copied.capacitors = k.settings.clone(), slices.Clone(k.regulators), slices.Clone(k.capacitors)
	copied.queue.actions = append(make([]action, 0, 3*len(k.regulators)+len(k.capacitors)), k.queue.actions...)
	copied.volts, copied.amps = slices.Clone(k.volts), slices.Clone(k.amps)
	return &copied
}

// copyState takes all that changes from the controls of the same circuit, or of a switched one.
func (k *controls) copyState(from *controls) {
	k.moved = k.moved || !slices.Equal(k.taps, from.taps) || !slices.Equal(k.steps, from.steps)
	copy(k.taps, from.taps)
	copy(k.steps, from.steps)
	copy(k.regulators, from.regulators)
	copy(k.capacitors, from.capacitors)
	k.queue = queue{append(k.queue.actions[:0], from.queue.actions...), from.queue.issued}
	k.seconds, k.hourAtZero = from.seconds, from.hourAtZero
	k.tapOperations, k.capacitorOperations = from.tapOperations, from.capacitorOperations
}

// rest solves, lets every control look, carries out the actions with the shortest
// delay, and repeats until none is left. The clock stands still, so delays only rank them.
func (k *controls) rest(net controlled) error {
	k.disarm()
	defer k.disarm()
	for round := 1; ; round++ {
		if err := net.resolve(); err != nil {
			return err
		}
		if k.sample(net); len(k.queue.actions) == 0 {
			return nil
		}
		if round == mostControlRounds {
			return k.hunting()
		}
		k.act(k.queue.nextDue(), false)
	}
}

func (k *controls) disarm() {
	k.queue.actions = k.queue.actions[:0]
	for i := range k.regulators {
		k.regulators[i].armed, k.regulators[i].reversal = false, 0
	}
	for i := range k.capacitors {
		k.capacitors[i].timer = 0
	}
}

func (k *controls) hunting() error {
	first := k.queue.actions[0]
	if first.kind == switchCapacitor {
		return &HuntingError{k.capacitors[first.control].Name, mostControlRounds}
	}
	return &HuntingError{k.regulators[first.control].Name, mostControlRounds}
}

func (k *controls) sample(net controlled) {
	net.sense(k.points, k.volts, k.amps)
	for i := range k.regulators {
		k.regulators[i].sample(k)
	}
	for i := range k.capacitors {
		k.capacitors[i].sample(k)
	}
}

// act carries out the actions that are due by a time.
func (k *controls) act(seconds float64, inTime bool) {
	for len(k.queue.actions) > 0 && k.queue.nextDue() <= seconds {
		switch next := k.queue.pop(); {
		case next.kind == switchCapacitor:
			k.capacitors[next.control].act(k, inTime)
		case next.kind == reverseRegulator:
			r := &k.regulators[next.control]
			r.backwards, r.reversal = !r.backwards, 0
		case inTime:
			k.regulators[next.control].moveInTime(k)
		default:
			k.regulators[next.control].moveAtOnce(k)
		}
	}
}

// watched returns the magnitude that a control sees among those of the phases, and whose it is.
func watched(phasors []complex128, choice int) (size float64, phase int) {
	if choice >= 0 {
		return magnitude(phasors[choice]), choice
	}
	sum := 0.0
	for i, z := range phasors {
		sum += magnitude(z)
		if excess := magnitude(z) - magnitude(phasors[phase]); choice == circuit.HighestPhase && excess > 0 || choice == circuit.LowestPhase && excess < 0 {
			phase = i
		}
	}
	if choice == circuit.AveragePhase {
		return sum / float64(len(phasors)), 0
	}
	return magnitude(phasors[phase]), phase
}

func (k *controls) hour() float64 { return math.Mod(k.hourAtZero+k.seconds/3600, 24) }
