package scenarios

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/powerflow/threephase"
)

// unbalanced is a three-phase circuit. A port beyond its loads is one of its solar systems.
type unbalanced struct {
	*circuitWiring
	solver *threephase.Solver

	// These are made at their first use.
	perLoad, perInjection []complex128
	loadings              []float64
}

// circuitWiring ties ports and measurements to a circuit. Clones share it.
type circuitWiring struct {
	options   threephase.Options
	kWPerUnit float64
	rated     []int // the elements whose loadings the solver gives, phase by phase
	ratings   ratings
}

// over returns a network with the same wiring, and other elements.
func (w circuitWiring) over(c *circuit.Circuit) (*unbalanced, error) {
	solver, err := threephase.NewWith(c, w.options)
	if err == nil {
		solver.Watch(w.rated)
	}
	return &unbalanced{circuitWiring: &w, solver: solver}, err
}

func (u *unbalanced) clone() network {
	return &unbalanced{circuitWiring: u.circuitWiring, solver: u.solver.Clone()}
}

func (u *unbalanced) regauge(kWPerUnit float64, rated []int) {
	u.kWPerUnit, u.ratings.watched = kWPerUnit, rated
}

func (u *unbalanced) tolerate(errorPU float64) { u.solver.SetTolerance(errorPU) }

func (u *unbalanced) set(powers []power) {
	c := u.solver.Circuit()
	for i := range powers {
		port, pu := powers[i].port, &powers[i].pu
		if port >= len(c.Loads) {
			u.solver.SetGenerator(c.SolarSystems[port-len(c.Loads)].Generator, pu[activeOutput]*u.kWPerUnit, pu[reactiveOutput]*u.kWPerUnit)
			continue
		}
		u.solver.SetLoad(port, pu[activeLoad]*u.kWPerUnit, pu[reactiveLoad]*u.kWPerUnit)
		u.solver.SetInjection(port, pu[activeOutput]*u.kWPerUnit, pu[reactiveOutput]*u.kWPerUnit)
	}
}

func (u *unbalanced) solve(powers []power, measured []float64, seconds float64) (err error) {
	if u.set(powers); seconds > 0 && u.options.Controls {
		err = despiteHunting(u.solver.Step(seconds))
	} else {
		err = u.solver.Solve()
	}
	if err != nil {
		return err
	}
	if u.loadings == nil {
		u.loadings = make([]float64, u.ratings.count)
	}
	measured[0] = u.solver.SuppliedKW() / u.kWPerUnit
	u.solver.Magnitudes(measured[1 : len(measured)-len(u.ratings.watched)])
	u.solver.Loadings(u.loadings)
	u.ratings.measure(measured, u.loadings)
	return nil
}

func (u *unbalanced) rest(powers []power, hour float64, afresh bool) (moved bool, err error) {
	before := u.positions(nil)
	if len(before) == 0 {
		return false, nil
	}
	if u.set(powers); afresh {
		u.solver.ResetControls()
	}
	u.solver.SetHour(hour)
	err = despiteHunting(u.solver.Rest())
	return !slices.Equal(before, u.positions(nil)), err
}

// despiteHunting accepts the positions that restless controls had reached: a real feeder goes on too.
func despiteHunting(err error) error {
	if _, hunting := errors.AsType[*threephase.HuntingError](err); hunting {
		return nil
	}
	return err
}

func (u *unbalanced) positions(room []int) []int {
	if room == nil {
		room = make([]int, len(u.solver.Controls()))
	}
	u.solver.Positions(room)
	return room
}

func (u *unbalanced) describe(state *State) {
	if state.LossesKW = u.solver.LossesKW(); u.options.Controls {
		state.Positions = u.positions(state.Positions)
		state.TapOperations, state.CapacitorOperations = u.solver.Operations()
	}
}

func (u *unbalanced) gradient(weights []float64, slopes []power) error {
	loads, first := len(u.solver.Circuit().Loads), len(weights)-len(u.ratings.watched)
	if u.perLoad == nil {
		u.perLoad, u.perInjection = make([]complex128, loads), make([]complex128, loads)
	}
	sum := threephase.Weights{SuppliedKW: weights[0] / u.kWPerUnit, Meters: weights[1:first], Loadings: u.ratings.weights(weights, u.loadings)}
	if err := u.solver.Gradient(sum, u.perLoad, u.perInjection); err != nil {
		return err
	}
	for i := range slopes {
		if port := slopes[i].port; port < loads { // no variable moves a generator
			load, output := u.perLoad[port], u.perInjection[port]
			slopes[i].pu = [powerParts]float64{u.kWPerUnit * real(load), u.kWPerUnit * imag(load), u.kWPerUnit * real(output), u.kWPerUnit * imag(output)}
		}
	}
	return nil
}

func (u *unbalanced) misjudged(factor func() float64) (network, error) {
	c := *u.solver.Circuit()
	c.Elements = slices.Clone(c.Elements)
	for i := range c.Elements {
		e := &c.Elements[i]
		if e.Kind != circuit.Line && e.Kind != circuit.Transformer {
			continue
		}
		by := complex(1/factor(), 0)
		e.Couplings = slices.Clone(e.Couplings)
		for k, coupling := range e.Couplings {
			if coupling.Coils || e.Kind == circuit.Line && k == 0 { // the others are shunts
				e.Couplings[k].Siemens = cmplxs.ScaleTo(make([]complex128, len(coupling.Siemens)), by, coupling.Siemens)
			}
		}
	}
	model, err := u.over(&c)
	if err == nil && len(model.solver.Meters()) != len(u.solver.Meters()) {
		err = errors.New("a load loses half of its voltage")
	}
	return model, err
}

func (u *unbalanced) lines() (lines []line) {
	c := u.solver.Circuit()
	buses := busPositions(c)
	for _, l := range c.Lines() {
		from, fromKnown := buses[l.From]
		if to, toKnown := buses[l.To]; fromKnown && toKnown {
			lines = append(lines, line{name: l.Name, buses: [2]int{from, to}, open: l.Open, isSwitch: l.IsSwitch})
		}
	}
	return lines
}

func (u *unbalanced) switched(toOpen, toClose []string) (network, error) {
	solver, err := u.solver.Switched(toOpen, toClose)
	return &unbalanced{circuitWiring: u.circuitWiring, solver: solver}, err
}

func (u *unbalanced) takeOver(from network) { u.solver.CopyState(from.(*unbalanced).solver) }
