package threephase

import (
	"errors"
	"fmt"

	"github.com/zogrid/zogrid/grid/circuit"
)

// Options choose what a [Solver] can do beyond solving at frozen taps.
type Options struct {
	// Controls lets regulators and capacitor controls act, in [Solver.Rest] and [Solver.Step].
	Controls bool
	// BusBase measures each voltage in p.u. of its bus's nominal voltage across the load's
	// terminals, and not of the load's rating.
	BusBase bool
	// LoadingsByPhase gives a watched element one loading for each phase. Unlike their largest, each is smooth.
	LoadingsByPhase bool
}

// New solves the circuit as [Solve] does, and returns a solver that keeps the
// taps and capacitors where that left them. Its loads follow their voltage laws
// without limits, so that its results are smooth in them.
func New(c *circuit.Circuit) (*Solver, error) { return NewWith(c, Options{}) }

// NewWith is [New] with options.
func NewWith(c *circuit.Circuit, options Options) (*Solver, error) {
	shot, err := newSnapshot(c, options.Controls)
	if err != nil {
		return nil, err
	}
	n, phases := shot.network, shot.phases
	var baseVolts []float64
	if options.BusBase {
		baseVolts = n.nominalVolts(phases)
	}
	// Controls that hunt in a snapshot can still act in time.
	if err := shot.solve(); err != nil && (!options.Controls || !errors.As(err, new(*HuntingError))) {
		return nil, err
	}
	energised := make([]bool, len(phases))
	for i := range phases {
		phases[i], energised[i] = phases[i].smoothed(n.voltage)
	}
	if err := n.newton(phases); err != nil {
		return nil, fmt.Errorf("with loads that keep their power below Vminpu: %w", err)
	}
	s := newSolver(n, phases, energised, shot.controls.clone(), options)
	s.baseVolts = baseVolts
	s.setMeterScales()
	return s, nil
}
