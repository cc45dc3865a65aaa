package scenarios

import (
	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/powerflow"
)

// gridPlant is the black box on a grid: curtailments in, a power flow, and
// total load and voltages out, all per unit.
type gridPlant struct {
	structure *algorithms.Structure
	baseMVA   float64
	buses     []flexibleBus

	solver   *powerflow.Solver
	measured []float64 // the total load, then each bus's voltage
}

// flexibleBus has the variables of a bus's two loads, or -1 for a load that is fixed.
type flexibleBus struct {
	position, active, reactive int
	loadMW, loadMVAr           float64
}

func newGridPlant(net *grid.Network, loads []demand.Load) (*gridPlant, error) {
	solver, err := powerflow.New(net, powerflow.Options{})
	if err != nil {
		return nil, err
	}
	p := &gridPlant{
		structure: &algorithms.Structure{Measurements: 1 + len(net.Buses)},
		baseMVA:   net.BaseMVA, solver: solver, measured: make([]float64, 1+len(net.Buses)),
	}
	known := map[int]int{}
	for variable, load := range loads {
		p.structure.Quadratic, p.structure.Linear = append(p.structure.Quadratic, load.A), append(p.structure.Linear, load.B)
		if _, ok := known[load.Bus]; !ok {
			known[load.Bus] = len(p.buses)
			p.buses = append(p.buses, flexibleBus{load.Bus, -1, -1, net.Buses[load.Bus].LoadMW, net.Buses[load.Bus].LoadMVAr})
		}
		if bus := &p.buses[known[load.Bus]]; load.Kind == demand.Active {
			bus.active = variable
		} else {
			bus.reactive = variable
		}
	}
	return p, nil
}

// clone returns a plant with no history, so that a run never depends on another.
func (p *gridPlant) clone() *gridPlant {
	return &gridPlant{p.structure, p.baseMVA, p.buses, p.solver.Clone(), make([]float64, len(p.measured))}
}

func (p *gridPlant) measure(x []float64) error {
	for i := range p.buses {
		bus := &p.buses[i]
		mw, mvar := bus.loadMW, bus.loadMVAr
		if bus.active >= 0 {
			mw -= x[bus.active] * p.baseMVA
		}
		if bus.reactive >= 0 {
			mvar -= x[bus.reactive] * p.baseMVA
		}
		p.solver.SetLoad(bus.position, mw, mvar)
	}
	if err := p.solver.Solve(); err != nil {
		return err
	}
	p.measured[0] = p.solver.GenerationMW() / p.baseMVA
	p.solver.Magnitudes(p.measured[1:])
	return nil
}

func (p *gridPlant) Evaluate(points [][]float64, values []algorithms.Values) error {
	for i, x := range points {
		if err := p.measure(x); err != nil {
			return err
		}
		values[i].Objective = p.structure.Evaluate(x, p.measured, values[i].Constraints)
		copy(values[i].Measurements, p.measured)
	}
	return nil
}

// measurementGradient writes the exact gradient of Σ weights[k]·measurement k at
// the last point measured. Only the reference optimum uses it; no method can.
func (p *gridPlant) measurementGradient(gradient, weights []float64) error {
	perMW, perMVAr := make([]float64, len(weights)-1), make([]float64, len(weights)-1)
	if err := p.solver.Sensitivities(weights[0]/p.baseMVA, weights[1:], perMW, perMVAr); err != nil {
		return err
	}
	for _, bus := range p.buses {
		if bus.active >= 0 {
			gradient[bus.active] = -perMW[bus.position] * p.baseMVA
		}
		if bus.reactive >= 0 {
			gradient[bus.reactive] = -perMVAr[bus.position] * p.baseMVA
		}
	}
	return nil
}
