package lanes

import (
	"math"
	"math/rand/v2"
)

// rehearseUnbalanced is [Kernel.rehearse] for the routines of unbalanced networks.
func (k *Kernel) rehearseUnbalanced(nodes int, seed uint64, first, count int) [][]float64 {
	rng := rand.New(rand.NewPCG(seed, 1))
	small := func() float64 { return (rng.Float64() - 0.5) / float64(4+nodes) }
	pair := func() Pair { return Pair{rng.Int32N(int32(nodes)), rng.Int32N(int32(nodes))} }
	var (
		pairs   []Pair
		ties    []Tie
		changes []complex128
	)
	for i := range nodes {
		pairs, ties = append(pairs, pair(), pair()), append(ties, Tie{pair(), pair(), PowerRows * i, i})
		changes = append(changes, complex(small(), small()))
	}
	network, powers, results := k.Rows(2*nodes), k.Rows(PowerRows*nodes), k.Rows(nodes)
	for at := range powers {
		powers[at] = 1 / float64(1+at/k.Width+3*(first+at%k.Width))
	}
	one, all, shunts := k.NewProducts(pairs, changes), k.NewLaneProducts(pairs, network), k.NewShunts(ties, network, powers, results)
	for i := range pairs {
		*one.Times(i) = Block{small(), small(), small(), small()}
		*all.Times(i) = *one.Times(i)
	}
	for i := range ties {
		s := shunts.Shunt(i)
		s.Volts, s.Amps, s.Slope = complex(1+small(), small()), complex(small(), small()), Block{small(), small(), small(), small()}
		s.Active, s.Reactive = [3]float64{small(), small(), small()}, [3]float64{small(), small(), small()}
		s.PerSquare, s.Injected, s.PerVolt = 1+small(), small(), 1+small()
		for lane := range count {
			shunts.SetOther(i, lane, 1/float64(9+i+first+lane), 0.01)
		}
	}

	one.Subtract()
	k.Transposed(one, changes).Subtract()
	shunts.Start(changes)
	computed := make([][]float64, count)
	for sweep := range 3 {
		var active Mask
		var steps Floats
		for lane := range count {
			if sweep <= (first+lane)%3 {
				active[lane] = math.MaxUint64
			}
		}
		shunts.Draw(&active)
		all.Subtract()
		shunts.Read(&steps)
		for lane := range computed {
			computed[lane] = append(computed[lane], steps[lane])
			for i := range nodes {
				computed[lane] = append(computed[lane], results[i*k.Width+lane])
			}
		}
	}
	return computed
}
