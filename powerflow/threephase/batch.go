package threephase

import (
	"math"

	"github.com/zogrid/zogrid/internal/lanes"
)

// Batch solves several points side by side, one in each lane of the processor's vectors. They start
// from a [Solver]'s last solution, and share its factors, generators and positions of the controls.
//
// Its data lies in rows of [Batch.Lanes] floats. A lane's results do not depend on the other
// lanes, nor on how many the processor has.
type Batch struct {
	solver    *Solver
	width     int
	kWPerUnit float64

	network, powers, results []float64
	products                 *lanes.Products
	shunts                   *lanes.Shunts
	withPowers               []int     // the branches whose laws the kernel lacks
	shift                    []float64 // the solver's, in rows
	factorisations           int       // of the solver, when the products were filled
	exact                    bool

	currents     *lanes.Products // whose results follow the network's unknowns
	nominalAmps  []complex128
	sourceChange []complex128
}

// NewBatch returns a batch that takes and gives powers in units of so many kW. Call Watch before it, not after.
func (s *Solver) NewBatch(kWPerUnit float64) *Batch {
	k, half := lanes.Chosen(), int32(len(s.change))
	var terms []lanes.Pair
	currents := len(s.eachTerm(nil, func(current int, at int32, _ complex128) {
		terms = append(terms, lanes.Pair{To: 2*half + int32(current), From: half + at})
	}))
	spareRow := 1 + len(s.meters) + len(s.gauges)
	b := &Batch{
		solver: s, width: k.Width, kWPerUnit: kWPerUnit, network: k.Rows(4*int(half) + 2*currents), shift: k.Rows(2 * int(half)),
		powers: k.Rows(lanes.PowerRows * (len(s.branches) + len(s.loads))), results: k.Rows(spareRow + 1),
		sourceChange: make([]complex128, half),
	}
	ties, perUnit := make([]lanes.Tie, len(s.branches)), make([]float64, len(s.branches))
	for i, p := range s.branches {
		ties[i] = lanes.Tie{
			Currents: lanes.Pair{From: p.from, To: p.to}, Voltages: lanes.Pair{From: half + p.from, To: half + p.to},
			PowerRow: lanes.PowerRows * (len(s.loads) + i), ResultRow: spareRow,
		}
		perUnit[i] = 1 // a generator's rows hold siemens
	}
	for load, span := range s.loads {
		for i := span.first; i < span.end; i++ {
			ties[i].PowerRow, perUnit[i] = lanes.PowerRows*load, span.perKW*kWPerUnit
		}
	}
	for meter, i := range s.metered {
		ties[i].ResultRow = 1 + meter
	}
	b.products, b.shunts = k.NewLaneProducts(s.plan.Pairs, b.network), k.NewShunts(ties, b.network, b.powers, b.results)
	b.currents = k.NewLaneProducts(terms, b.network)
	for load, l := range s.Circuit().Loads {
		b.spread(b.powers, lanes.PowerRows*load, complex(l.KW/kWPerUnit, l.KVAr/kWPerUnit))
	}
	for i := range s.branches {
		b.describe(i, perUnit[i])
	}
	for meter, i := range s.metered {
		b.shunts.Shunt(int(i)).PerVolt = s.meterPerVolt[meter]
	}
	return b
}

func (b *Batch) describe(i int, siemens float64) {
	from, to := &b.solver.branches[i], b.shunts.Shunt(i)
	p, q := from.laws.active, from.laws.reactive
	to.Volts, to.Amps, to.PerSquare = from.volts, from.amps, from.perRatedSquare
	to.Active, to.Reactive = [3]float64{siemens * p.Z, siemens * p.I, siemens * p.P}, [3]float64{-siemens * q.Z, -siemens * q.I, -siemens * q.P}
	if from.laws.hasPowers() {
		to.Active, to.Reactive, b.withPowers = [3]float64{}, [3]float64{}, append(b.withPowers, i)
	}
	if from.energised {
		to.Injected = siemens
	}
}

// Lanes returns how many points are solved at once.
func (b *Batch) Lanes() int { return b.width }

// Powers returns four rows for each load, which the caller sets: the active and reactive
// power of SetLoad, and then those of SetInjection. They begin as the circuit's own.
func (b *Batch) Powers() []float64 { return b.powers[:lanes.PowerRows*len(b.solver.loads)*b.width] }

// Results returns the rows that Solve writes: the supplied power, each meter's voltage, and each loading.
func (b *Batch) Results() []float64 { return b.results[:len(b.results)-b.width] }

// Start takes the solver's last solution as the start of so many points that are to come.
// The solver must then be left alone until they are solved.
func (b *Batch) Start(points int) error {
	const worthFactorising = 48
	s := b.solver
	if !s.solved || s.controls.moved {
		return errUnsolved
	}
	if points >= worthFactorising {
		s.lineariseAtSolution()
	}
	if b.exact = s.exact; b.factorisations != s.factorisations {
		b.factorisations = s.factorisations
		s.plan.Fill(b.products, s.factors)
		b.fillCurrents()
		for i := range s.slopes {
			b.shunts.Shunt(i).Slope = s.slopes[i].InLanes()
		}
		for at, z := range s.shift {
			b.spread(b.shift, 2*at, z)
		}
	}
	for _, span := range s.generators {
		for i := int(span.first); i < int(span.end); i++ {
			b.spread(b.powers, lanes.PowerRows*(len(s.loads)+i), conj(s.demands[i].rated))
		}
	}
	return nil
}

func (b *Batch) spread(rows []float64, row int, z complex128) {
	re, im := rows[row*b.width:][:b.width], rows[(row+1)*b.width:][:b.width]
	for lane := range re {
		re[lane], im[lane] = real(z), imag(z)
	}
}

// Solve solves the first count lanes. A lane is not solved if its point is too far from
// the start for the shared factors. The solver itself may still succeed there.
func (b *Batch) Solve(count int) (solved [lanes.MostLanes]bool) {
	// A first step on the exact Jacobian is Newton's, which leaves an error near its square.
	const mostSteps, newtonSuffices = 30, 2e-8
	var active lanes.Mask
	var sizes, last lanes.Floats
	for lane := range count {
		active[lane] = math.MaxUint64
	}
	b.shunts.Start(b.solver.across)
	for step := 0; step < mostSteps && active != (lanes.Mask{}); step++ {
		b.step(&active, &sizes)
		for lane := range count {
			if active[lane] == 0 {
				continue
			}
			size, rate := math.Sqrt(sizes[lane]), 0.0
			if step == 0 {
				solved[lane] = size <= finestPU || b.exact && size <= newtonSuffices
			} else {
				rate, solved[lane] = shrinkage(last[lane], size, finestPU)
			}
			if last[lane] = size; solved[lane] || rate > 2*slowRate {
				active[lane] = 0
			}
		}
	}
	for lane := range count {
		b.results[lane] = b.suppliedKW(lane) / b.kWPerUnit
		solved[lane] = solved[lane] && !math.IsNaN(b.results[lane])
	}
	b.writeLoadings(count)
	return solved
}

func (b *Batch) step(active *lanes.Mask, squaredSteps *lanes.Floats) {
	for _, i := range b.withPowers {
		branch, siemens := &b.solver.branches[i], b.shunts.Shunt(i).Injected
		for lane, on := range active[:b.width] {
			if on != 0 {
				p, q := branch.laws.at(branch.perSquare(branch.volts + b.shunts.Change(i, lane)))
				b.shunts.SetOther(i, lane, siemens*p, -siemens*q)
			}
		}
	}
	clear(b.network[:len(b.shift)])
	if unknowns := b.network[len(b.shift):][:len(b.shift)]; b.solver.displaced {
		copy(unknowns, b.shift)
	} else {
		clear(unknowns)
	}
	b.shunts.Draw(active)
	b.products.Subtract()
	b.shunts.Read(squaredSteps)
}
