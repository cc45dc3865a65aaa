package blocklu

import (
	"slices"

	"github.com/zogrid/zogrid/internal/lanes"
)

// Plan is a solve as one list of products, for the vector kernels. It acts on 2·(Size+1) numbers: the
// right-hand side, which it uses up, and then the unknowns, which it adds to. Each half ends with the ground.
type Plan struct {
	Pairs []lanes.Pair
	// The positions in Pairs of each edge's product on the way forward and back, and of each pivot's.
	forward, backward, pivots []int32
}

// NewPlan serves every matrix on the same pattern.
func (m *Matrix) NewPlan() *Plan {
	size, edges := int32(m.Size()), len(m.edges)
	pairs := make([]lanes.Pair, 0, 2*edges+int(size))
	for _, e := range m.edges {
		pairs = append(pairs, lanes.Pair{To: e.second, From: e.first})
	}
	for k := range size {
		pairs = append(pairs, lanes.Pair{To: size + 1 + k, From: k})
	}
	for _, e := range slices.Backward(m.edges) {
		pairs = append(pairs, lanes.Pair{To: size + 1 + e.first, From: size + 1 + e.second})
	}
	places := interleave(pairs, 2*int(size+1))
	p := &Plan{make([]lanes.Pair, len(pairs)), places[:edges], places[edges+int(size):], places[edges:][:size]}
	for i, place := range places {
		p.Pairs[place] = pairs[i]
	}
	slices.Reverse(p.backward)
	return p
}

// interleave returns a place for each product, such that neighbours seldom wait for each other's
// results. Those that change one number keep their order, so the rounding stays the same.
func interleave(pairs []lanes.Pair, numbers int) []int32 {
	ready, places, starts := make([]int32, numbers), make([]int32, len(pairs)), make([]int32, len(pairs)+2)
	for i, p := range pairs {
		ready[p.To] = max(ready[p.To], ready[p.From]) + 1
		places[i] = ready[p.To] - 1
		starts[ready[p.To]]++
	}
	for round := range starts[1:] {
		starts[round+1] += starts[round]
	}
	for i, round := range places {
		places[i] = starts[round]
		starts[round]++
	}
	return places
}

// Fill gives products that follow the plan the factors of a matrix.
func (p *Plan) Fill(products *lanes.Products, m *Matrix) {
	for e := range m.edges {
		*products.Times(int(p.forward[e])), *products.Times(int(p.backward[e])) = m.lower[e].InLanes(), m.upper[e].InLanes()
	}
	for k, d := range m.diagonal {
		*products.Times(int(p.pivots[k])) = lanes.Block{-d.A, -d.D, -d.B, -d.C}
	}
}

// InLanes returns the block as the kernels hold it.
func (m *Block) InLanes() lanes.Block { return lanes.Block{m.A, m.D, m.B, m.C} }

// Substitution solves for one right-hand side after another.
type Substitution struct {
	*lanes.Products
	Right, Unknowns []complex128
}

// NewSubstitution returns one that is still to be filled.
func (p *Plan) NewSubstitution() *Substitution {
	half := len(p.pivots) + 1
	numbers := make([]complex128, 2*half)
	return &Substitution{lanes.Chosen().NewProducts(p.Pairs, numbers), numbers[:half:half], numbers[half:]}
}

// Transposed returns a substitution for the transpose of whatever this one is filled with.
func (s *Substitution) Transposed() *Substitution {
	half := len(s.Right)
	numbers := make([]complex128, 2*half)
	return &Substitution{lanes.Chosen().Transposed(s.Products, numbers), numbers[half:], numbers[:half:half]}
}
