package powerflow_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/cases/case141"
	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/internal/lanes"
	"github.com/zogrid/zogrid/powerflow"
)

func newBatch(tb testing.TB, net *grid.Network, kernel *lanes.Kernel) *powerflow.Batch {
	tb.Helper()
	defer func(chosen func() *lanes.Kernel) { lanes.Chosen = chosen }(lanes.Chosen)
	lanes.Chosen = func() *lanes.Kernel { return kernel }
	solver, err := powerflow.New(net, powerflow.Options{})
	require.NoError(tb, err)
	batch, ok := solver.NewBatch()
	require.True(tb, ok, net.Name)
	return batch
}

// BenchmarkCase141Sweep solves a base point, then lowers each of the 168 loads in turn by
// 1e-4 p.u. Its time per probe compares with that of BenchmarkCase141Probe.
func BenchmarkCase141Sweep(b *testing.B) {
	for _, kernel := range lanes.Supported() {
		b.Run(kernel.Name, func(b *testing.B) {
			batch := newBatch(b, case141.Network(), kernel)
			loads, width := batch.LoadsPU(), batch.Lanes()
			var rows []int
			for row := range len(loads) / width {
				if loads[row*width] > 0 {
					rows = append(rows, row)
				}
			}
			require.Len(b, rows, 168)
			b.ReportAllocs()
			for b.Loop() {
				batch.Solve(1)
				batch.Advance(0)
				for first := 0; first < len(rows); first += width {
					var kept lanes.Floats
					for lane, row := range rows[first : first+width] {
						kept[lane] = loads[row*width+lane]
						loads[row*width+lane] -= 1e-4
					}
					for _, err := range batch.Solve(width) {
						if err != nil {
							b.Fatal(err)
						}
					}
					for lane, row := range rows[first : first+width] {
						loads[row*width+lane] = kept[lane]
					}
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(rows)), "ns/probe")
		})
	}
}
