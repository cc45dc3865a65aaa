// Package regress fits many outputs to the same sparse features by weighted least
// squares. It keeps sums, not samples, so its memory does not grow with the data.
package regress

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
)

// Term is a feature that is not zero.
type Term struct {
	Index int
	Value float64
}

// Sample is one observation. Its terms are in the order of their indices.
type Sample struct {
	Terms   []Term
	Outputs []float64
	Guessed []int // the outputs that were not observed; only an [Online] fit heeds it
}

// Sparse returns the entries that are not zero.
func Sparse(values []float64) (terms []Term) {
	for i, value := range values {
		if value != 0 {
			terms = append(terms, Term{i, value})
		}
	}
	return terms
}

// Dot returns Σ slopes[Index]·Value.
func Dot(slopes []float64, terms []Term) (sum float64) {
	for _, term := range terms {
		sum += slopes[term.Index] * term.Value
	}
	return sum
}

// Sums are the normal equations. A weight is the inverse of a sample's variance.
type Sums struct {
	gram  *mat.Dense // Σ weight·t·tᵀ, in its upper triangle
	cross *mat.Dense // Σ weight·t·outputsᵀ
	// mass and squaredMass are Σ weight·|t|² and Σ weight²·|t|².
	mass, squaredMass float64
}

// NewSums returns the sums of no samples.
func NewSums(features, outputs int) *Sums {
	return &Sums{gram: mat.NewDense(features, features, nil), cross: mat.NewDense(features, outputs, nil)}
}

// Centred returns the sums of samples about their mean, at a weight of 1. Each
// such group has an intercept of its own, which the fit need not find.
func Centred(features int, samples []Sample) *Sums {
	s := NewSums(features, len(samples[0].Outputs))
	mean := Sample{Terms: make([]Term, features), Outputs: make([]float64, len(samples[0].Outputs))}
	count := float64(len(samples))
	for i := range mean.Terms {
		mean.Terms[i].Index = i
	}
	for _, sample := range samples {
		s.Add(sample, 1)
		for _, term := range sample.Terms {
			mean.Terms[term.Index].Value += term.Value / count
		}
		floats.AddScaled(mean.Outputs, 1/count, sample.Outputs)
	}
	s.Add(mean, -count)
	s.squaredMass = s.mass
	return s
}

// Add takes in one sample.
func (s *Sums) Add(sample Sample, weight float64) {
	for k, term := range sample.Terms {
		row, weighted := s.gram.RawRowView(term.Index), weight*term.Value
		for _, other := range sample.Terms[k:] {
			row[other.Index] += weighted * other.Value
		}
		floats.AddScaled(s.cross.RawRowView(term.Index), weighted, sample.Outputs)
		s.mass, s.squaredMass = s.mass+weighted*term.Value, s.squaredMass+weighted*weighted
	}
}

// Pool takes in other sums, with their weights multiplied by this one.
func (s *Sums) Pool(other *Sums, weight float64) {
	floats.AddScaled(s.gram.RawMatrix().Data, weight, other.gram.RawMatrix().Data)
	floats.AddScaled(s.cross.RawMatrix().Data, weight, other.cross.RawMatrix().Data)
	s.mass, s.squaredMass = s.mass+weight*other.mass, s.squaredMass+weight*weight*other.squaredMass
}

// Forget multiplies every weight by keep.
func (s *Sums) Forget(keep float64) {
	floats.Scale(keep, s.gram.RawMatrix().Data)
	floats.Scale(keep, s.cross.RawMatrix().Data)
	s.mass, s.squaredMass = keep*s.mass, keep*keep*s.squaredMass
}

// Fit is a solution of the normal equations.
type Fit struct {
	Slopes [][]float64 // by output, then feature
	factor blas64.Triangular
}

// Solve fits the slopes. Their prior has a mean of zero and this precision, which
// may be 0. If each output had independent noise of a known deviation, the slopes
// are rid of the singular directions that this noise could have made.
func (s *Sums) Solve(precision, noise float64) Fit {
	features, outputs := s.cross.Dims()
	fit := Fit{factor: s.factorise(precision)}
	solved := mat.DenseCopyOf(s.cross)
	// Between the two halves of the solve, the errors are independent and of one size.
	blas64.Trsm(blas.Left, blas.Trans, 1, fit.factor, solved.RawMatrix())
	if noise > 0 && s.mass > 0 {
		shrink(solved, noise*math.Sqrt(s.squaredMass/s.mass))
	}
	blas64.Trsm(blas.Left, blas.NoTrans, 1, fit.factor, solved.RawMatrix())
	byOutput := mat.NewDense(outputs, features, nil)
	byOutput.Copy(solved.T())
	for k := range outputs {
		fit.Slopes = append(fit.Slopes, byOutput.RawRowView(k))
	}
	return fit
}

// clearUnvaried takes from the features that no sample has varied the trace of a slope that removing
// noise leaves on them. Its sign is rounding, and would decide between probes that are otherwise alike.
func (s *Sums) clearUnvaried(fit Fit) {
	for i := range fit.factor.N {
		if s.gram.At(i, i) == 0 {
			for _, row := range fit.Slopes {
				row[i] = 0
			}
		}
	}
}

// factorise returns the Cholesky factor, with a ridge for features that the
// samples cannot tell apart. One that they never varied gets a slope of zero.
func (s *Sums) factorise(precision float64) blas64.Triangular {
	const unvaried = 1e-100
	n, _ := s.gram.Dims()
	for ridge := 1e-12; ; ridge *= 1e3 {
		gram := mat.DenseCopyOf(s.gram)
		for i := range n {
			gram.Set(i, i, math.Abs(gram.At(i, i))*(1+ridge)+precision+unvaried)
		}
		factor, ok := lapack64.Potrf(blas64.Symmetric{N: n, Stride: n, Uplo: blas.Upper, Data: gram.RawMatrix().Data})
		if ok || ridge > 1 {
			return factor
		}
	}
}

// Variances returns the variance of each feature's slope.
func (f Fit) Variances() []float64 {
	inverse := f.factor
	inverse.Data = append([]float64(nil), inverse.Data...)
	lapack64.Trtri(inverse)
	variances := make([]float64, inverse.N)
	for i := range variances {
		row := inverse.Data[i*inverse.Stride:][i:inverse.N]
		variances[i] = floats.Dot(row, row)
	}
	return variances
}

// Variance returns that of the fit's value at these terms.
func (f Fit) Variance(terms []Term) float64 {
	x := make([]float64, f.factor.N)
	for _, term := range terms {
		x[term.Index] = term.Value
	}
	for i := terms[0].Index; i < len(x); i++ {
		row := f.factor.Data[i*f.factor.Stride:][i:len(x)]
		x[i] /= row[0]
		floats.AddScaled(x[i+1:], -x[i], row[1:])
	}
	return floats.Dot(x, x)
}
