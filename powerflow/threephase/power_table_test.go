package threephase

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestPowerTableAgreesWithPowToRounding(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, exponents := range [][2]float64{{0.6, -0.5}, {-2, 2}, {1, 0}} {
		table, worst := newPowerTable(exponents[0], exponents[1]), 0.0
		for range 5000 {
			x := 0.4 + 1.7*random.Float64()
			first, second, listed := table.at(x)
			if require.Equal(t, x >= 0.5 && x < 2, listed); listed {
				worst = max(worst, math.Abs(first/math.Pow(x, exponents[0])-1), math.Abs(second/math.Pow(x, exponents[1])-1))
			}
		}
		require.Less(t, worst, 1.5e-15, exponents)
	}
	require.Nil(t, newPowerTable(0, 2.1))
}
