package powerflow_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/cases/case141"
	"github.com/zogrid/zogrid/cases/case33"
	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/internal/lanes"
	"github.com/zogrid/zogrid/powerflow"
)

// scaledLoads returns a point: each bus's two loads in p.u., times their factors.
func scaledLoads(net *grid.Network, factor func(row int) float64) (loadsPU []float64) {
	for i, bus := range net.Buses {
		loadsPU = append(loadsPU, factor(2*i)*bus.LoadMW/net.BaseMVA, factor(2*i+1)*bus.LoadMVAr/net.BaseMVA)
	}
	return loadsPU
}

// solveAll returns each point's column of results and its error.
func solveAll(batch *powerflow.Batch, points ...[]float64) (results [][]float64, failures []error) {
	width := batch.Lanes()
	for group := range slices.Chunk(points, width) {
		for lane, point := range group {
			for row, load := range point {
				batch.LoadsPU()[row*width+lane] = load
			}
		}
		failures = append(failures, batch.Solve(len(group))...)
		for lane := range group {
			var column []float64
			for at := lane; at < len(batch.ResultsPU()); at += width {
				column = append(column, batch.ResultsPU()[at])
			}
			results = append(results, column)
		}
	}
	return results, failures
}

// coldResults solves a point with the polar equations, which share no code with a batch's sweep.
func coldResults(t *testing.T, solver *powerflow.Solver, net *grid.Network, point []float64) []float64 {
	t.Helper()
	cold := solver.Clone()
	for i := range net.Buses {
		cold.SetLoad(i, point[2*i]*net.BaseMVA, point[2*i+1]*net.BaseMVA)
	}
	got := outputs(t, cold, net)
	return append(got[len(net.Buses):], got[:len(net.Buses)]...)
}

// oddFeeder has all that a radial network may: shunts, charging, generation, two
// loaded sources with an angle, an isolated bus and an open branch.
func oddFeeder() *grid.Network {
	net := case33.Network()
	net.Buses[0].LoadMW, net.Buses[0].ShuntMW, net.Buses[0].VaDeg = 0.3, 0.02, 30
	net.Buses[7].ShuntMW, net.Buses[12].ShuntMVAr, net.Branches[4].ChargingPU = 0.05, 0.4, 0.01
	net.Buses = append(net.Buses,
		grid.Bus{ID: 101, Type: grid.PQ, LoadMW: 1, LoadMVAr: 0.2}, grid.Bus{ID: 102, Type: grid.Isolated, VmPU: 0.7, LoadMW: 5},
		grid.Bus{ID: 100, Type: grid.Reference, LoadMW: 0.1})
	net.Branches = append(net.Branches,
		grid.Branch{From: 101, To: 100, RPU: 0.1, XPU: 0.2}, grid.Branch{From: 101, To: 5, RPU: 0.1, XPU: 0.2, OutOfService: true})
	net.Generators = append(net.Generators, grid.Generator{Bus: 100, SetpointPU: 1.03}, grid.Generator{Bus: 18, MW: 0.6, MVAr: -0.1, SetpointPU: 1})
	return net
}

// wander returns batches of all sizes, with moves of all sizes within and between them.
func wander(net *grid.Network, count int) (batches [][][]float64) {
	rng := rand.New(rand.NewPCG(4, 4))
	factors := slices.Repeat([]float64{1}, 2*len(net.Buses))
	for range count {
		size, points := math.Pow(10, -13*rng.Float64()*rng.Float64()), make([][]float64, 1+rng.IntN(11))
		for i := range points {
			shared := size * rng.NormFloat64()
			points[i] = scaledLoads(net, func(row int) float64 {
				factors[row] = min(max(factors[row]+shared+size*rng.NormFloat64(), -1), 2.5)
				return factors[row]
			})
		}
		batches = append(batches, points)
	}
	return batches
}

func TestBatchesMatchColdSolvesAndEveryKernelTheSameBits(t *testing.T) {
	networks := []*grid.Network{oddFeeder()}
	for _, feeder := range cases.Feeders() {
		networks = append(networks, feeder.Network())
	}
	for _, net := range networks {
		solver, _ := solve(t, net, powerflow.Options{})
		var batches []*powerflow.Batch
		for _, kernel := range lanes.Supported() {
			batches = append(batches, newBatch(t, net, kernel))
		}
		for _, points := range wander(net, 100) {
			first, failures := solveAll(batches[0], points...)
			for i, point := range points {
				require.NoError(t, failures[i])
				require.Less(t, floats.Distance(coldResults(t, solver, net, point), first[i], math.Inf(1)), 1e-12, net.Name)
			}
			batches[0].Advance((len(points) - 1) % batches[0].Lanes())
			for _, batch := range batches[1:] {
				got, _ := solveAll(batch, points...)
				require.True(t, slices.EqualFunc(first, got, slices.Equal), "%s with %d lanes", net.Name, batch.Lanes())
				batch.Advance((len(points) - 1) % batch.Lanes())
			}
		}
	}
}

func TestAPointIgnoresItsLaneAndItsNeighbours(t *testing.T) {
	net := case141.Network()
	uniform := func(factor float64) []float64 { return scaledLoads(net, func(int) float64 { return factor }) }
	// These take no sweep to speak of, few, many, and the scalar solver. The last three have no power flow.
	points := [][]float64{uniform(1), uniform(1 + 1e-7), uniform(0.2), uniform(4.1), uniform(50), uniform(math.NaN()), uniform(math.Inf(1))}
	const solvable = 4
	rng := rand.New(rand.NewPCG(5, 5))
	for _, kernel := range lanes.Supported() {
		batch := newBatch(t, net, kernel)
		var alone [][]float64
		for _, point := range points {
			results, _ := solveAll(batch, point)
			alone = append(alone, results[0])
		}
		for range 10 {
			order := rng.Perm(len(points))
			var shuffled [][]float64
			for _, i := range order {
				shuffled = append(shuffled, points[i])
			}
			results, failures := solveAll(batch, shuffled...)
			for at, i := range order {
				if i < solvable {
					require.NoError(t, failures[at])
					require.Equal(t, alone[i], results[at])
					continue
				}
				var failure *powerflow.ConvergenceError
				require.ErrorAs(t, failures[at], &failure)
				require.False(t, slices.ContainsFunc(results[at], func(v float64) bool { return !math.IsNaN(v) }))
			}
		}
	}
}

func TestABatchRecoversFromAStartWithoutAPowerFlow(t *testing.T) {
	net := case33.Network()
	solver, _ := solve(t, net, powerflow.Options{})
	batch := newBatch(t, net.Scaled(50), lanes.Chosen())
	for _, factor := range []float64{50, 1, 50, 1.1} {
		point := scaledLoads(net, func(int) float64 { return factor })
		results, failures := solveAll(batch, point)
		batch.Advance(0)
		if factor == 50 {
			require.Error(t, failures[0])
		} else {
			require.InDeltaSlice(t, coldResults(t, solver, net, point), results[0], 1e-12)
		}
	}
}

func TestProbesAreSmoothAndAllocateNothing(t *testing.T) {
	net := case141.Network()
	batch := newBatch(t, net, lanes.Chosen())
	for _, spacing := range []float64{1e-13, 1e-10, 1e-8, 1e-6} {
		var points [][]float64
		for k := range 40 {
			points = append(points, scaledLoads(net, func(int) float64 { return 1 + float64(k)*spacing }))
		}
		results, _ := solveAll(batch, points...)
		for k := range len(points) - 3 {
			for row := range results[k] {
				thirdDifference := results[k+3][row] - results[k][row] - 3*(results[k+2][row]-results[k+1][row])
				require.Less(t, math.Abs(thirdDifference), 1e-13)
			}
		}
		require.Greater(t, results[39][0]-results[0][0], 39*spacing, "the smallest moves must show")
	}
	require.Zero(t, testing.AllocsPerRun(20, func() {
		floats.Scale(0.99, batch.LoadsPU())
		batch.Solve(batch.Lanes())
		batch.Advance(0)
	}))
}

func TestAMeshHasNoBatch(t *testing.T) {
	net := case33.Network()
	net.Branches = append(net.Branches, grid.Branch{From: 18, To: 33, RPU: 0.1, XPU: 0.1})
	solver, _ := solve(t, net, powerflow.Options{})
	_, ok := solver.NewBatch()
	require.False(t, ok)
}
