// Package layout draws a radial feeder as a schematic.
package layout

import "slices"

// Place is where a bus stands on a feeder map. Its line runs from its parent
// along the parent's column, and then along its own lane.
type Place struct {
	Column int // sections from the source
	Lane   int
	Parent int // -1 for a source
	Shown  bool
}

// Feeder draws a feeder as an operator would: the longest path straight, and
// laterals beside it, without crossings. It takes the neighbours of each bus,
// each listed once, and returns nil for a meshed grid.
func Feeder(neighbours [][]int, sources []int) []Place {
	t := spanFeeder(neighbours, sources)
	if t == nil {
		return nil
	}
	bottom := -1
	for _, source := range sources {
		t.placeTrunk(source)
		members := t.members(source)
		top := 0
		for _, bus := range members {
			top = min(top, t.places[bus].Lane)
		}
		shift := bottom + 1 - top
		for _, bus := range members {
			t.places[bus].Lane += shift
			bottom = max(bottom, t.places[bus].Lane)
		}
	}
	return t.places
}

type tree struct {
	places   []Place
	children [][]int // the one that reaches furthest first
	reach    []int   // the last column below each bus
}

func spanFeeder(neighbours [][]int, sources []int) *tree {
	n := len(neighbours)
	t := &tree{make([]Place, n), make([][]int, n), make([]int, n)}
	order := slices.Clone(sources)
	for _, source := range sources {
		t.places[source] = Place{Parent: -1, Shown: true}
	}
	for next := 0; next < len(order); next++ {
		bus := order[next]
		for _, other := range neighbours[bus] {
			if other == t.places[bus].Parent {
				continue
			}
			if t.places[other].Shown {
				return nil
			}
			t.places[other] = Place{Column: t.places[bus].Column + 1, Parent: bus, Shown: true}
			t.children[bus], order = append(t.children[bus], other), append(order, other)
		}
	}
	for _, bus := range slices.Backward(order) {
		slices.SortStableFunc(t.children[bus], func(a, b int) int { return t.reach[b] - t.reach[a] })
		if t.reach[bus] = t.places[bus].Column; len(t.children[bus]) > 0 {
			t.reach[bus] = t.reach[t.children[bus][0]]
		}
	}
	return t
}

func (t *tree) members(root int) []int {
	members := []int{root}
	for next := 0; next < len(members); next++ {
		members = append(members, t.children[members[next]]...)
	}
	return members
}

// side is the space above or below a trunk, with the lanes used in each column.
type side struct {
	sign int
	used []int
}

func (s side) freeLane(t *tree, first int) int {
	return slices.Max(s.used[t.places[first].Column-1:t.reach[first]+1]) + 1
}

func (t *tree) placeTrunk(source int) {
	columns := t.reach[source] + 1
	sides := []side{{1, make([]int, columns)}, {-1, make([]int, columns)}}
	t.placePath(source, 0, sides)
}

// placePath puts the longest path from a bus in one lane, then its laterals on the
// given sides. The far ones go first, so that nearer ones pass outside them.
func (t *tree) placePath(first, lane int, sides []side) {
	path := []int{first}
	for bus := first; len(t.children[bus]) > 0; bus = t.children[bus][0] {
		path = append(path, t.children[bus][0])
	}
	for _, bus := range slices.Backward(path) {
		t.places[bus].Lane = lane
		for _, lateral := range slices.Backward(t.children[bus][min(1, len(t.children[bus])):]) {
			s := slices.MinFunc(sides, func(a, b side) int { return a.freeLane(t, lateral) - b.freeLane(t, lateral) })
			free := s.freeLane(t, lateral)
			for column := t.places[bus].Column; column <= t.reach[lateral]; column++ {
				s.used[column] = free
			}
			t.placePath(lateral, s.sign*free, []side{s})
		}
	}
}
