package seed

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestNormalsAreThoseOfTheStandardLibrary(t *testing.T) {
	ours := NewGenerator(7, "method")
	theirs := rand.New(rand.NewPCG(ours.state.high, ours.state.low))
	for count := range 1000 {
		got, want := make([]float64, count), make([]float64, count)
		ours.Normals(got)
		for i := range want {
			want[i] = theirs.NormFloat64()
		}
		require.True(t, slices.Equal(want, got), "%d values", count)
		require.Equal(t, theirs.Uint64(), ours.Uint64())
	}
}

func BenchmarkNormals(b *testing.B) {
	g, values := NewGenerator(1, "method"), make([]float64, 168)
	b.Run("together", func(b *testing.B) {
		for b.Loop() {
			g.Normals(values)
		}
	})
	b.Run("singly", func(b *testing.B) {
		for b.Loop() {
			for i := range values {
				values[i] = g.NormFloat64()
			}
		}
	})
}
