// Package powerflow solves the AC power flow by sparse Newton-Raphson.
//
// A [Solver] analyses its network once and then solves without allocating,
// starting from the last solution. By default it converges to rounding, so that
// the answer does not depend on what was solved before, and finite differences
// of it are meaningful.
package powerflow

import (
	"cmp"
	"fmt"
	"math"

	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/powerflow/internal/sparse"
)

// Options adjust a [Solver]. The zero value is right for most uses.
type Options struct {
	// TolerancePU bounds the estimated error of any voltage; 0 means 1e-14.
	TolerancePU float64
	// ReactiveLimits turns a PV bus into a PQ bus at the limit that its
	// generators pass. Reference buses are exempt. Every solve then starts cold.
	ReactiveLimits bool
	// Trace, if set, is called after each iteration of a cold start, such as a solver's first.
	Trace func(Iteration)
}

// Iteration describes one Newton step.
type Iteration struct {
	MismatchPU float64 `json:"mismatch_pu"` // the largest power mismatch before the step
	Step       float64 `json:"step"`        // the largest relative change of a complex voltage
}

// Solver solves one network for changing loads. It is not safe for concurrent
// use: give each goroutine a [Solver.Clone].
type Solver struct {
	*model
	options Options
	perMVA  float64

	load, generation []complex128
	solvedLoad       []complex128 // the load that voltage belongs to
	voltage, current []complex128
	step             []complex128 // a mismatch on its way into lu, a step on its way out
	regulating       []int32      // the PV nodes that are not at a reactive limit
	holdsVoltage     []bool       // by node: whether it is in regulating

	jacobian sparse.Matrix
	lu       *sparse.LU
	warm     stepper
	cold     coldStart
	// changed lists the nodes whose load was set anew since the last solve, until it is full.
	changed []int32

	solved     bool
	iterations int
	staleWork  int // iterations that a fresher Jacobian might have saved
}

// New checks and analyses the network, which it copies. The error is an
// [*IslandError] if some load has no source.
func New(net *grid.Network, options Options) (*Solver, error) {
	if !(options.TolerancePU >= 0) {
		return nil, fmt.Errorf("the power flow tolerance is %g: it must not be negative", options.TolerancePU)
	}
	m, err := compile(net)
	if err != nil {
		return nil, err
	}
	options.TolerancePU = cmp.Or(options.TolerancePU, 1e-14)
	return newSolver(m, options), nil
}

// Clone returns an unsolved solver at the network's own loads, which shares
// this one's analysis. It may be called concurrently.
func (s *Solver) Clone() *Solver { return newSolver(s.model, s.options) }

func newSolver(m *model, options Options) *Solver {
	vector := func() []complex128 { return make([]complex128, len(m.nodeOf)) }
	s := &Solver{
		model: m, options: options, perMVA: 1 / m.net.BaseMVA,
		load: vector(), generation: vector(), solvedLoad: vector(),
		voltage: vector(), current: vector(), step: make([]complex128, m.unknown),
		regulating: make([]int32, 0, len(m.pvNodes)), holdsVoltage: make([]bool, len(m.nodeOf)),
		jacobian: m.pattern.NewMatrix(), lu: m.pattern.NewLU(),
	}
	s.changed, s.warm = make([]int32, 0, fewChanges+1), polarStepper{s}
	if m.radial {
		s.warm = newFeeder(s)
	}
	for i, bus := range m.net.Buses {
		s.SetLoad(i, bus.LoadMW, bus.LoadMVAr)
	}
	return s
}

// SetLoad sets, for the next solve, the load at a position in the network's Buses.
func (s *Solver) SetLoad(bus int, mw, mvar float64) {
	node, load := s.nodeOf[bus], complex(mw*s.perMVA, mvar*s.perMVA)
	if len(s.changed) <= fewChanges && load != s.load[node] {
		s.changed = append(s.changed, node)
	}
	s.load[node] = load
}

// Role returns the type that the bus at a position is solved as: a PV bus with
// no generator in service is PQ, for example.
func (s *Solver) Role(bus int) grid.BusType { return s.roles[s.nodeOf[bus]].kind }

// Solve solves for the present loads. The error is a [*ConvergenceError], and
// after one there is no result to read until a solve succeeds.
func (s *Solver) Solve() (err error) {
	s.iterations = 0
	if !s.solved || s.options.ReactiveLimits || !s.solveWarm() {
		err = s.solveCold()
	}
	s.solved, s.changed = err == nil, s.changed[:0]
	copy(s.solvedLoad, s.load)
	return err
}

// GenerationMW returns the total active generation, which is the load served
// plus all losses, or NaN without a solution.
func (s *Solver) GenerationMW() float64 {
	if !s.solved {
		return math.NaN()
	}
	// Summing loads and losses avoids the cancellation in the source's own current.
	total := s.seriesLosses()
	for _, sh := range s.shunts {
		total += real(sh.y) * squared(s.voltage[sh.node])
	}
	for _, d := range s.dependents {
		total += real(s.solvedLoad[d.node]) * (real(d.factor(s.voltage[d.node])) - 1)
	}
	return (total + sumActive(s.solvedLoad[:s.alive])) * s.net.BaseMVA
}

// LossesMW returns what is lost in the branches, or NaN without a solution.
func (s *Solver) LossesMW() float64 {
	if !s.solved {
		return math.NaN()
	}
	losses := s.seriesLosses()
	for _, leak := range s.leaks {
		losses += real(leak.y) * squared(s.voltage[leak.node])
	}
	return losses * s.net.BaseMVA
}

// sumActive keeps two sums, which the processor can add side by side.
func sumActive(powers []complex128) float64 {
	var even, odd float64
	for ; len(powers) >= 2; powers = powers[2:] {
		even, odd = even+real(powers[0]), odd+real(powers[1])
	}
	if len(powers) == 1 {
		even += real(powers[0])
	}
	return even + odd
}

func (s *Solver) seriesLosses() (losses float64) {
	v, lines := s.voltage, s.lines
	for i := range lines {
		l := &lines[i]
		losses += real(l.y) * squared(v[l.from]-v[l.to])
	}
	for _, t := range s.transformers {
		losses += real(t.y) * squared(v[t.from]*t.perTap-v[t.to])
	}
	return losses
}

// Magnitudes writes each bus's voltage into vmPU, in the order of the network's
// Buses, or NaN without a solution. An isolated bus keeps its starting voltage.
func (s *Solver) Magnitudes(vmPU []float64) {
	vmPU = vmPU[:len(s.nodeOf)]
	if !s.solved {
		for i := range vmPU {
			vmPU[i] = math.NaN()
		}
		return
	}
	voltage := s.voltage
	for i, node := range s.nodeOf {
		vmPU[i] = math.Sqrt(squared(voltage[node]))
	}
}
