package threephase

import (
	"errors"
	"math"
	"slices"

	"github.com/zogrid/zogrid/powerflow/threephase/internal/blocklu"
)

var errUnsolved = errors.New("the power flow has no solution to read: Solve has not succeeded")

// Solver solves one circuit again and again as its loads change, without
// allocating. It is not safe for concurrent use: give each goroutine a Clone.
//
// Its unknowns are the voltages' changes from the nominal solution, at the nodes
// that remain after Kron reduction. A step solves for the whole change, from the
// loads' currents alone. No product of a huge admittance and a voltage is ever
// formed, so rounding stays far below 1e-10 p.u. even beside a switch.
type Solver struct {
	*model
	centre  *centre
	demands []demand

	change, next []complex128
	across       []complex128 // each branch's change of voltage
	solved       bool
	iterations   int

	exact   linearisation // for Newton's method and for sensitivities
	current bool          // exact belongs to the last solution
}

// linearisation is the factorised Jacobian at some point.
type linearisation struct {
	factors *blocklu.Matrix
	slopes  []blocklu.Block // of each branch's current
}

// centre is a solved point whose Jacobian serves for all points near it.
type centre struct {
	linearisation
	demands []demand
	change  []complex128
}

func (m *model) newLinearisation() linearisation {
	return linearisation{m.admittance.Blank(), make([]blocklu.Block, len(m.branches))}
}

func (m *model) newSolver(c *centre) *Solver {
	s := &Solver{
		model: m, centre: c, demands: slices.Clone(c.demands), exact: m.newLinearisation(),
		change: make([]complex128, len(c.change)), next: make([]complex128, len(c.change)), across: make([]complex128, len(m.branches)),
	}
	s.restart()
	return s
}

// Clone returns a solver with the same loads and injections, and no history.
func (s *Solver) Clone() *Solver {
	clone := s.newSolver(s.centre)
	copy(clone.demands, s.demands)
	return clone
}

// Recentre makes the last solution the point that this solver and its later
// clones start from, and near which they are fastest. At first that is the nominal one.
func (s *Solver) Recentre() error {
	if !s.solved {
		return errUnsolved
	}
	s.centre = &centre{s.newLinearisation(), slices.Clone(s.demands), slices.Clone(s.change)}
	s.linearise(s.centre.linearisation)
	return nil
}

// SetLoad sets what one of the circuit's Loads draws at its rated voltage.
func (s *Solver) SetLoad(load int, kW, kvar float64) {
	span := &s.loads[load]
	rated := complex(kW*span.perKW, -kvar*span.perKW)
	for i := span.first; i < span.end; i++ {
		if d := &s.demands[i]; d.rated != rated {
			d.set(&s.branches[i], rated, d.injected)
			s.solved = false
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
			d.set(&s.branches[i], d.rated, injected)
			s.solved = false
		}
	}
}

// Solve finds the voltages, starting from the last ones. Its error is a [*ConvergenceError].
func (s *Solver) Solve() error {
	s.iterations, s.current = 0, false
	if s.solved = s.chord() || s.newton(); !s.solved {
		s.restart()
		return &ConvergenceError{s.iterations}
	}
	return nil
}

// tolerancePU bounds the estimated error of a load's voltage.
const tolerancePU = 5e-13

// chord iterates with the centre's Jacobian for as long as that converges well.
func (s *Solver) chord() bool {
	const mostSteps, slowest = 80, 0.75
	// Successive steps shrink unevenly, so a lucky one is not trusted in full.
	const fastest = 0.02
	last, rate := s.step(s.centre.linearisation), 0.5
	for steps := 1; !(last*rate <= tolerancePU*(1-rate)); steps++ {
		size := s.step(s.centre.linearisation)
		if size <= tolerancePU/10 {
			return true
		}
		if steps == mostSteps || !(size < last) && steps > 2 || math.IsNaN(size) {
			return false
		}
		last, rate = size, min(max(size/last, fastest), slowest)
	}
	return true
}

// newton starts from the centre, so that whether it succeeds does not depend on history.
func (s *Solver) newton() bool {
	const mostSteps, near = 30, 1e-6
	s.restart()
	size := math.Inf(1)
	for range mostSteps {
		// New factors bring new rounding, so the last steps keep the old ones.
		if size > near {
			s.linearise(s.exact)
		}
		if size = s.step(s.exact); size <= tolerancePU {
			return true
		} else if !(size < 10) {
			break
		}
	}
	return false
}

func (s *Solver) restart() {
	copy(s.change, s.centre.change)
	for i := range s.branches {
		s.across[i] = s.branches[i].across(s.change)
	}
}

func (s *Solver) linearise(l linearisation) {
	l.factors.CopyFrom(s.admittance)
	for i := range s.branches {
		b := &s.branches[i]
		l.slopes[i] = s.demands[i].slope(b, b.volts+s.across[i])
		b.stamp(l.factors, b.port, l.slopes[i])
	}
	l.factors.Factor(nil)
}

// step solves the network with the part of the loads' currents that l does not
// foresee, and returns the largest change of a load's voltage, in p.u.
func (s *Solver) step(l linearisation) float64 {
	s.iterations++
	next, branches := s.next, s.branches
	across, demands, slopes := s.across[:len(branches)], s.demands[:len(branches)], l.slopes[:len(branches)]
	clear(next)
	for i := range branches {
		b, d := &branches[i], &demands[i]
		volts := b.volts + across[i]
		// This is d.admittance, which the compiler does not inline.
		perSquare := b.perSquare(volts)
		y := d.z + scale(d.p, perSquare)
		if d.needsRoot {
			y += d.otherTerms(b, perSquare)
		}
		b.draw(next, y*volts-b.amps-slopes[i].Apply(across[i]))
	}
	l.factors.Solve(next)
	next[len(next)-1] = 0
	largest, sum := 0.0, 0.0
	for i := range branches {
		b := &branches[i]
		now := b.across(next)
		size := squared(now-across[i]) * b.perVolt * b.perVolt
		if sum += size; size > largest {
			largest = size
		}
		across[i] = now
	}
	s.change, s.next = next, s.change
	return math.Sqrt(largest + 0*sum) // the sum carries a NaN through
}

// SuppliedKW returns the active power that the sources give, at the last solution.
func (s *Solver) SuppliedKW() float64 {
	extra := 0.0
	for i := range s.sources {
		source := &s.sources[i]
		volts := source.across(s.change)
		extra += real(volts*conj(source.amps) + (source.volts+volts)*conj(source.extraAmps(s.change)))
	}
	return (s.nominalW + extra) / 1000
}

// Meters lists the phases of the loads, in their order, without those that have
// under half their rated voltage at the nominal solution. Do not change the result.
func (s *Solver) Meters() []Meter { return s.meters }

// Energised reports whether a load has a meter.
func (s *Solver) Energised(load int) bool { return s.loads[load].energised }

// Magnitudes writes each meter's voltage at the last solution, in p.u. of its load's rating.
func (s *Solver) Magnitudes(meters []float64) {
	for meter, i := range s.metered {
		b := &s.branches[i]
		meters[meter] = magnitude(b.volts+s.across[i]) * b.perVolt
	}
}
