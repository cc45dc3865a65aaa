// Package quadratic fits a convex quadratic to noisy values of a function of many
// variables. A full Hessian would need n²/2 samples, so it fits a diagonal and the
// curvature in a few directions that the data suggest.
package quadratic

import "gonum.org/v1/gonum/floats"

// Model is Gradient·d + Σ Diagonal[i]·d[i]²/2 + Σ (u·d)²/2, over u in Stiff, with d = x − Centre.
type Model struct {
	Centre, Gradient, Diagonal []float64
	Stiff                      [][]float64 // the stiffest first

	Variances []float64 // of the gradient's entries
	// Misfit is the variance that the newest round's own fit left, or NaN if it had too few samples.
	Misfit float64
}

// Along returns u·d for each stiff direction.
func (m Model) Along(x []float64) []float64 {
	d, distances := floats.SubTo(make([]float64, len(x)), x, m.Centre), make([]float64, len(m.Stiff))
	for a, u := range m.Stiff {
		distances[a] = floats.Dot(u, d)
	}
	return distances
}

// At returns the model's value.
func (m Model) At(x []float64) float64 {
	along := m.Along(x)
	value := floats.Dot(along, along) / 2
	for i, centre := range m.Centre {
		d := x[i] - centre
		value += (m.Gradient[i] + m.Diagonal[i]*d/2) * d
	}
	return value
}
