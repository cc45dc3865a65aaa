package grid

import (
	"errors"
	"fmt"
	"slices"
	"time"
)

// Series is a case's own record of its loads and generators through time.
type Series struct {
	Start   time.Time // on the local clock, in no zone
	Spacing time.Duration
	// Shapes are columns of multipliers, all equally long. Copies of a network share them.
	Shapes [][]float64
	Drives []Drive
}

// Drive makes one load or generator follow a shape.
type Drive struct {
	Moves    Quantity
	Position int // in the network's Plants for [PlantMW], and else in its Buses
	// Size is what the shape multiplies, in MW or MVAr. It is this element's part
	// of the figure in the network.
	Size  float64
	Shape int
}

// Quantity is what a [Drive] moves.
type Quantity int

// The quantities that a series can move.
const (
	LoadMW Quantity = iota
	LoadMVAr
	GenerationMW // of a generator or a store that is no plant
	PlantMW
)

// Duration is the time from the first sample to the last.
func (s *Series) Duration() time.Duration { return time.Duration(len(s.Shapes[0])-1) * s.Spacing }

// SeriesAt writes the state of a network that has a Series, some seconds after its start.
// It interpolates between samples, and holds the first and the last.
//
// loadMW and loadMVAr are by bus. A solver keeps the generators' output fixed, so what
// they give beyond it is taken off loadMW. sun is by plant, as a share of its peak.
// Whatever follows no shape keeps its figure, which for a plant is 0 after [Network.WithoutPlants].
func (n *Network) SeriesAt(seconds float64, loadMW, loadMVAr, sun []float64) {
	for i := range n.Buses {
		loadMW[i], loadMVAr[i] = n.Buses[i].LoadMW, n.Buses[i].LoadMVAr
	}
	for i, plant := range n.Plants {
		sun[i] = plant.MW / plant.PeakMW
	}
	s := n.Series
	last := len(s.Shapes[0]) - 1
	step := max(0, min(seconds/s.Spacing.Seconds(), float64(last)))
	before, after := int(step), min(int(step)+1, last)
	for _, d := range s.Drives {
		shape := s.Shapes[d.Shape]
		value := d.Size * (shape[before] + (step-float64(before))*(shape[after]-shape[before]))
		switch d.Moves {
		case LoadMW:
			loadMW[d.Position] += value - d.Size
		case LoadMVAr:
			loadMVAr[d.Position] += value - d.Size
		case GenerationMW:
			loadMW[d.Position] -= value - d.Size
		case PlantMW:
			sun[d.Position] = max(0, value/n.Plants[d.Position].PeakMW)
		}
	}
}

func (s *Series) scaled(factor float64) *Series {
	if s == nil {
		return nil
	}
	scaled := *s
	scaled.Drives = slices.Clone(s.Drives)
	for i, d := range scaled.Drives {
		if d.Moves == LoadMW || d.Moves == LoadMVAr {
			scaled.Drives[i].Size *= factor
		}
	}
	return &scaled
}

func (s *Series) validate(n *Network) error {
	if s == nil {
		return nil
	}
	isUneven := func(shape []float64) bool { return len(shape) == 0 || len(shape) != len(s.Shapes[0]) }
	if s.Spacing <= 0 || len(s.Shapes) == 0 || slices.ContainsFunc(s.Shapes, isUneven) {
		return errors.New("the series needs a positive spacing, and shapes of one length")
	}
	for i, d := range s.Drives {
		places := len(n.Buses)
		if d.Moves == PlantMW {
			places = len(n.Plants)
		}
		if d.Position < 0 || d.Position >= places || d.Shape < 0 || d.Shape >= len(s.Shapes) || !finite(d.Size) {
			return fmt.Errorf("drive %d of the series needs a bus or plant and a shape that exist, and a finite size", i+1)
		}
	}
	return nil
}
