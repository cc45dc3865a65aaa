package demand

import (
	"slices"

	"github.com/zogrid/zogrid/internal/seed"
)

// Inverter is a solar plant that can curtail its output by s and inject the
// reactive power q, at the cost A s² + B s + C q², with s and q in p.u.
type Inverter struct {
	Place  int // position among the network's places
	PeakKW float64
	Cost
	C float64
}

// DrawInverters puts plants at a quarter of the loaded places, in order, with
// A and C ~ U(0.5, 1.5) and B ~ U(0, 0.2). PeakKW ~ U(0.5, 1.5) is for the caller to scale.
func DrawInverters(places []Place, instanceSeed uint64) []Inverter {
	random := seed.Stream(instanceSeed, "inverters")
	var loaded []int
	for i, place := range places {
		if place.Loaded {
			loaded = append(loaded, i)
		}
	}
	random.Shuffle(len(loaded), func(i, j int) { loaded[i], loaded[j] = loaded[j], loaded[i] })
	chosen := loaded[:min(len(loaded), max(1, (len(loaded)+2)/4))]
	slices.Sort(chosen)
	inverters := make([]Inverter, len(chosen))
	for i, place := range chosen {
		inverters[i] = Inverter{
			Place: place, PeakKW: uniform(random, 0.5, 1.5),
			Cost: Cost{A: uniform(random, 0.5, 1.5), B: uniform(random, 0, 0.2)}, C: uniform(random, 0.5, 1.5),
		}
	}
	return inverters
}
