package regress

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// shrink removes independent noise of a known deviation from a matrix of low rank.
// With N ≥ n its sides and β = n/N, noise alone has singular values y up to 1 + √β,
// in units of deviation·√N. Those are dropped, and a larger one becomes
// √((y² − β − 1)² − 4β)/y: Gavish and Donoho's rule for the least squared error.
func shrink(noisy *mat.Dense, deviation float64) {
	rows, columns := noisy.Dims()
	var wide mat.Matrix = noisy
	if rows > columns {
		wide = noisy.T()
	}
	short, long := wide.Dims()
	var gram mat.SymDense
	gram.SymOuterK(1/(deviation*deviation*float64(long)), wide)
	var eigen mat.EigenSym
	if !(mat.Trace(&gram) < math.MaxFloat64) || !eigen.Factorize(&gram, true) {
		return
	}
	// Rounding in the largest eigenvalue must not pass for the absence of the others.
	squares := eigen.RawValues()
	if squares[short-1] > 1e13 {
		return
	}
	aspect := float64(short) / float64(long)
	edge, first := math.Pow(1+math.Sqrt(aspect), 2), 0
	for first < short && squares[first] <= edge {
		first++
	}
	if first == short {
		noisy.Zero()
		return
	}
	var vectors, parts mat.Dense
	eigen.VectorsTo(&vectors)
	kept := vectors.Slice(0, short, first, short)
	parts.Mul(kept.T(), wide)
	for k, square := range squares[first:] {
		above := square - aspect - 1
		floats.Scale(math.Sqrt(max(above*above-4*aspect, 0))/square, parts.RawRowView(k))
	}
	if rows > columns {
		noisy.Mul(parts.T(), kept.T())
	} else {
		noisy.Mul(kept, &parts)
	}
}
