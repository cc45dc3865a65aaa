package threephase

import (
	"errors"
	"slices"

	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/powerflow/threephase/internal/blocklu"
)

var errUnsolved = errors.New("the power flow has no solution to read: Solve has not succeeded")

// Solver solves one circuit again and again as its loads change, without
// allocating. It is not safe for concurrent use: give each goroutine a Clone.
//
// Its unknowns are the voltages' changes from the nominal solution, at the nodes
// that remain after Kron reduction. A step solves for the whole change, from the
// loads' currents alone. No product of a huge admittance and a voltage is ever
// formed, and every Jacobian is factorised as a change of the nominal one, so
// history leaves no trace beyond the tolerance, even beside a switch.
type Solver struct {
	*model
	demands []demand

	change []complex128
	across []complex128 // each branch's change of voltage
	solved bool
	trend  trend

	tolerancePU float64

	// The Jacobian of some earlier point steers the steps, until a new one pays.
	factors        *blocklu.Matrix
	substitution   *blocklu.Substitution // its unknowns are the change
	factorisations int
	slopes         []blocklu.Block // of each branch's current
	linearisedAt   []complex128    // across, at that point
	exact          bool            // that point is the last solution
	iterations     int             // of the last solve
	extraSteps     int             // that a fresh Jacobian would have saved

	// A tap or a capacitor's step is a change of the Jacobian, and a constant current.
	controls    *controls
	multipliers []float64    // of the model's entries
	displaced   bool         // one of them is not the nominal one
	shift       []complex128 // those currents, eliminated

	adjoint *adjoint // made by the first gradient

	watchedElements []int
	gauges          []gauge
}

func (m *model) solver(demands []demand, k *controls) *Solver {
	unknowns := m.nominal.Size() + 1
	s := &Solver{
		model: m, demands: demands, tolerancePU: finestPU, factors: m.nominal.Blank(), slopes: make([]blocklu.Block, len(m.branches)),
		substitution: m.plan.NewSubstitution(), across: make([]complex128, len(m.branches)),
		trend: trend{branches: make([]branchTrend, len(m.branches))}, controls: k, multipliers: make([]float64, len(m.entries)), shift: make([]complex128, unknowns),
	}
	s.change = s.substitution.Unknowns
	s.followControls()
	s.restart()
	return s
}

// Clone returns a solver with the same powers, watched elements and state of the controls, and no other history.
func (s *Solver) Clone() *Solver {
	clone := s.solver(slices.Clone(s.demands), s.controls.clone())
	clone.watchedElements, clone.gauges = s.watchedElements, s.gauges
	return clone
}

// Circuit returns the circuit that is solved. Do not change it.
func (s *Solver) Circuit() *circuit.Circuit { return s.net.circuit }

// SetLoad sets what one of the circuit's Loads draws at its rated voltage.
func (s *Solver) SetLoad(load int, kW, kvar float64) { s.setRated(&s.loads[load], kW, kvar) }

// SetGenerator sets what one of the circuit's Generators gives at its rated voltage.
func (s *Solver) SetGenerator(generator int, kW, kvar float64) {
	s.setRated(&s.generators[generator], -kW, -kvar)
}

func (s *Solver) setRated(span *span, kW, kvar float64) {
	rated := complex(kW*span.perKW, -kvar*span.perKW)
	for i := span.first; i < span.end; i++ {
		if d := &s.demands[i]; d.rated != rated {
			d.rated, s.solved = rated, false
		}
	}
}

// SetInjection sets a constant power that is fed in at a load's terminals,
// shared equally by its phases. A phase without voltage takes none.
func (s *Solver) SetInjection(load int, kW, kvar float64) {
	span := &s.loads[load]
	injected := complex(kW*span.perKW, -kvar*span.perKW)
	for i := span.first; i < span.end; i++ {
		if d := &s.demands[i]; d.injected != injected && s.branches[i].energised {
			d.injected, s.solved = injected, false
		}
	}
}

// Solve finds the voltages, starting from the last ones, with the controls held. Its error is a [*ConvergenceError].
func (s *Solver) Solve() error {
	const freshSteps, worthFactorising = 2, 80
	if s.solved && !s.controls.moved {
		return nil
	}
	if s.trend.follow(s.demands, s.across); s.controls.moved {
		s.followControls()
		s.linearise()
		s.trend.length = 0
	}
	if s.iterations = 0; s.adjoint != nil {
		s.adjoint.fresh = false
	}
	if s.solved = s.iterate(); !s.solved {
		// Only a start from the nominal solution may fail, so that history does not decide.
		s.restart()
		s.solved = s.iterate()
	}
	s.exact, s.extraSteps = false, s.extraSteps+max(s.iterations-freshSteps, 0)
	if !s.solved {
		s.restart()
		return &ConvergenceError{s.iterations}
	}
	if s.extraSteps > worthFactorising {
		s.linearise()
	}
	return nil
}

// SuppliedKW returns the active power that the sources give, at the last solution.
func (s *Solver) SuppliedKW() float64 { return s.suppliedKW(s.change) }

func (m *model) suppliedKW(change []complex128) float64 {
	extra := 0.0
	for i := range m.sources {
		source := &m.sources[i]
		volts := source.across(change)
		extra += real(volts*conj(source.amps) + (source.volts+volts)*conj(source.extraAmps(change)))
	}
	return (m.nominalW + extra) / 1000
}

// Meters lists the phases of the loads, in their order, without those that have
// under half their rated voltage at the nominal solution. Do not change the result.
func (s *Solver) Meters() []Meter { return s.meters }

// Energised reports whether a load has a meter.
func (s *Solver) Energised(load int) bool { return s.loads[load].energised }

// Magnitudes writes each meter's voltage at the last solution, in p.u. of its [Solver.BaseVolts].
func (s *Solver) Magnitudes(meters []float64) {
	for meter, i := range s.metered {
		meters[meter] = magnitude(s.branches[i].volts+s.across[i]) * s.meterPerVolt[meter]
	}
}

// BaseVolts returns what a meter reads as 1 p.u.: its load's rating or, with [Options].BusBase, its bus's.
func (s *Solver) BaseVolts(meter int) float64 { return 1 / s.meterPerVolt[meter] }
