package regress

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Series fits one output of a time series to dense features, beside an offset that may wander.
// It finds its own noise, and how fast the offset moves: a sample is taken less the running mean
// of the samples before it, and that mean quickens while successive residuals agree in sign.
type Series struct {
	Slopes []float64

	sums *Sums
	fit  Fit
	// count and squares are Σ weight and Σ weight·output², and weight is the newest sample's.
	count, squares, weight float64
	samples, nextFit       int
	// These are variances: of a sample as it is told and as it is found, and of a slope before any sample.
	toldNoise, noise, prior float64
	misfit                  float64 // the share of the found noise that the told does not explain

	mean                   []float64 // of the features, and last of the output
	rate                   float64   // at which the mean follows
	residual, residualSize float64   // the last one, and their recent mean square
}

// NewSeries returns the fit of no samples, whose outputs have noise of at most this deviation.
func NewSeries(features int, noise float64) *Series {
	return &Series{Slopes: make([]float64, features), sums: NewSums(features, 1), toldNoise: noise * noise, rate: 1, weight: 1}
}

// Fitted reports whether there are slopes yet. The next three methods need them.
func (s *Series) Fitted() bool { return s.prior > 0 }

// Noise returns the deviation that the fit leaves in a sample.
func (s *Series) Noise() float64 { return math.Sqrt(s.noise) }

// Scale returns the usual size of a slope.
func (s *Series) Scale() float64 { return math.Sqrt(s.prior) }

// Deviation returns that of the fit's value at these terms.
func (s *Series) Deviation(terms []Term) float64 { return math.Sqrt(s.noise * s.fit.Variance(terms)) }

// Add takes in the next sample, and reports whether the slopes have changed.
func (s *Series) Add(features []float64, output float64) bool {
	const fading = 4
	change := append(slices.Clone(features), output)
	if s.mean == nil {
		s.mean = change
		return false
	}
	floats.Sub(change, s.mean)
	floats.AddScaled(s.mean, s.rate, change)
	features, output = change[:len(features)], change[len(features)]
	s.adaptRate(output - floats.Dot(s.Slopes, features))

	// Features that cannot fit the whole series should fit its present, so weights then grow as a power of the time.
	s.samples++
	s.weight *= math.Pow(1+1/float64(s.samples+len(features)), fading*s.misfit)
	s.sums.addDense(features, output, s.weight)
	s.count, s.squares = s.count+s.weight, s.squares+s.weight*output*output
	if s.sums.mass == 0 { // nothing has moved yet
		s.noise = s.squares / s.count
	}
	if s.samples < s.nextFit || s.sums.mass == 0 || s.squares == 0 {
		return false
	}
	s.refit()
	s.nextFit = s.samples + 1 + min(s.samples/8, 10*len(features))
	return true
}

func (s *Series) adaptRate(residual float64) {
	const slowest, pace, memory = 1e-3, 0.05, 10
	if s.residualSize += (residual*residual - s.residualSize) / memory; s.residualSize > 0 {
		s.rate = min(max(s.rate*math.Exp(pace*residual*s.residual/s.residualSize), slowest), 1)
	}
	s.residual = residual
}

// refit solves until the noise that it finds is about the noise that it assumed.
func (s *Series) refit() {
	s.sums.Forget(1 / s.weight)
	s.count, s.squares, s.weight = s.count/s.weight, s.squares/s.weight, 1
	if !s.Fitted() || s.samples < len(s.Slopes)/2 {
		s.prior = s.squares / s.sums.mass
	}
	for range 4 {
		before := s.noise
		if s.solve(); s.noise < 4*before && before < 4*s.noise {
			break
		}
	}
	s.misfit = max(1-(2*s.toldNoise+1e-6*s.squares/s.count)/s.noise, 0)
}

// solve fits, and estimates the noise and the prior again from that fit, by MacKay's rule.
func (s *Series) solve() {
	// Below this share, the fit would magnify rounding until it decided which steps probe.
	const rounding = 4e-8
	least := rounding * s.squares / s.count
	s.noise = max(s.noise, least)
	ridge := s.noise / s.prior
	s.fit = s.sums.Solve(ridge, 0)
	s.Slopes = s.fit.Slopes[0]
	size := floats.Dot(s.Slopes, s.Slopes)
	left := s.squares - floats.Dot(s.Slopes, s.sums.cross.RawMatrix().Data) - ridge*size
	known := float64(len(s.Slopes)) - ridge*floats.Sum(s.fit.Variances()) // how many slopes the samples decide
	if known > 2 && size > 0 {
		s.prior = size / (known - 1)
	}
	if freedom := s.count * (1 - known/float64(s.samples)); freedom >= 1 {
		s.noise = max(left/freedom, least)
	}
}

// addDense takes in a sample of one output.
func (s *Sums) addDense(features []float64, output, weight float64) {
	for i, value := range features {
		if value != 0 {
			floats.AddScaled(s.gram.RawRowView(i)[i:], weight*value, features[i:])
			s.cross.RawRowView(i)[0] += weight * value * output
			s.mass += weight * value * value
		}
	}
}
