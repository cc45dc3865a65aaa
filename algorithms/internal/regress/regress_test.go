package regress

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// draw returns samples of 7 + slopes·t with noise, in which each feature is set one time in three.
func draw(rng *rand.Rand, slopes [][]float64, count int, noise float64) (samples []Sample) {
	for range count {
		var sample Sample
		for i := range slopes[0] {
			if rng.IntN(3) == 0 {
				sample.Terms = append(sample.Terms, Term{i, 1 + rng.Float64()})
			}
		}
		for _, row := range slopes {
			sample.Outputs = append(sample.Outputs, 7+Dot(row, sample.Terms)+noise*rng.NormFloat64())
		}
		samples = append(samples, sample)
	}
	return samples
}

func TestPooledGroupsAgreeWithQR(t *testing.T) {
	rng, slopes := rand.New(rand.NewPCG(1, 2)), [][]float64{{1, -2, 3}, {0, 5, 1}}
	groups := [][]Sample{draw(rng, slopes, 20, 1), draw(rng, slopes, 20, 1)}
	sums := NewSums(3, 2)
	sums.Pool(Centred(3, groups[0]), 2)
	sums.Forget(0.125)
	sums.Pool(Centred(3, groups[1]), 1)

	// The same with an intercept for each group, and the first group's rows halved.
	design, outputs := mat.NewDense(40, 5, nil), mat.NewDense(40, 2, nil)
	for row, sample := range slices.Concat(groups...) {
		scale := []float64{0.5, 1}[row/20]
		for _, term := range append(sample.Terms, Term{3 + row/20, 1}) {
			design.Set(row, term.Index, scale*term.Value)
		}
		floats.ScaleTo(outputs.RawRowView(row), scale, sample.Outputs)
	}
	var want, gram, covariance mat.Dense
	require.NoError(t, want.Solve(design, outputs))
	gram.Mul(design.T(), design)
	require.NoError(t, covariance.Inverse(&gram))

	fit := sums.Solve(0, 0)
	for i, variance := range fit.Variances() {
		for k, fitted := range fit.Slopes {
			require.InDelta(t, want.At(i, k), fitted[i], 1e-9)
		}
		require.InEpsilon(t, covariance.At(i, i), variance, 1e-9)
	}
}

func TestAFeatureThatNeverVariedHasNoSlope(t *testing.T) {
	samples := []Sample{{Terms: []Term{{1, 2}}, Outputs: []float64{7}}, {Outputs: []float64{1}}}
	fit := Centred(2, samples).Solve(0, 0)
	require.InDeltaSlice(t, []float64{0, 3}, fit.Slopes[0], 1e-9)
	require.True(t, math.IsNaN(fit.Misfit(samples, nil)))
}

func TestMisfitIsTheNoiseOfALinearPlant(t *testing.T) {
	samples := draw(rand.New(rand.NewPCG(1, 2)), [][]float64{slices.Repeat([]float64{1}, 100), make([]float64, 100)}, 600, 0.5)
	fit := Centred(100, samples).Solve(0, 0)
	require.InEpsilon(t, 0.25, fit.Misfit(samples, nil), 0.12)
	require.InEpsilon(t, 0.25, fit.Misfit(samples, []float64{30, -40}), 0.12)
}

func TestShrinkingLeavesTheErrorOfTheRankAlone(t *testing.T) {
	// A matrix of rank 1 has m + n − 1 of its m·n degrees of freedom, and keeps that share of the squared error.
	for _, shape := range [][2]int{{60, 30}, {30, 60}} {
		rng, slopes := rand.New(rand.NewPCG(1, 2)), make([][]float64, shape[0])
		for k := range slopes {
			slopes[k] = floats.Span(make([]float64, shape[1]), 0, 1+float64(k)/30)
		}
		sums := Centred(shape[1], draw(rng, slopes, 500, 1))
		squaredError := func(fit Fit) float64 {
			return math.Pow(floats.Distance(slices.Concat(fit.Slopes...), slices.Concat(slopes...), 2), 2)
		}
		require.InEpsilon(t, 89.0/1800, squaredError(sums.Solve(0, 1))/squaredError(sums.Solve(0, 0)), 0.35)
	}
}

func TestOnlineDoubtGrowsAsItForgets(t *testing.T) {
	online := NewOnline(1, 1)
	for range 2 {
		online.Add(Sample{Terms: []Term{{0, 1}}, Outputs: []float64{2}}, []float64{1}, 0.99, 0)
	}
	// Each sample has the variance 0.99 + (5% of 2)², and the prior 2².
	require.InDelta(t, 2*2/2.25, online.Slopes[0][0], 1e-9)
	require.InDelta(t, 1/1.5, online.Deviation(0), 1e-9)
	online.Forget(0.25)
	require.InDelta(t, 2/1.5, online.Deviation(0), 1e-9)
}
