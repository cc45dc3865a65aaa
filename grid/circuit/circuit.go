// Package circuit is the model of an unbalanced network, conductor by
// conductor, in volts, siemens and kilowatts.
package circuit

import (
	"fmt"
	"slices"
)

// Ground stands for the earth wherever a node or a conductor is expected.
const Ground = -1

// Circuit is an unbalanced network. Its parts refer to each other by position
// in these slices. Solvers never change it.
type Circuit struct {
	Name     string
	Buses    []Bus
	Nodes    []Node
	Elements []Element
	Loads    []Load
	// Generators, solar systems and storage, as loads: KW is negative when they supply.
	Generators        []Load
	SolarSystems      []SolarSystem
	VoltageHolders    []VoltageHolder
	Regulators        []Regulator
	CapacitorControls []CapacitorControl
	// BasesKV are the line-to-line voltages from which a bus without a base takes
	// the nearest to its voltage at no load. With none, it takes that voltage.
	BasesKV []float64
	// Coordinates place the buses on a map, by name. Any or all may be missing.
	Coordinates map[string]Point
	// Files are the paths of all that was read, the master file first.
	Files []string
}

// Bus is a named group of nodes.
type Bus struct {
	Name   string
	BaseKV float64 // line to line; 0 leaves it to [Circuit.BasesKV]
}

// Point is a place on a map, in the file's own unit. Y points north.
type Point struct{ X, Y float64 }

// Node is a point with one voltage to ground.
type Node struct {
	Bus int
	// Number is 1, 2 or 3 for the phases and usually 4 for a neutral. It is 0 for
	// the loose end of an opened conductor, which is not reported.
	Number int
}

// NodeName returns a name such as "650.1".
func (c *Circuit) NodeName(node int) string {
	return fmt.Sprintf("%s.%d", c.Buses[c.Nodes[node].Bus].Name, c.Nodes[node].Number)
}

// Branch joins two buses on a map.
type Branch struct{ From, To int }

// Branches lists, once each, the pairs of buses that a closed element joins.
func (c *Circuit) Branches() []Branch {
	var branches []Branch
	seen := map[Branch]bool{}
	for i := range c.Elements {
		if c.Elements[i].removed() {
			continue
		}
		from := -1
		for _, node := range c.Elements[i].Nodes {
			if node == Ground || c.Nodes[node].Number == 0 {
				continue
			}
			to := c.Nodes[node].Bus
			if from < 0 {
				from = to
			}
			if key := (Branch{min(from, to), max(from, to)}); from != to && !seen[key] {
				seen[key] = true
				branches = append(branches, Branch{from, to})
			}
		}
	}
	return branches
}

// SourceBus returns the bus of the first source, or -1 if there is none.
func (c *Circuit) SourceBus() int {
	for i := range c.Elements {
		if e := &c.Elements[i]; e.Kind == Source && e.Nodes[0] != Ground {
			return c.Nodes[e.Nodes[0]].Bus
		}
	}
	return -1
}

// Scaled returns a copy with every load multiplied by factor.
func (c *Circuit) Scaled(factor float64) *Circuit {
	scaled := *c
	scaled.Loads = slices.Clone(c.Loads)
	for i := range scaled.Loads {
		scaled.Loads[i].KW *= factor
		scaled.Loads[i].KVAr *= factor
	}
	return &scaled
}
