package threephase

import (
	"fmt"
	"math"

	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/powerflow/threephase/internal/blocklu"
)

// Control is a regulator or a capacitor control that may act.
type Control struct {
	Name        string // such as "regcontrol.creg1a"
	Element     int    // the transformer or capacitor, in the circuit's Elements
	IsCapacitor bool
}

// Controls lists the regulators, then the capacitor controls. It is empty without [Options].Controls.
func (s *Solver) Controls() (list []Control) {
	for _, r := range s.controls.regulators {
		list = append(list, Control{r.Name, r.Transformer, false})
	}
	for _, c := range s.controls.capacitors {
		list = append(list, Control{c.Name, c.Capacitor, true})
	}
	return list
}

// Positions writes, for each of the Controls, its tap's step from the middle of the
// range, or how many of its capacitor's steps are in service.
func (s *Solver) Positions(positions []int) {
	k := s.controls
	for i := range k.regulators {
		positions[i] = k.regulators[i].position(k.taps)
	}
	for i := range k.capacitors {
		count := 0
		for _, inService := range k.stepsOf(k.circuit, k.capacitors[i].Capacitor) {
			if inService {
				count++
			}
		}
		positions[len(k.regulators)+i] = count
	}
}

// Operations counts the steps that taps and capacitors have moved in [Solver.Step].
func (s *Solver) Operations() (taps, capacitors int) {
	return s.controls.tapOperations, s.controls.capacitorOperations
}

// SetHour tells capacitors with a time switch the present time of day. Step moves it on.
func (s *Solver) SetHour(hour float64) {
	s.controls.hourAtZero = math.Mod(hour, 24) - s.controls.seconds/3600
}

// ResetControls puts the controls as the circuit has them, before any has acted, and
// their clock and counts to 0. A Rest after it gives the taps of a snapshot at the present powers.
func (s *Solver) ResetControls() { s.controls.copyState(s.untouched) }

// Rest solves, and lets the controls act until they rest, as in a snapshot. It calls off
// waiting actions and counts no operation. After a [*HuntingError], the solution is
// that of the positions which the controls had reached.
func (s *Solver) Rest() error { return s.controls.rest(s) }

// Step moves the clock on and solves, with controls that wait for their delays as in
// OpenDSS's time mode. A step of more than a second gives what steps of a second would
// give with the same powers. Its errors are those of Rest.
func (s *Solver) Step(seconds float64) error {
	const longestSeconds = 366 * 24 * 3600
	if !(seconds >= 0 && seconds <= longestSeconds) {
		return fmt.Errorf("a step must last from 0 s to a year, not %g s", seconds)
	}
	if err := s.Solve(); err != nil {
		s.controls.seconds += seconds
		return err
	}
	return s.controls.advance(s, seconds)
}

func (s *Solver) resolve() error { return s.Solve() }

func (s *Solver) sense(_ []point, volts, amps []complex128) {
	for i := range s.sensors {
		volts[i], amps[i] = s.sensors[i].volts.value(s.change), s.amps(&s.sensors[i].amps)
	}
}

// sensor reads one of the controls' points.
type sensor struct {
	volts linear
	amps  current
}

// entry is an admittance that a control scales: how the current of p follows the voltage across q.
type entry struct {
	p, q           port
	siemens, volts complex128 // before scaling, and across q at the nominal solution
	nominal        float64    // its multiplier there

	element, row, column int
	coupling             *circuit.Coupling
}

// movingElements marks the elements that controls act on.
func movingElements(c *circuit.Circuit) map[int]bool {
	moving := map[int]bool{}
	for _, r := range c.Regulators {
		moving[r.Transformer] = true
	}
	for _, k := range c.CapacitorControls {
		moving[k.Capacitor] = true
	}
	return moving
}

func (m *model) addControls(k *controls) {
	n, moving := m.net, movingElements(k.circuit)
	m.untouched, m.firstEntry = newControls(k.circuit, settingsOf(k.circuit)), map[*circuit.Coupling]int{}
	for element := range k.circuit.Elements {
		e := &k.circuit.Elements[element]
		for c := range e.Couplings {
			coupling := &e.Couplings[c]
			if !coupling.Coils && coupling.Step == 0 || !moving[element] {
				continue
			}
			m.firstEntry[coupling] = len(m.entries)
			for at, siemens := range coupling.Siemens {
				i, j := at/len(coupling.Ports), at%len(coupling.Ports)
				p, q := n.portOf(e, coupling.Ports[i]), n.portOf(e, coupling.Ports[j])
				m.entries = append(m.entries, entry{
					n.reduced(p), n.reduced(q), siemens, q.across(n.voltage), n.multiplier(element, coupling, i, j), element, i, j, coupling,
				})
			}
		}
	}
	var store []blocklu.Term
	for _, p := range k.points {
		sensor := sensor{volts: m.voltageAcross(port{n.at(p.node), n.ground})}
		if p.element >= 0 && (p.node != circuit.Ground || p.conductor%k.circuit.Elements[p.element].Conductors < k.circuit.Elements[p.element].Phases) {
			sensor.amps = m.currentInto(p.element, p.conductor, &store)
		}
		m.sensors = append(m.sensors, sensor)
	}
}

// followControls takes up the controls' settings. The factors are then out of date.
func (s *Solver) followControls() {
	s.controls.moved, s.displaced = false, false
	for i := range s.entries {
		e := &s.entries[i]
		s.multipliers[i] = s.controls.multiplier(e.element, e.coupling, e.row, e.column)
		s.displaced = s.displaced || s.multipliers[i] != e.nominal
	}
}

// stampControls adds the admittances by which the settings differ from the nominal
// ones, and puts in s.shift the currents that these draw at the nominal voltages.
func (s *Solver) stampControls() {
	clear(s.shift)
	for i := range s.entries {
		if e := &s.entries[i]; s.multipliers[i] != e.nominal {
			extra := scale(e.siemens, s.multipliers[i]-e.nominal)
			e.p.stamp(s.factors, e.q, blocklu.Times(extra))
			e.p.draw(s.shift, extra*e.volts)
		}
	}
}
