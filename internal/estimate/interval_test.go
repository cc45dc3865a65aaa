package estimate

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
)

// The ranks are those of published tables for the sign test.
func TestMedianInterval(t *testing.T) {
	for n, want := range map[int][]float64{5: {math.Inf(-1), math.Inf(1)}, 6: {1, 6}, 10: {2, 9}, 20: {6, 15}, 100: {40, 61}, 2000: {956, 1045}} {
		var ranks []float64
		for rank := n; rank > 0; rank-- {
			ranks = append(ranks, float64(rank))
		}
		low, high := MedianInterval(ranks)
		require.Equal(t, want, []float64{low, high}, n)
	}
}
