package circuit

import (
	"fmt"
	"slices"
	"strings"
)

// OpenLine is what an open line becomes when it closes.
type OpenLine struct {
	Ends      [2]End
	Couplings []Coupling
}

// End is where a line's terminal connects. The circuit need not have that bus yet.
type End struct {
	Bus   string
	Nodes []int // the number of each conductor's node; 0 is the ground
}

// LineState describes a line for a switching.
type LineState struct {
	Element        int // in [Circuit.Elements]
	Name, From, To string
	Phases         []int // the node numbers at From
	Open, IsSwitch bool
}

// Lines lists the lines, closed and open, in the order of the elements.
func (c *Circuit) Lines() (lines []LineState) {
	for i := range c.Elements {
		if e := &c.Elements[i]; e.Kind == Line {
			ends := c.ends(e)
			lines = append(lines, LineState{i, e.Name, ends[0].Bus, ends[1].Bus, ends[0].Nodes, e.Open != nil, e.IsSwitch})
		}
	}
	return lines
}

// Switched returns a copy with some lines opened and others closed. A line goes
// by its name, with or without "line.", or by its buses in either order, as in
// "13-152", which means every line between the two. All parts keep their positions.
func (c *Circuit) Switched(toOpen, toClose []string) (*Circuit, error) {
	next, lines := *c, c.Lines()
	next.Buses, next.Nodes, next.Elements = slices.Clip(c.Buses), slices.Clip(c.Nodes), slices.Clone(c.Elements)
	named := map[int]bool{}
	for i, name := range slices.Concat(toOpen, toClose) {
		opens := i < len(toOpen)
		found, err := findLines(lines, name, opens)
		if err != nil {
			return nil, err
		}
		for _, line := range found {
			if named[line.Element] {
				return nil, fmt.Errorf("%s is named twice in one switching", line.Name)
			}
			if named[line.Element] = true; opens {
				next.open(&next.Elements[line.Element])
			} else {
				next.close(&next.Elements[line.Element])
			}
		}
	}
	return &next, nil
}

func findLines(lines []LineState, name string, opens bool) (found []LineState, err error) {
	for _, matches := range []func(LineState) bool{
		func(l LineState) bool { return strings.EqualFold(l.Name, name) },
		func(l LineState) bool {
			return strings.EqualFold(l.From+"-"+l.To, name) || strings.EqualFold(l.To+"-"+l.From, name)
		},
		func(l LineState) bool { return strings.EqualFold(l.Name, "line."+name) },
	} {
		if found = filtered(lines, matches); len(found) > 0 {
			break
		}
	}
	switch movable := filtered(found, func(l LineState) bool { return l.Open != opens }); {
	case len(movable) > 0:
		return movable, nil
	case len(found) > 0 && opens:
		return nil, fmt.Errorf("the line %s is already open", name)
	case len(found) > 0:
		return nil, fmt.Errorf("the line %s is already closed; %s", name, listOpen(lines))
	case opens:
		return nil, fmt.Errorf("there is no line %q: give a line's name, or its two buses as FROM-TO", name)
	}
	return nil, fmt.Errorf("there is no line %q; %s", name, listOpen(lines))
}

func filtered(lines []LineState, keep func(LineState) bool) (kept []LineState) {
	for _, line := range lines {
		if keep(line) {
			kept = append(kept, line)
		}
	}
	return kept
}

func listOpen(lines []LineState) string {
	const most = 8
	var names []string
	for _, line := range filtered(lines, func(l LineState) bool { return l.Open }) {
		names = append(names, fmt.Sprintf("%s-%s (%s)", line.From, line.To, line.Name))
	}
	switch {
	case len(names) == 0:
		return "the circuit has no open line"
	case len(names) > most:
		names = append(names[:most], fmt.Sprintf("and %d more", len(names)-most))
	}
	return "the open lines are " + strings.Join(names, ", ")
}

func (c *Circuit) open(e *Element) {
	e.Open, e.Couplings = &OpenLine{c.ends(e), e.Couplings}, nil
}

func (c *Circuit) close(e *Element) {
	e.Nodes = nil
	for _, end := range e.Open.Ends {
		bus := slices.IndexFunc(c.Buses, func(b Bus) bool { return b.Name == end.Bus })
		if bus < 0 {
			bus, c.Buses = len(c.Buses), append(c.Buses, Bus{Name: end.Bus})
		}
		for _, number := range end.Nodes {
			e.Nodes = append(e.Nodes, c.node(Node{bus, number}))
		}
	}
	e.Couplings, e.Open = e.Open.Couplings, nil
}

// node finds a node, or adds it.
func (c *Circuit) node(wanted Node) int {
	if wanted.Number == 0 {
		return Ground
	}
	if node := slices.Index(c.Nodes, wanted); node >= 0 {
		return node
	}
	c.Nodes = append(c.Nodes, wanted)
	return len(c.Nodes) - 1
}
