package regress

import (
	"runtime"
	"slices"
	"sync"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
)

// solveBySamples is the same fit as that of the sums, at less cost while the samples are fewer than the
// features. With their features as the rows of T, and K = T·Tᵀ + 1/(prior·weight), the slopes are
// outputsᵀ·K⁻¹·T. It reports whether K could be factorised.
func (o *Online) solveBySamples(prior float64) bool {
	count, features := len(o.fresh), len(o.variances)
	t := mat.NewDense(count, features, nil)
	for s, sample := range o.fresh {
		for _, term := range sample.Terms {
			t.Set(s, term.Index, term.Value)
		}
	}
	kernel := blas64.Symmetric{N: count, Stride: count, Uplo: blas.Upper, Data: make([]float64, count*count)}
	blas64.Syrk(blas.NoTrans, 1, t.RawMatrix(), 0, kernel)
	for s, sample := range o.fresh {
		kernel.Data[s*count+s] += 1 / (prior * sample.weight)
	}
	factor, ok := lapack64.Potrf(kernel)
	if !ok {
		return false
	}
	blas64.Trsm(blas.Left, blas.Trans, 1, factor, t.RawMatrix())
	o.describeDoubt(prior, mat.DenseCopyOf(t))
	blas64.Trsm(blas.Left, blas.NoTrans, 1, factor, t.RawMatrix())

	slopes := mat.NewDense(len(o.Slopes), features, nil)
	// Each output is computed alone, so sharing them among the cores changes no bit.
	const workPerShare = 4_000_000
	outputs := len(o.Slopes)
	shares := min(runtime.GOMAXPROCS(0), 1+outputs*count*features/workPerShare)
	var group sync.WaitGroup
	for share := 1; share < shares; share++ {
		group.Go(func() { o.combine(slopes, t, share*outputs/shares, (share+1)*outputs/shares) })
	}
	o.combine(slopes, t, 0, outputs/shares)
	group.Wait()
	o.Slopes = make([][]float64, len(o.Slopes))
	for k := range o.Slopes {
		o.Slopes[k] = slopes.RawRowView(k)
	}
	return true
}

// combine writes the slopes of some outputs, as sums of the samples' rows.
func (o *Online) combine(slopes, rows *mat.Dense, from, to int) {
	// A block of samples stays in the cache while every output passes by.
	const block = 32
	for first := 0; first < len(o.fresh); first += block {
		for k := from; k < to; k++ {
			row := slopes.RawRowView(k)
			for s := first; s < min(first+block, len(o.fresh)); s++ {
				floats.AddScaled(row, o.fresh[s].Outputs[k], rows.RawRowView(s))
			}
		}
	}
}

// describeDoubt takes the covariance of the slopes to be prior·(I − knownᵀ·known).
func (o *Online) describeDoubt(prior float64, known *mat.Dense) {
	count, features := known.Dims()
	o.variances = slices.Repeat([]float64{prior}, features)
	for s := range count {
		for i, value := range known.RawRowView(s) {
			o.variances[i] = max(o.variances[i]-prior*value*value, 0)
		}
	}
	o.variance = func(terms []Term) (unknown float64) {
		for _, term := range terms {
			unknown += term.Value * term.Value
		}
		for s := range count {
			along := Dot(known.RawRowView(s), terms)
			unknown -= along * along
		}
		return prior * max(unknown, 0)
	}
}
