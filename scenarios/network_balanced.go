package scenarios

import (
	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/powerflow"
)

// balanced is a single-phase equivalent network. It has no controls.
type balanced struct {
	*balancedWiring
	solver *powerflow.Solver

	// These are made at their first use.
	perMW, perMVAr, loadings []float64
	netLoadsPU               []complex128
}

// balancedWiring ties ports and measurements to a network. Clones share it.
type balancedWiring struct {
	net        *grid.Network
	baseMVA    float64 // of the powers and the total load
	plantBuses []int   // by port beyond the buses
	ratings    ratings
}

// over returns a network with the same wiring, and other branches.
func (w balancedWiring) over(net *grid.Network) (network, error) {
	solver, err := powerflow.New(net, powerflow.Options{})
	w.net = net
	return &balanced{balancedWiring: &w, solver: solver}, err
}

// plain reports whether the ports are the buses, and the measurements the solver's own results.
func (w *balancedWiring) plain() bool {
	return len(w.plantBuses) == 0 && len(w.ratings.watched) == 0 && w.baseMVA == w.net.BaseMVA
}

func (w *balancedWiring) bus(port int) int {
	if port < len(w.net.Buses) {
		return port
	}
	return w.plantBuses[port-len(w.net.Buses)]
}

func (b *balanced) clone() network {
	return &balanced{balancedWiring: b.balancedWiring, solver: b.solver.Clone()}
}

func (*balanced) tolerate(float64) {}

func (b *balanced) regauge(kWPerUnit float64, rated []int) {
	b.baseMVA, b.ratings.watched = kWPerUnit/1000, rated
}

func (b *balanced) solve(powers []power, measured []float64, _ float64) error {
	if b.netLoadsPU == nil {
		b.netLoadsPU, b.loadings = make([]complex128, len(b.net.Buses)), make([]float64, b.ratings.count)
	}
	clear(b.netLoadsPU)
	for i := range powers {
		bus, pu := b.bus(powers[i].port), &powers[i].pu
		b.netLoadsPU[bus] += complex(pu[activeLoad]-pu[activeOutput], pu[reactiveLoad]-pu[reactiveOutput])
		b.solver.SetLoad(bus, real(b.netLoadsPU[bus])*b.baseMVA, imag(b.netLoadsPU[bus])*b.baseMVA)
	}
	if err := b.solver.Solve(); err != nil {
		return err
	}
	measured[0] = b.solver.GenerationMW() / b.baseMVA
	b.solver.Magnitudes(measured[1 : 1+len(b.net.Buses)])
	if b.ratings.count > 0 {
		b.solver.Loadings(b.loadings)
		b.ratings.measure(measured, b.loadings)
	}
	return nil
}

func (b *balanced) gradient(weights []float64, slopes []power) error {
	buses := len(b.net.Buses)
	if b.perMW == nil {
		b.perMW, b.perMVAr = make([]float64, buses), make([]float64, buses)
	}
	sum := powerflow.Weights{Generation: weights[0] / b.baseMVA, Voltages: weights[1 : 1+buses], Loadings: b.ratings.weights(weights, b.loadings)}
	if err := b.solver.Gradient(sum, b.perMW, b.perMVAr); err != nil {
		return err
	}
	for i := range slopes {
		bus := b.bus(slopes[i].port)
		active, reactive := b.perMW[bus]*b.baseMVA, b.perMVAr[bus]*b.baseMVA
		slopes[i].pu = [powerParts]float64{active, reactive, -active, -reactive}
	}
	return nil
}

func (b *balanced) describe(state *State) { state.LossesKW = 1000 * b.solver.LossesMW() }

func (*balanced) rest([]power, float64, bool) (bool, error) { return false, nil }
func (*balanced) takeOver(network)                          {}

func (b *balanced) misjudged(factor func() float64) (network, error) {
	net := b.net.Scaled(1)
	for i := range net.Branches {
		branch, by := &net.Branches[i], factor()
		branch.RPU, branch.XPU = by*branch.RPU, by*branch.XPU
	}
	return b.over(net)
}

func (b *balanced) lines() (lines []line) {
	for _, l := range b.net.Lines() {
		if !l.Transformer {
			lines = append(lines, line{name: l.Name, buses: [2]int{l.From, l.To}, open: l.Open})
		}
	}
	return lines
}

func (b *balanced) switched(toOpen, toClose []string) (network, error) {
	net, err := b.net.Switched(toOpen, toClose)
	if err != nil {
		return nil, err
	}
	return b.over(net)
}
