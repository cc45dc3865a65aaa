package lanes

import (
	"math"
	"math/rand/v2"
	"slices"
)

// firstSound returns the first kernel that agrees with plain Go. A faulty
// processor, emulator or assembler then costs speed, and no wrong number.
func firstSound(kernels []*Kernel) *Kernel {
	const nodes, seed = 7, 1
	for _, k := range kernels {
		if k == twin || k.agrees(nodes, seed) {
			return k
		}
	}
	return twin
}

// agrees compares every lane of a rehearsal with the same one in plain Go.
func (k *Kernel) agrees(nodes int, seed uint64) bool {
	sameBits := func(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }
	all, pair := k.rehearse(nodes, seed, 0, k.Width), k.rehearse(nodes, seed, 0, min(2, k.Width))
	unbalanced := k.rehearseUnbalanced(nodes, seed, 0, k.Width)
	for lane := range all {
		if !slices.EqualFunc(unbalanced[lane], twin.rehearseUnbalanced(nodes, seed, lane, 1)[0], sameBits) {
			return false
		}
		want := twin.rehearse(nodes, seed, lane, 1)[0]
		if !slices.EqualFunc(all[lane], want, sameBits) || lane < len(pair) && !slices.EqualFunc(pair[lane], want, sameBits) {
			return false
		}
	}
	return true
}

// rehearse runs every routine on a random tree, and returns all that each lane
// computed. The lanes hold count points numbered from first, which stop at different sweeps.
func (k *Kernel) rehearse(nodes int, seed uint64, first, count int) [][]float64 {
	rng := rand.New(rand.NewPCG(seed, 0))
	small := func() float64 { return (rng.Float64() - 0.5) / float64(4+nodes) }
	block := func() Block { return Block{1 + small(), 1 + small(), small(), small()} }
	var (
		links     []Link
		inputs    []Input
		penalties []Penalty
		outputs   = []Output{{small(), -1, 0}}
		voltages  = []complex128{1, 1.02}
	)
	for i, bus := range rng.Perm(nodes) {
		links = append(links, Link{i + 1 + rng.IntN(nodes+1-i), 2 * bus, 1 + bus})
		for part := range 2 {
			inputs = append(inputs, Input{small(), small(), rng.Float64() / 4, small(), small(), 2*bus + part})
		}
		penalties = append(penalties, Penalty{1 - math.Abs(small()), 1 + math.Abs(small()), 1 + small(), 1 + bus})
		outputs = append(outputs, Output{small(), 1 + small(), 1 + bus})
		voltages = append(voltages, complex(1+small(), small()))
	}
	loads, results := k.Rows(2*nodes), k.Rows(1+nodes)
	tree := k.NewTree(links, 2, loads, results)
	for i := range nodes {
		s := tree.Section(i)
		s.Slope, s.Impedance, s.Through, s.Carry = complex(small(), small()), complex(small(), small()), block(), block()
		s.Conductance, s.ShuntConductance = small(), small()
	}
	points, computed := make([][]float64, count), make([][]float64, count)
	for lane := range points {
		for i := range inputs {
			points[lane] = append(points[lane], 1/float64(1+i+3*(first+lane)))
		}
		computed[lane] = make([]float64, len(outputs))
	}

	var costs, steps Floats
	k.NewInputs(inputs, loads).Gather(points, &costs)
	tree.Start(voltages, count)
	for sweep := range 3 {
		var active Mask
		for lane := range count {
			if sweep <= (first+lane)%3 {
				active[lane] = math.MaxUint64
			}
		}
		tree.Sweep(&active, &steps)
		for lane := range computed {
			computed[lane] = append(computed[lane], steps[lane])
		}
	}
	tree.Measure()
	k.NewPenalties(penalties, results).AddTo(&costs)
	k.NewOutputs(outputs, results).Scatter(computed)
	for lane := range computed {
		x, n := points[lane], len(inputs)
		k.descendAll(x, x, x, slices.Repeat([]float64{0.04}, n), slices.Repeat([]float64{0.1}, n), 0.3)
		computed[lane] = append(append(computed[lane], costs[lane]), x...)
	}
	return computed
}
