package reproduce

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/experiment"
)

func TestTable2IsNearThePapers(t *testing.T) {
	spec, err := readSpec("convex-blocks")
	require.NoError(t, err)
	const instances = 20
	means, err := measureTable2(t.Context(), spec.Methods, instances, spec.Runs, stage(experiment.Options{}, 0))
	require.NoError(t, err)
	require.Len(t, means, len(published))
	for m, method := range spec.Methods {
		for c, paper := range published[method.Block] {
			var ours float64
			for _, mean := range means[m] {
				ours += mean[c] / instances
			}
			require.Less(t, max(ours/paper, paper/ours), 1.6, "block %d, %v: %.0f", method.Block, columns[c], ours)
		}
	}
}
