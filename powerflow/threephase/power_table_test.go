package threephase

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/grid/circuit"
)

func TestTabulatedLawsAgreeWithTheirFormulas(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, exponents := range [][2]float64{{0.8, 3}, {0.01, 3.4}, {1.5, 9}} {
		p, q := circuit.Law{Other: 1, Exponent: exponents[0]}, circuit.Law{Z: 0.2, I: 0.1, P: 0.3, Other: 0.4, Exponent: exponents[1]}
		l, worst, worstSlope := lawsShelf{}.find(p, q), 0.0, 0.0
		require.Equal(t, exponents[1] < 4, l.table != nil)
		for range 5000 {
			const h = 1e-5
			v := 0.6 + 0.9*random.Float64()
			active, reactive := l.at(1 / (v * v))
			worst = max(worst, math.Abs(active*v*v/p.At(v)-1), math.Abs(reactive*v*v/q.At(v)-1))
			_, slope := l.perLog(1 / (v * v))
			up, down := v*(1+h), v*(1-h)
			worstSlope = max(worstSlope, math.Abs(slope-(q.At(up)/(up*up)-q.At(down)/(down*down))/(2*h))/reactive)
		}
		require.Less(t, worst, 3e-14, exponents)
		require.Less(t, worstSlope, 1e-8, exponents)
	}
}
