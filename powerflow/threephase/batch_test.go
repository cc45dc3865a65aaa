package threephase_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/internal/lanes"
	"github.com/zogrid/zogrid/powerflow/threephase"
)

// solveInLanes returns each point's results, or nil where it was not solved. A point has four powers for each load.
func solveInLanes(t testing.TB, batch *threephase.Batch, points [][]float64, announced int) (results [][]float64) {
	require.NoError(t, batch.Start(announced))
	for width := batch.Lanes(); len(points) > 0; points = points[min(width, len(points)):] {
		count := min(width, len(points))
		for lane, point := range points[:count] {
			for row, power := range point {
				batch.Powers()[row*width+lane] = power
			}
		}
		solved := batch.Solve(count)
		for lane := range count {
			var column []float64
			for at := lane; at < len(batch.Results()) && solved[lane]; at += width {
				column = append(column, batch.Results()[at])
			}
			results = append(results, column)
		}
	}
	return results
}

func requireBatchesAgree(t *testing.T, s *threephase.Solver) {
	c, random := s.Circuit(), rand.New(rand.NewPCG(9, 10))
	unit := totalKW(c)
	var points [][]float64
	for _, spread := range []float64{0, 1e-8, 1e-7, 0.2, 1e-5, 1e-3, 0.1, 1e-9, math.NaN(), 1e-2} {
		var point []float64
		for _, load := range c.Loads {
			for _, kW := range []float64{0.6 * load.KW, 0.6 * load.KVAr, 0.2 * load.KW, -0.1 * load.KW} {
				point = append(point, kW*(1+spread*(random.Float64()-0.5))/unit)
			}
		}
		points = append(points, point)
	}
	solve := func(s *threephase.Solver, point []float64) []float64 {
		for i := range c.Loads {
			s.SetLoad(i, unit*point[4*i], unit*point[4*i+1])
			s.SetInjection(i, unit*point[4*i+2], unit*point[4*i+3])
		}
		return measure(t, s, c)
	}
	defer func(chosen func() *lanes.Kernel) { lanes.Chosen = chosen }(lanes.Chosen)
	for _, announced := range []int{len(points), 1000} {
		var first [][]float64
		for _, kernel := range lanes.Supported() {
			lanes.Chosen = func() *lanes.Kernel { return kernel }
			start := s.Clone()
			solve(start, points[0])
			got := solveInLanes(t, start.NewBatch(unit), points, announced)
			if first == nil {
				first = got
			}
			require.Equal(t, first, got, kernel.Name)
		}
		for i, got := range first {
			if math.IsNaN(points[i][0]) {
				require.Nil(t, got)
				continue
			}
			require.NotNil(t, got, "point %d", i)
			alone, meters := s.Clone(), 1+len(s.Meters())
			want, loadings := solve(alone, points[i]), make([]float64, len(got)-meters)
			alone.Loadings(loadings)
			require.InDeltaSlice(t, loadings, got[meters:], 1e-8, "point %d", i)
			require.InDeltaSlice(t, want, slices.Concat(got[1:meters], got[:1]), 2e-11, "point %d", i)
		}
	}
}

func TestBatchesAgreeWithTheSolverAndHaveTheSameBitsWithEveryKernel(t *testing.T) {
	eachCircuit(t, func(t *testing.T, c *circuit.Circuit) { requireBatchesAgree(t, newSolver(t, c)) })
	eachControlledCircuit(t, requireBatchesAgree)
	requireBatchesAgree(t, newSolver(t, parse(t, homes)))
}

func TestALaneBeyondTheNoseIsNotSolved(t *testing.T) {
	s := newSolver(t, parse(t, resistive))
	batch := s.NewBatch(1)
	require.Error(t, batch.Start(2))
	require.NoError(t, s.Solve())
	got := solveInLanes(t, batch, [][]float64{{251, 0, 0, 0}, {160, 0, 0, 0}}, 2)
	require.Nil(t, got[0])
	require.InDelta(t, 0.8, got[1][1], 1e-11)
}
