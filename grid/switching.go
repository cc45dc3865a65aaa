package grid

import (
	"fmt"
	"slices"
	"strings"
)

// Line is an element that can be opened or closed between two buses.
type Line struct {
	Name     string // as [Network.Switched] takes it
	From, To int    // positions in the network's Buses
	Open     bool
	// Transformer says that it has a turns ratio or a shift, or joins two voltage levels.
	Transformer bool
}

// Lines lists the branches and ties between buses of the file's own that are in service.
func (n *Network) Lines() (lines []Line) {
	net, index := n.withTies(), n.BusIndex()
	for _, element := range net.Elements() {
		b := net.Branches[element.Branches[0]]
		from, to := n.Buses[index[b.From]], n.Buses[index[b.To]]
		if from.Internal || to.Internal || from.Type == Isolated || to.Type == Isolated || b.From == b.To {
			continue
		}
		transformer := b.Ratio != 0 && b.Ratio != 1 || b.ShiftDeg != 0 || from.BaseKV != to.BaseKV
		lines = append(lines, Line{element.Name, index[b.From], index[b.To], b.OutOfService, transformer})
	}
	return lines
}

// withTies returns a copy whose ties are its last branches.
func (n *Network) withTies() *Network {
	net := n.Scaled(1)
	for _, tie := range net.Ties {
		tie.OutOfService, tie.Rating = true, Rating{}
		net.Branches = append(net.Branches, tie)
	}
	net.Ties = nil
	return net
}

// Switched returns a copy with some elements opened and others closed. Each is given by
// its name, or by its two buses in either order, as in "6-7", which means all between them.
// Buses, branches and rated elements keep their positions; the ties become the last branches.
// It refuses to cut a load or a generator off from the reference buses.
func (n *Network) Switched(toOpen, toClose []string) (*Network, error) {
	net, index := n.withTies(), n.BusIndex()
	named := map[int]bool{}
	for k, name := range slices.Concat(toOpen, toClose) {
		opens := k < len(toOpen)
		branches, err := net.findBranches(name)
		if err != nil {
			return nil, err
		}
		changed := false
		for _, i := range branches {
			b := &net.Branches[i]
			if named[i] {
				return nil, fmt.Errorf("%s is named twice in one switching", name)
			}
			for _, end := range [2]int{b.From, b.To} {
				if bus := net.Buses[index[end]]; bus.Type == Isolated && !bus.Internal {
					return nil, fmt.Errorf("%s cannot be switched: bus %s is out of service or has no supply", name, bus.Label())
				}
			}
			if named[i] = true; b.OutOfService != opens {
				b.OutOfService, b.HangsFrom, changed = opens, NeitherEnd, true
			}
		}
		if !changed && opens {
			return nil, fmt.Errorf("%s is open already", name)
		} else if !changed {
			return nil, fmt.Errorf("%s is closed already; %s", name, n.describeOpenLines())
		}
	}
	if err := net.Validate(); err != nil {
		return nil, err
	}
	if lost := net.lostSince(n); len(lost) > 0 {
		return nil, fmt.Errorf("opening %s cuts off the load or generation at bus %s", strings.Join(toOpen, " and "), listSome(lost))
	}
	return net, nil
}

func (n *Network) findBranches(name string) (found []int, err error) {
	for _, element := range n.Elements() {
		if strings.EqualFold(element.Name, name) {
			return element.Branches, nil
		}
	}
	// A label may hold a hyphen itself, so every one is tried.
	known := false
	for at, letter := range name {
		if letter != '-' {
			continue
		}
		one, other := n.busesCalled(name[:at]), n.busesCalled(name[at+1:])
		known = known || len(one) > 0 && len(other) > 0
		for i, b := range n.Branches {
			if one[b.From] && other[b.To] || one[b.To] && other[b.From] {
				found = append(found, i)
			}
		}
	}
	switch {
	case len(found) > 0:
		return found, nil
	case known:
		return nil, fmt.Errorf("no line of %s joins the buses %s; %s", n.Name, name, n.describeOpenLines())
	}
	return nil, fmt.Errorf("%s has no line %q: give an element's name, or two buses with a hyphen between; %s", n.Name, name, n.describeOpenLines())
}

// busesCalled returns the IDs of the buses with a label, or failing that with a description.
func (n *Network) busesCalled(name string) map[int]bool {
	labelled, described := map[int]bool{}, map[int]bool{}
	note := func(bus Bus, id int) {
		if strings.EqualFold(bus.Label(), name) {
			labelled[id] = true
		} else if name != "" && strings.EqualFold(bus.Description, name) {
			described[id] = true
		}
	}
	for _, bus := range n.Buses {
		if !bus.Internal {
			note(bus, bus.ID)
		}
	}
	for _, fused := range n.Fused {
		note(Bus{ID: fused.ID, Description: fused.Description}, fused.Into)
	}
	if len(labelled) > 0 {
		return labelled
	}
	return described
}

func (n *Network) describeOpenLines() string {
	var names []string
	for _, line := range n.Lines() {
		name, ends := line.Name, n.Buses[line.From].Label()+"-"+n.Buses[line.To].Label()
		if !strings.HasPrefix(name, ends) {
			name += " (" + ends + ")"
		}
		if line.Open {
			names = append(names, name)
		}
	}
	if len(names) == 0 {
		return "it has no open line"
	}
	return "the open lines are " + listSome(names)
}

func listSome(names []string) string {
	const most = 8
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}

// lostSince labels the buses with load or generation that were supplied before, and are no longer.
func (n *Network) lostSince(before *Network) (labels []string) {
	active := map[int]bool{}
	for _, g := range n.Generators {
		active[g.Bus] = active[g.Bus] || !g.OutOfService
	}
	for _, plant := range n.Plants {
		active[plant.Bus] = true
	}
	was, is := before.Supplied(), n.Supplied()
	for i, bus := range n.Buses {
		if was[i] && !is[i] && !bus.Internal && (active[bus.ID] || bus.LoadMW != 0 || bus.LoadMVAr != 0) {
			labels = append(labels, bus.Label())
		}
	}
	return labels
}

// Supplied reports, for each bus, whether closed branches lead from it to a reference bus.
func (n *Network) Supplied() []bool {
	index, neighbours := n.BusIndex(), make([][]int, len(n.Buses))
	for _, b := range n.Branches {
		if from, to := index[b.From], index[b.To]; !b.OutOfService {
			neighbours[from], neighbours[to] = append(neighbours[from], to), append(neighbours[to], from)
		}
	}
	var queue []int
	for i, bus := range n.Buses {
		if bus.Type == Reference {
			queue = append(queue, i)
		}
	}
	supplied := make([]bool, len(n.Buses))
	for ; len(queue) > 0; queue = queue[1:] {
		if i := queue[0]; !supplied[i] && n.Buses[i].Type != Isolated {
			supplied[i], queue = true, append(queue, neighbours[i]...)
		}
	}
	return supplied
}
