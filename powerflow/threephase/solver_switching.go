package threephase

import (
	"fmt"
	"math"
	"slices"

	"github.com/zogrid/zogrid/grid/circuit"
)

// CutOffError reports a switching that leaves a load without supply, on one phase or on all.
type CutOffError struct {
	Loads int    // how many are cut off
	First string // the name of one
	Phase string // as in [Meter]
}

func (e *CutOffError) Error() string {
	if e.Loads == 1 {
		return fmt.Sprintf("the switching cuts off the load %s at %s", e.First, e.Phase)
	}
	return fmt.Sprintf("the switching cuts off %d loads, first %s at %s", e.Loads, e.First, e.Phase)
}

// Switched returns a solver for the circuit with some lines opened and others closed, named
// as for [circuit.Circuit.Switched]. It has the same loads, meters and watched elements, and
// this one's state. If a meter would lose its voltage, the error is a [*CutOffError].
func (s *Solver) Switched(toOpen, toClose []string) (*Solver, error) {
	c, err := s.Circuit().Switched(toOpen, toClose)
	if err != nil {
		return nil, err
	}
	n, err := newNetwork(c, s.options.Controls)
	if err != nil {
		return nil, err
	}
	n.settings = s.controls.settings.clone()
	phases := slices.Concat(n.phasesOf(c.Loads), n.phasesOf(c.Generators))
	n.solveUnloaded(phases)
	energised, err := s.stillEnergised(n, phases)
	if err != nil {
		return nil, err
	}
	// The point that the model is built on need not be the present one, which may have no solution.
	for _, share := range []float64{1, 0.2} {
		for i := range phases {
			phases[i].rated = scale(s.demands[i].rated, share)
			if !energised[i] {
				phases[i].response = impedance
			} else {
				phases[i].response = unlimited(s.branches[i].laws.active, s.branches[i].laws.reactive)
			}
		}
		n.solveLinear(phases)
		if err = n.settle(phases); err == nil {
			next := newSolver(n, phases, energised, newControls(c, s.controls.settings.clone()), s.options)
			next.baseVolts = s.baseVolts
			next.setMeterScales()
			next.Watch(s.watchedElements)
			next.CopyState(s)
			return next, nil
		}
	}
	return nil, fmt.Errorf("after the switching, %w", err)
}

// stillEnergised looks at voltages and not at connections, since a phase whose own
// conductor is open is still coupled to the others, and may be fed through a transformer.
func (s *Solver) stillEnergised(n *network, phases []phase) ([]bool, error) {
	const leastShare, probeWatts = 0.7, 100
	// Light loads of one size pull a loose phase down, and leave a sound one near its voltage.
	probes := slices.Clone(phases)
	for i := range probes {
		probes[i].rated = complex(probeWatts*probes[i].perVolt*probes[i].perVolt+0.1*math.Abs(real(probes[i].rated)), 0)
	}
	n.solveLinear(probes)
	energised := make([]bool, len(phases))
	for i := range phases {
		energised[i] = s.branches[i].energised && magnitude(phases[i].across(n.voltage)) > leastShare*magnitude(s.branches[i].volts)
	}
	var cut CutOffError
	last := circuit.Ground
	for k, meter := range s.meters {
		if !energised[s.metered[k]] && meter.Load != last {
			if cut.Loads == 0 {
				cut.First, cut.Phase = n.circuit.Loads[meter.Load].Name, meter.Name
			}
			cut.Loads, last = cut.Loads+1, meter.Load
		}
	}
	if cut.Loads > 0 {
		return nil, &cut
	}
	return energised, nil
}

// CopyState takes the powers of another solver, and its controls' positions, timers, clock and
// counts. The two must come from one solver, by Clone or Switched.
func (s *Solver) CopyState(from *Solver) {
	copy(s.demands, from.demands)
	s.controls.copyState(from.controls)
	s.solved = false
}
