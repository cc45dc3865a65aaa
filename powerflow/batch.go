package powerflow

import (
	"math"

	"github.com/zogrid/zogrid/internal/lanes"
)

// mostStaleSweeps is about what a factorisation costs, in sweeps of one point.
const mostStaleSweeps = 12

// Batch solves a radial feeder for several sets of loads side by side, one in each
// lane of the processor's vectors, and as accurately as a [Solver].
//
// Every lane starts from the same solution, which only [Batch.Advance] moves. So a
// lane's result does not depend on its place, on the other lanes or on their number.
// A Batch is not safe for concurrent use.
type Batch struct {
	batchTree
	// solver factorises for all lanes, and solves alone each lane that strays.
	solver *Solver

	start             []complex128 // by node of the tree
	started, factored bool
	staleWork         int // sweeps that a fresher Jacobian might have saved

	count    int
	failures [lanes.MostLanes]error
	active   lanes.Mask
	squared  lanes.Floats
}

// NewBatch returns a batch with the solver's present loads in every lane, or false
// unless the network is a radial feeder without transformers, PV buses or loads that depend on voltage.
func (s *Solver) NewBatch() (*Batch, bool) {
	if !s.radial {
		return nil, false
	}
	b := &Batch{batchTree: newBatchTree(s.model, lanes.Chosen()), solver: s.Clone(), start: make([]complex128, s.alive)}
	b.solver.options.Trace = nil
	copy(b.solver.load, s.load)
	for bus, node := range s.nodeOf {
		for lane := range b.width {
			b.setLoad(2*bus, lane, s.load[node])
		}
	}
	if b.solver.Solve() == nil {
		b.fromNodes(b.start, b.solver.voltage)
		b.started = true
		b.factorise()
	}
	return b, true
}

// Lanes returns how many sets of loads are solved at once: 8, 4 or 1, by processor.
func (b *Batch) Lanes() int { return b.width }

// LoadsPU returns the loads, per unit, for the caller to change. They lie in rows of
// [Batch.Lanes] values. For the bus at position i, row 2i is active and row 2i+1 reactive.
func (b *Batch) LoadsPU() []float64 { return b.loads[:2*len(b.nodeOf)*b.width] }

// ResultsPU returns the rows that Solve writes, per unit. Row 0 is the total active
// generation, and row 1+i the voltage of the bus at position i.
func (b *Batch) ResultsPU() []float64 { return b.results }

// Solve solves the first count lanes, at most [Batch.Lanes]. It returns an entry for
// each, valid until the next call: nil, or the error of [Solver.Solve], with NaN results.
func (b *Batch) Solve(count int) []error {
	b.count = count
	failures := b.failures[:count:b.width]
	clear(failures)
	var converged [lanes.MostLanes]bool
	b.tree.Start(b.start, count)
	if b.factored {
		b.subtractGeneration()
		b.iterate(converged[:count])
		b.measure()
	}
	for lane := range failures {
		if total := b.results[lane]; !converged[lane] || math.IsNaN(total-total) {
			failures[lane] = b.solveAlone(lane)
		}
	}
	return failures
}

// Advance makes later solves start from a lane of the last Solve, if that has a
// solution. Call it before changing the loads. It changes results only by rounding,
// and they come fastest near their start.
func (b *Batch) Advance(lane int) {
	if lane < 0 || lane >= b.count || b.failures[lane] != nil {
		return
	}
	b.tree.Voltages(lane, b.start)
	b.started = true
	if !b.factored || b.staleWork > mostStaleSweeps {
		b.loadSolver(lane)
		b.factorise()
	}
}

// iterate sweeps until each lane has converged or strayed, and then holds it still.
func (b *Batch) iterate(converged []bool) {
	const (
		mostSweeps  = 20
		slowestRate = 0.3
	)
	var previous, first lanes.Floats
	for lane := range converged {
		b.active[lane] = math.MaxUint64
	}
	for sweeps, left := 1, len(converged); left > 0; sweeps++ {
		b.tree.Sweep(&b.active, &b.squared)
		for lane := range converged {
			if b.active[lane] == 0 {
				continue
			}
			step := math.Sqrt(b.squared[lane])
			if sweeps == 1 {
				first[lane] = step
			}
			converged[lane] = b.solver.converged(step, previous[lane], false)
			strayed := !(step < largestWarmStep) || sweeps > 1 && step > slowestRate*previous[lane] || sweeps == mostSweeps
			if previous[lane] = step; converged[lane] || strayed {
				b.active[lane] = 0
				b.staleWork += sweeps - b.freshSweeps(first[lane], sweeps)
				left--
			}
		}
	}
}

// freshSweeps guesses how many of a lane's sweeps a Jacobian made at the start would
// have needed. Its steps would shrink by a factor near the size of the first.
func (b *Batch) freshSweeps(first float64, most int) int {
	sweeps, step, previous := 1, first, 0.0
	for sweeps < most && !b.solver.converged(step, previous, false) {
		sweeps, step, previous = sweeps+1, step*first, step
	}
	return sweeps
}

// solveAlone gives a lane to the scalar solver, with Jacobians of its own and, if need be, a cold start.
func (b *Batch) solveAlone(lane int) error {
	s := b.solver
	b.loadSolver(lane)
	s.solved, s.staleWork = b.started, mostStaleWork+1
	err := s.Solve()
	b.results[lane] = s.GenerationMW() * s.perMVA
	for bus, node := range s.nodeOf {
		b.results[(1+bus)*b.width+lane] = math.NaN()
		if err == nil {
			b.results[(1+bus)*b.width+lane] = magnitude(s.voltage[node])
		}
	}
	b.fromNodes(b.spare, s.voltage)
	b.tree.SetVoltages(lane, b.spare)
	b.staleWork += mostStaleSweeps
	return err
}

// loadSolver gives the solver a lane's loads and the start's voltages.
func (b *Batch) loadSolver(lane int) {
	for bus, node := range b.nodeOf {
		b.solver.load[node] = b.load(2*bus, lane)
	}
	for i, node := range b.nodes {
		b.solver.voltage[node] = b.start[i]
	}
}

func (b *Batch) factorise() {
	f := b.solver.warm.(*feeder)
	b.factored, b.staleWork = f.factorise(), 0
	for i, node := range b.nodes[:b.unknown] {
		from, to := &f.sections[node], b.tree.Section(i)
		to.Slope = from.slope
		to.Through = lanes.Block{from.through.A, from.through.D, from.through.B, from.through.C}
		to.Carry = lanes.Block{1 - from.sag.A, 1 - from.sag.D, -from.sag.B, -from.sag.C}
	}
}
