// Package demand describes flexible loads and what it costs to curtail them.
// An instance is drawn from a seed or read from a CSV file.
package demand

import "math/rand/v2"

// Cost is the price of curtailing a load by x: A x² + B x.
type Cost struct{ A, B float64 }

// streamPurpose keeps instances unrelated to other draws from the same seed.
const streamPurpose = "instance"

func drawCost(random *rand.Rand) Cost {
	return Cost{A: uniform(random, 0.5, 1.5), B: uniform(random, 0, 5)}
}

func uniform(random *rand.Rand, low, high float64) float64 {
	// The conversion forbids a fused multiply-add, which some processors would
	// round differently.
	return low + float64((high-low)*random.Float64())
}

func (r row) cost() (Cost, error) {
	a, err := r.nonNegative("a")
	if err != nil {
		return Cost{}, err
	}
	b, err := r.number("b")
	return Cost{A: a, B: b}, err
}
