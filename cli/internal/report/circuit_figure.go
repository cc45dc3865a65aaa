package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/zogrid/zogrid/cli/internal/report/chart"
	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/powerflow/threephase"
)

// phasePoint is a node on the voltage profile.
type phasePoint struct {
	threephase.NodeVoltage
	phase int // of the feeder, from 1
}

// PhaseFigure draws each phase's voltage along the feeder, outwards from the source.
func PhaseFigure(c *circuit.Circuit, s *threephase.Solution) *Figure {
	f := newFigure("phases", "Phase voltages of "+c.Name, chart.Axis{Label: "Branches from the source", Scale: chart.Whole}, chart.Axis{Label: "Voltage to ground (p.u.)"})
	points := map[string][]phasePoint{}
	for _, node := range s.Nodes {
		if isLivePhase(node) {
			points[node.Bus] = append(points[node.Bus], phasePoint{node, node.Node})
		}
	}
	var dots [3][]point
	outwards(c, func(bus, parent, depth int) {
		here := points[c.Buses[bus].Name]
		for i := range here {
			p := &here[i]
			at := point{X: float64(depth), Y: p.VmPU}
			if feed, ok := feedOf(*p, len(here), points[c.Buses[parent].Name]); ok && depth > 0 {
				p.phase = feed.phase
				f.Add(chart.Series{Look: chart.Look{Colour: nthLook(p.phase - 1).Colour, Width: 0.7}, Points: []point{{X: at.X - 1, Y: feed.VmPU}, at}})
			}
			dots[p.phase-1] = append(dots[p.phase-1], at)
		}
	})
	for phase, points := range dots {
		if look := nthLook(phase); len(points) > 0 {
			look.Width = 0
			f.Add(chart.Series{Label: fmt.Sprintf("phase %d", phase+1), Look: look})
			look.Radius = min(max(13/math.Cbrt(float64(len(s.Nodes))), 0.8), 2.4)
			f.Add(chart.Series{Form: chart.Dots, Look: look, Points: points})
		}
	}
	return f
}

// feedOf returns the node one branch upstream that feeds p. Behind a single-phase
// transformer the nodes are numbered afresh, so there the angle tells.
func feedOf(p phasePoint, phases int, upstream []phasePoint) (feed phasePoint, ok bool) {
	if len(upstream) == 0 {
		return feed, false
	}
	same := slices.IndexFunc(upstream, func(u phasePoint) bool { return u.Node == p.Node })
	if same >= 0 && (phases == 3 || upstream[same].BaseKV == p.BaseKV) {
		return upstream[same], true
	}
	apart := func(u phasePoint) float64 { return math.Abs(math.Remainder(u.VaDeg-p.VaDeg, 180)) }
	return slices.MinFunc(upstream, func(a, b phasePoint) int { return cmp.Compare(apart(a), apart(b)) }), phases < 3
}

// outwards visits the buses that are connected to the source, nearest first. The source is its own parent.
func outwards(c *circuit.Circuit, visit func(bus, parent, depth int)) {
	neighbours := make([][]int, len(c.Buses))
	for _, b := range c.Branches() {
		neighbours[b.From], neighbours[b.To] = append(neighbours[b.From], b.To), append(neighbours[b.To], b.From)
	}
	source := c.SourceBus()
	depth, queue := map[int]int{source: 0}, []int{source}
	visit(source, source, 0)
	for ; len(queue) > 0; queue = queue[1:] {
		parent := queue[0]
		for _, bus := range neighbours[parent] {
			if _, seen := depth[bus]; !seen {
				depth[bus], queue = depth[parent]+1, append(queue, bus)
				visit(bus, parent, depth[bus])
			}
		}
	}
}
