package powerflow

import (
	"cmp"
	"slices"

	"github.com/zogrid/zogrid/internal/lanes"
)

// batchTree is a radial model laid out for package lanes, whose sweep is that of [feeder].
type batchTree struct {
	*model
	width int
	tree  *lanes.Tree
	nodes []int32 // the model's node for each of the tree's
	spare []complex128

	// loads has two rows for each bus, then two for the net load of each generating node.
	loads, results []float64
	generating     []int32
	// unmeasuredPU is what the kernel's total leaves out, but for the sources' own loads.
	unmeasuredPU float64
}

func newBatchTree(m *model, kernel *lanes.Kernel) batchTree {
	t := batchTree{model: m, width: kernel.Width, nodes: m.sweepOrder(), spare: make([]complex128, m.alive)}
	place, links := make([]int, m.alive), make([]lanes.Link, m.unknown)
	for i, node := range t.nodes {
		place[node] = i
	}
	for i, node := range t.nodes[:m.unknown] {
		bus := int(m.busOf[node])
		links[i] = lanes.Link{Parent: place[m.parent(node)], LoadRow: 2 * bus, ResultRow: 1 + bus}
		if generation := m.roles[node].generationPU; generation != 0 {
			links[i].LoadRow = 2 * (len(m.nodeOf) + len(t.generating))
			t.generating, t.unmeasuredPU = append(t.generating, node), t.unmeasuredPU+real(generation)
		}
	}
	t.loads, t.results = kernel.Rows(2*(len(m.nodeOf)+len(t.generating))), kernel.Rows(1+len(m.nodeOf))
	t.tree = kernel.NewTree(links, m.alive-m.unknown, t.loads, t.results)
	for node, l := range m.lines {
		s := t.tree.Section(place[node])
		s.Impedance, s.Conductance = 1/l.y, real(l.y)
	}
	for _, sh := range m.shunts {
		if int(sh.node) < m.unknown {
			t.tree.Section(place[sh.node]).ShuntConductance = real(sh.y)
		} else {
			t.unmeasuredPU += real(sh.y) * squared(m.start[sh.node])
		}
	}
	return t
}

func (m *model) parent(node int32) int32 { return max(m.lines[node].from, m.lines[node].to) }

// sweepOrder lists the living nodes, the deepest first and the sources last. Nodes of
// one depth do not wait for each other, so the processor overlaps them.
func (m *model) sweepOrder() []int32 {
	nodes, depth := make([]int32, m.alive), make([]int, m.alive)
	for node := int32(m.alive) - 1; node >= 0; node-- {
		if nodes[node] = node; int(node) < m.unknown {
			depth[node] = depth[m.parent(node)] + 1
		}
	}
	slices.SortStableFunc(nodes, func(a, b int32) int { return cmp.Compare(depth[b], depth[a]) })
	return nodes
}

func (t *batchTree) fromNodes(to, byNode []complex128) {
	for i, node := range t.nodes {
		to[i] = byNode[node]
	}
}

func (t *batchTree) load(row, lane int) complex128 {
	return complex(t.loads[row*t.width+lane], t.loads[(row+1)*t.width+lane])
}

func (t *batchTree) setLoad(row, lane int, load complex128) {
	t.loads[row*t.width+lane], t.loads[(row+1)*t.width+lane] = real(load), imag(load)
}

func (t *batchTree) subtractGeneration() {
	for i, node := range t.generating {
		for lane := range t.width {
			t.setLoad(2*(len(t.nodeOf)+i), lane, t.load(2*int(t.busOf[node]), lane)-t.roles[node].generationPU)
		}
	}
}

// measure writes the results: the kernel those of the sections, and the loop those of the other buses.
func (t *batchTree) measure() {
	t.tree.Measure()
	for node := t.unknown; node < len(t.busOf); node++ {
		bus, vmPU := int(t.busOf[node]), magnitude(t.start[node])
		for lane := range t.width {
			t.results[(1+bus)*t.width+lane] = vmPU
			if node < t.alive {
				t.results[lane] += real(t.load(2*bus, lane))
			}
		}
	}
	for lane := range t.width {
		t.results[lane] += t.unmeasuredPU
	}
}
