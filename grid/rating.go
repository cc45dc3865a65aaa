package grid

import (
	"fmt"
	"math"
	"slices"
)

// Rating is what a branch may carry at each end. An end with 0 has no limit.
type Rating struct {
	FromMVA, ToMVA float64
	// OfCurrent limits the current, to that which carries those powers at 1 p.u.
	// Otherwise the apparent power is limited, whatever the voltage.
	OfCurrent bool
}

// PowerRating limits the apparent power at both ends.
func PowerRating(mva float64) Rating { return Rating{FromMVA: mva, ToMVA: mva} }

// CurrentRating limits the current at both ends of a line with a line-to-line base voltage.
func CurrentRating(amperes, baseKV float64) Rating {
	mva := math.Sqrt(3) * baseKV * amperes / 1000
	return Rating{FromMVA: mva, ToMVA: mva, OfCurrent: true}
}

// IsStated reports whether either end has a limit.
func (r Rating) IsStated() bool { return r.FromMVA > 0 || r.ToMVA > 0 }

// Element is a line or a transformer as a user knows it.
type Element struct {
	// Name is the file's, or else made of the labels of its buses, such as "6-7".
	// Parallel branches without names are "6-7#1" and "6-7#2".
	Name string
	// Branches are positions in the network's Branches: one, or the windings of a transformer.
	Branches []int
}

// Elements groups the branches by name, in their order.
func (n *Network) Elements() (elements []Element) {
	labels := make(map[int]string, len(n.Buses))
	for _, bus := range n.Buses {
		labels[bus.ID] = bus.Label()
	}
	pair := func(b Branch) [2]int { return [2]int{min(b.From, b.To), max(b.From, b.To)} }
	parallel, seen, position := map[[2]int]int{}, map[[2]int]int{}, map[string]int{}
	for _, b := range n.Branches {
		parallel[pair(b)]++
	}
	for i, b := range n.Branches {
		name := b.Name
		if seen[pair(b)]++; name == "" {
			if name = labels[b.From] + "-" + labels[b.To]; parallel[pair(b)] > 1 {
				name += fmt.Sprintf("#%d", seen[pair(b)])
			}
		} else if at, known := position[name]; known {
			elements[at].Branches = append(elements[at].Branches, i)
			continue
		}
		position[b.Name], elements = len(elements), append(elements, Element{name, []int{i}})
	}
	return elements
}

// RatedElements lists the elements that have a rating, open or not. Loadings come in this order.
func (n *Network) RatedElements() []Element {
	isRated := func(b Branch) bool { return b.Rating.IsStated() }
	if !slices.ContainsFunc(n.Branches, isRated) {
		return nil
	}
	return slices.DeleteFunc(n.Elements(), func(e Element) bool {
		return !slices.ContainsFunc(e.Branches, func(i int) bool { return isRated(n.Branches[i]) })
	})
}
