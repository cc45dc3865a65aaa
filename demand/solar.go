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
	return DrawInvertersAtLeast(1, places, instanceSeed)
}

// DrawInvertersAtLeast is [DrawInverters] with no fewer plants than least, if there are so many loaded places.
func DrawInvertersAtLeast(least int, places []Place, instanceSeed uint64) []Inverter {
	random := seed.Stream(instanceSeed, "inverters")
	var loaded []int
	for i, place := range places {
		if place.Loaded {
			loaded = append(loaded, i)
		}
	}
	random.Shuffle(len(loaded), func(i, j int) { loaded[i], loaded[j] = loaded[j], loaded[i] })
	chosen := loaded[:min(len(loaded), max(least, (len(loaded)+2)/4))]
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

// DrawRelativeCosts gives plants costs that are meant for powers in shares of their
// peaks: A and B ~ U(0.5, 1.5), and C ~ U(0.05, 0.15).
func DrawRelativeCosts(inverters []Inverter, instanceSeed uint64) {
	random := seed.Stream(instanceSeed, "relative costs")
	for i := range inverters {
		inverters[i].Cost, inverters[i].C = Cost{A: uniform(random, 0.5, 1.5), B: uniform(random, 0.5, 1.5)}, uniform(random, 0.05, 0.15)
	}
}

var solarLayout = layout{"the solar scenario", []string{"bus", "peak_kw", "a", "b", "c"}}

// ReadInverters reads a table with the columns bus, peak_kw, a, b and c, and
// returns its plants in the order of the places.
func ReadInverters(path string, places []Place) ([]Inverter, error) {
	rows, err := readTable(path, solarLayout, loadLayout, userLayout)
	if err != nil {
		return nil, err
	}
	known, lines := newDirectory(places), map[int]int{}
	inverters := make([]Inverter, len(rows))
	for i, r := range rows {
		inverter := &inverters[i]
		if inverter.Place, err = known.one(r.text("bus")); err != nil {
			return nil, r.errorf("bus", "%v", err)
		}
		if line, taken := lines[inverter.Place]; taken {
			return nil, r.errorf("bus", "%.40s already has a plant, on line %d", r.text("bus"), line)
		}
		lines[inverter.Place] = r.Line
		if inverter.PeakKW, err = r.nonNegative("peak_kw"); err != nil {
			return nil, err
		}
		if inverter.PeakKW == 0 {
			return nil, r.errorf("peak_kw", "a plant needs a positive size: leave the row out")
		}
		if inverter.Cost, err = r.cost(); err != nil {
			return nil, err
		}
		if inverter.C, err = r.nonNegative("c"); err != nil {
			return nil, err
		}
	}
	slices.SortFunc(inverters, func(a, b Inverter) int { return a.Place - b.Place })
	return inverters, nil
}
