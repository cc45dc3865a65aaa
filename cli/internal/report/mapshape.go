package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/zogrid/zogrid/scenarios"
)

// mapShape is where a grid's buses and branches are drawn. Y runs down, and
// neighbouring buses are about one unit apart.
type mapShape struct {
	Buses  []mapBus `json:"buses"`
	Wires  []wire   `json:"wires"`
	Width  float64  `json:"width"`
	Height float64  `json:"height"`
	// Rated names the elements that have loadings.
	Rated []string `json:"rated"`
}

type mapBus struct {
	Name   string `json:"name"`
	At     point  `json:"at"`
	Source bool   `json:"source"`
	Shown  bool   `json:"shown"`
}

// wire stands for all the branches between two buses.
type wire struct {
	Path  []point `json:"path"`
	Buses [2]int  `json:"buses"`
	Rated []int   `json:"rated"` // those of them that have loadings
	// ShownFrom is the least loading at which it is drawn. That hides a tie until a switching closes it.
	ShownFrom float64 `json:"shownFrom"`
}

// newMapShape returns nil for a meshed grid without coordinates.
func newMapShape(g *scenarios.Grid) *mapShape {
	m := &mapShape{Buses: make([]mapBus, len(g.BusIDs)), Wires: []wire{}, Rated: []string{}}
	for bus := range m.Buses {
		m.Buses[bus].Name = oneLine(g.BusName(bus))
	}
	for _, source := range g.Sources {
		m.Buses[source].Source = true
	}
	if !m.placeByCoordinates(g) && !m.placeAsTree(g) {
		return nil
	}
	rated := map[[2]int][]int{}
	for i, element := range g.Rated {
		rated[inOrder(element.Buses)], m.Rated = append(rated[inOrder(element.Buses)], i), append(m.Rated, oneLine(element.Name)+pick(element.Conductor > 0, fmt.Sprint(".", element.Conductor), ""))
	}
	for i, w := range m.Wires {
		m.Wires[i].Rated = append([]int{}, rated[inOrder(w.Buses)]...)
		delete(rated, inOrder(w.Buses))
	}
	for _, element := range g.Rated {
		ends := inOrder(element.Buses)
		if from, to := m.Buses[ends[0]], m.Buses[ends[1]]; rated[ends] != nil && from.Shown && to.Shown {
			// It bows, so as not to hide behind a straight run of lines.
			middle := point{X: (from.At.X+to.At.X)/2 + 0.3, Y: (from.At.Y+to.At.Y)/2 + 0.4}
			tie := wire{Path: []point{from.At, middle, to.At}, Buses: ends, Rated: rated[ends]}
			tie.ShownFrom = 0.001 + 1.5*tie.loading(g.NominalLoadings) // open at one end, it still carries its charging current
			m.Wires = append(m.Wires, tie)
			delete(rated, ends)
		}
	}
	return m
}

func inOrder(buses [2]int) [2]int { return [2]int{min(buses[0], buses[1]), max(buses[0], buses[1])} }

func (m *mapShape) placeAsTree(g *scenarios.Grid) bool {
	places := layout(g)
	for _, p := range places {
		m.Width, m.Height = max(m.Width, float64(p.Column)), max(m.Height, float64(p.Lane))
	}
	stretch := max(1, 1.6*m.Height/(m.Width+1))
	m.Width *= stretch
	at := func(p place) point { return point{X: stretch * float64(p.Column), Y: float64(p.Lane)} }
	for bus, p := range places {
		if m.Buses[bus].At, m.Buses[bus].Shown = at(p), p.Shown; p.Shown && p.Parent >= 0 {
			from, to := at(places[p.Parent]), at(p)
			m.Wires = append(m.Wires, wire{Path: []point{from, {X: from.X, Y: to.Y}, to}, Buses: [2]int{p.Parent, bus}})
		}
	}
	return places != nil
}

// placeByCoordinates keeps the case's proportions. A bus without coordinates, such
// as a transformer's low side, stands at its nearest neighbour that has them.
func (m *mapShape) placeByCoordinates(g *scenarios.Grid) bool {
	least, most := [2]float64{math.Inf(1), math.Inf(1)}, [2]float64{math.Inf(-1), math.Inf(-1)}
	var placed []int
	distinct := map[[2]float64]bool{}
	for bus, xy := range g.Coordinates {
		if xy != nil && !slices.Contains(g.Isolated, bus) {
			placed, distinct[*xy] = append(placed, bus), true
			for axis, value := range xy {
				least[axis], most[axis] = min(least[axis], value), max(most[axis], value)
			}
		}
	}
	// With fewer places, most buses would hide behind each other.
	span := max(most[0]-least[0], most[1]-least[1])
	if len(distinct) < 2 || 3*len(distinct) < len(g.BusIDs) || math.IsInf(span, 0) {
		return false
	}
	units := max(16, 3*math.Sqrt(float64(len(distinct))))
	scaled := func(length float64) float64 { return math.Round(100*units*(length/span)) / 100 }
	m.Width, m.Height = scaled(most[0]-least[0]), scaled(most[1]-least[1])
	for _, bus := range placed {
		xy := g.Coordinates[bus]
		m.Buses[bus].At, m.Buses[bus].Shown = point{X: scaled(xy[0] - least[0]), Y: scaled(most[1] - xy[1])}, true
	}
	neighbours := neighboursOf(g)
	for next := 0; next < len(placed); next++ {
		bus := placed[next]
		for _, other := range neighbours[bus] {
			if !m.Buses[other].Shown {
				m.Buses[other].At, m.Buses[other].Shown, placed = m.Buses[bus].At, true, append(placed, other)
			}
			if other > bus {
				m.Wires = append(m.Wires, wire{Path: []point{m.Buses[bus].At, m.Buses[other].At}, Buses: [2]int{bus, other}})
			}
		}
	}
	return true
}

// loading is the highest on the wire, and 0 if it has no rating.
func (w wire) loading(loadings []float64) (highest float64) {
	for _, element := range w.Rated {
		if element < len(loadings) {
			highest = max(highest, loadings[element])
		}
	}
	return highest
}
