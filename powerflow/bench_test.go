package powerflow_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/cases/case141"
	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/powerflow"
)

// newLoadsTolerancePU is the accuracy that the peers are asked for.
const newLoadsTolerancePU = 1e-10

// workload prepares a solver's loads for the k-th solve.
type workload func(solver *powerflow.Solver, k int)

// newLoads scales each bus's load by its own draw from U(0.5, 1.5).
func newLoads(net *grid.Network) workload {
	rng := rand.New(rand.NewPCG(1, 1))
	factors := make([][]float64, 256)
	for k := range factors {
		for range net.Buses {
			factors[k] = append(factors[k], 0.5+rng.Float64())
		}
	}
	return func(solver *powerflow.Solver, k int) {
		for i, factor := range factors[k%len(factors)] {
			solver.SetLoad(i, factor*net.Buses[i].LoadMW, factor*net.Buses[i].LoadMVAr)
		}
	}
}

// probes lowers one load after another by 1e-4 p.u., as a coordinate sweep does.
func probes(net *grid.Network) workload {
	var loaded []int
	for i, bus := range net.Buses {
		if bus.LoadMW > 0 {
			loaded = append(loaded, i)
		}
	}
	return func(solver *powerflow.Solver, k int) {
		last, i := loaded[(k+len(loaded)-1)%len(loaded)], loaded[k%len(loaded)]
		solver.SetLoad(last, net.Buses[last].LoadMW, net.Buses[last].LoadMVAr)
		solver.SetLoad(i, net.Buses[i].LoadMW-1e-4*net.BaseMVA, net.Buses[i].LoadMVAr)
	}
}

// benchmark times setting the loads, solving, and reading total load and voltages.
func benchmark(b *testing.B, net *grid.Network, tolerancePU float64, prepare workload) {
	solver, err := powerflow.New(net, powerflow.Options{TolerancePU: tolerancePU})
	require.NoError(b, err)
	require.NoError(b, solver.Solve())
	vmPU := make([]float64, len(net.Buses))
	b.ReportAllocs()
	for k := 0; b.Loop(); k++ {
		prepare(solver, k)
		if err := solver.Solve(); err != nil {
			b.Fatal(err)
		}
		solver.GenerationMW()
		solver.Magnitudes(vmPU)
	}
}

func BenchmarkCase141Solve(b *testing.B) {
	net := case141.Network()
	benchmark(b, net, newLoadsTolerancePU, newLoads(net))
}

func BenchmarkCase141Probe(b *testing.B) {
	net := case141.Network()
	benchmark(b, net, 0, probes(net))
}

// tiled joins the sources of many copies of case141 by a tree of short lines.
func tiled(copies int) *grid.Network {
	one, net := case141.Network(), case141.Network()
	for c := 1; c < copies; c++ {
		offset := c * len(one.Buses)
		for _, bus := range one.Buses {
			bus.ID, bus.Type = bus.ID+offset, grid.PQ
			net.Buses = append(net.Buses, bus)
		}
		for _, branch := range one.Branches {
			branch.From, branch.To = branch.From+offset, branch.To+offset
			net.Branches = append(net.Branches, branch)
		}
		net.Branches = append(net.Branches, grid.Branch{From: (c-1)/2*len(one.Buses) + 1, To: offset + 1, RPU: 2e-5, XPU: 4e-5})
	}
	return net
}

func BenchmarkFeederSize(b *testing.B) {
	for _, copies := range []int{1, 10, 100} {
		net := tiled(copies)
		b.Run(fmt.Sprintf("analyse/%d", len(net.Buses)), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				_, err := powerflow.New(net, powerflow.Options{})
				require.NoError(b, err)
			}
		})
		b.Run(fmt.Sprintf("solve/%d", len(net.Buses)), func(b *testing.B) {
			benchmark(b, net, newLoadsTolerancePU, newLoads(net))
		})
	}
}
