package draw

import (
	"slices"

	"github.com/zogrid/zogrid/internal/layout"
)

// Feeder is the schematic of a grid. Buses are counted by position.
type Feeder struct {
	Names  []string
	Places []layout.Place
	loops  [][2]int // the branches that the tree leaves out
}

// NewFeeder lays a grid out along the shortest paths from its sources.
func NewFeeder(names []string, sources []int, branches [][2]int) *Feeder {
	neighbours, tree := make([][]int, len(names)), make([][]int, len(names))
	for _, b := range branches {
		neighbours[b[0]], neighbours[b[1]] = append(neighbours[b[0]], b[1]), append(neighbours[b[1]], b[0])
	}
	reached := make([]bool, len(names))
	for _, source := range sources {
		reached[source] = true
	}
	for queue := slices.Clone(sources); len(queue) > 0; queue = queue[1:] {
		for _, bus := range neighbours[queue[0]] {
			if !reached[bus] {
				reached[bus], tree[queue[0]], queue = true, append(tree[queue[0]], bus), append(queue, bus)
			}
		}
	}
	f := &Feeder{Names: names, Places: layout.Feeder(tree, sources)}
	for _, b := range branches {
		if reached[b[0]] && f.Places[b[0]].Parent != b[1] && f.Places[b[1]].Parent != b[0] {
			f.loops = append(f.loops, b)
		}
	}
	return f
}

// Pair is the key of the wire between two buses.
func Pair(a, b int) [2]int { return [2]int{min(a, b), max(a, b)} }

// Wire is the state of the branches between two buses.
type Wire struct {
	// Weight, from 0 to 1, sets its width.
	Weight           float64
	Overloaded, Open bool
	Tooltip          string
}

// State is what a map shows.
type State struct {
	VmPU             []float64 // by bus; 0 where there is none
	LowPU, HighPU    float64
	Wires            map[[2]int]Wire // by [Pair]
	Closed           [][2]int        // ties that are no part of the schematic
	Suns             map[int]float64 // the buses with solar plants, and their shares of full output
	Chosen, ChooseBy string          // a bus to ring, and the key that a click on a bus sets
	Choosable        map[int]bool
}

// Profile draws the voltages against the distance from the source.
func (f *Feeder) Profile(title string, span int, height float64, s State) *Chart {
	x := Axis{Label: "sections from the source", High: 1}
	y := Axis{Label: "voltage (p.u.)", Low: s.LowPU - 0.05, High: s.HighPU + 0.05}
	var sections [][]Point
	for bus, vmPU := range s.VmPU {
		p := f.Places[bus]
		if !p.Shown || vmPU == 0 {
			continue
		}
		x.High, y = max(x.High, float64(p.Column)), y.Covering(0.05, vmPU)
		if p.Parent >= 0 && s.VmPU[p.Parent] > 0 {
			sections = append(sections, []Point{{float64(p.Column - 1), s.VmPU[p.Parent]}, {float64(p.Column), vmPU}})
		}
	}
	c := NewChart(title, span, height, x, y)
	c.Band(s.LowPU, s.HighPU, "within limits")
	c.Lines("", Nth(0), sections...)
	if bus := slices.Index(f.Names, s.Chosen); bus >= 0 && bus < len(s.VmPU) && s.VmPU[bus] > 0 {
		c.Ring(Point{float64(f.Places[bus].Column), s.VmPU[bus]}, Green, "bus "+s.Chosen)
	}
	return c
}
