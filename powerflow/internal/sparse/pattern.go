package sparse

import (
	"cmp"
	"container/heap"
	"maps"
	"slices"
)

// Pattern is an elimination order and the positions of the blocks, fill included.
type Pattern struct {
	// Position gives each node's place in the elimination order.
	Position []int32

	slots []slot  // below the diagonal, by column and then by row
	start []int32 // column k owns slots[start[k]:start[k+1]]
}

type slot struct{ row, column int32 }

// Analyse orders the nodes of a graph by minimum degree. An edge may end at a
// fixed node, numbered from nodes up, which is not part of the matrix. A tree that
// hangs from a fixed node is ordered leaves first, and gets no fill.
func Analyse(nodes int, edges [][2]int32) *Pattern {
	order, later := minimumDegree(nodes, edges)

	// Any order that keeps children before parents has the same fill. Going by
	// height puts independent work side by side, for the processor to overlap.
	height := make([]int32, nodes)
	for _, node := range order {
		for _, ancestor := range later[node] {
			height[ancestor] = max(height[ancestor], height[node]+1)
		}
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(height[a], height[b]) })

	p := &Pattern{Position: make([]int32, nodes), start: make([]int32, 1, nodes+1)}
	for k, node := range order {
		p.Position[node] = int32(k)
	}
	for k, node := range order {
		for _, neighbour := range later[node] {
			p.slots = append(p.slots, slot{p.Position[neighbour], int32(k)})
		}
		slices.SortFunc(p.slots[p.start[k]:], func(a, b slot) int { return cmp.Compare(a.row, b.row) })
		p.start = append(p.start, int32(len(p.slots)))
	}
	return p
}

// Slot returns the index of the pair that joins two positions of an edge.
func (p *Pattern) Slot(i, j int32) int32 {
	row, column := max(i, j), min(i, j)
	offset, _ := slices.BinarySearchFunc(p.slots[p.start[column]:p.start[column+1]], row,
		func(s slot, row int32) int { return cmp.Compare(s.row, row) })
	return p.start[column] + int32(offset)
}

// minimumDegree returns the elimination order and, for each node, the
// neighbours it still has when its turn comes.
func minimumDegree(nodes int, edges [][2]int32) (order []int32, later [][]int32) {
	neighbours := make([]map[int32]struct{}, nodes)
	for i := range neighbours {
		neighbours[i] = map[int32]struct{}{}
	}
	anchored := make([]int, nodes)
	for _, edge := range edges {
		switch a, b := min(edge[0], edge[1]), max(edge[0], edge[1]); {
		case int(b) < nodes:
			neighbours[a][b], neighbours[b][a] = struct{}{}, struct{}{}
		case int(a) < nodes:
			anchored[a] = 1
		}
	}
	degree := func(node int32) int { return len(neighbours[node]) + anchored[node] }
	var queue candidates
	arrivals := 0
	offer := func(node int32) {
		heap.Push(&queue, candidate{node, degree(node), arrivals})
		arrivals++
	}
	for node := range int32(nodes) {
		offer(node)
	}
	later = make([][]int32, nodes)
	for len(order) < nodes {
		next := heap.Pop(&queue).(candidate)
		if neighbours[next.node] == nil || degree(next.node) != next.degree {
			continue // an outdated offer
		}
		clique := slices.Sorted(maps.Keys(neighbours[next.node]))
		order, later[next.node], neighbours[next.node] = append(order, next.node), clique, nil
		for _, a := range clique {
			delete(neighbours[a], next.node)
			for _, b := range clique {
				if a != b {
					neighbours[a][b] = struct{}{}
				}
			}
			offer(a)
		}
	}
	return order, later
}

type candidate struct {
	node            int32
	degree, arrival int
}

// candidates is a heap. Ties go to the earliest arrival, which keeps the
// elimination tree shallow.
type candidates []candidate

func (c candidates) Len() int      { return len(c) }
func (c candidates) Swap(i, j int) { c[i], c[j] = c[j], c[i] }
func (c candidates) Less(i, j int) bool {
	if c[i].degree != c[j].degree {
		return c[i].degree < c[j].degree
	}
	return c[i].arrival < c[j].arrival
}
func (c *candidates) Push(item any) { *c = append(*c, item.(candidate)) }
func (c *candidates) Pop() any {
	last := (*c)[len(*c)-1]
	*c = (*c)[:len(*c)-1]
	return last
}
