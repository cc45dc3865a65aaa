package threephase

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/zogrid/zogrid/grid/circuit"
)

// Solution is a solved circuit.
type Solution struct {
	Iterations int `json:"iterations"` // over all rounds of the controls
	// What the sources supply, the loads draw and the generators give.
	SourceMW     float64 `json:"source_mw"`
	SourceMVAr   float64 `json:"source_mvar"`
	LoadMW       float64 `json:"load_mw"`
	GenerationMW float64 `json:"generation_mw"`
	LossesMW     float64 `json:"losses_mw"`

	Nodes      []NodeVoltage    `json:"nodes"` // by bus, then by number
	Unbalance  []BusUnbalance   `json:"unbalance,omitempty"`
	Taps       []Tap            `json:"taps,omitempty"`
	Capacitors []CapacitorState `json:"capacitors,omitempty"`
	Loadings   []Loading        `json:"loadings,omitempty"`
	Warnings   []string         `json:"warnings,omitempty"`
}

// NodeVoltage is a node's voltage to ground. All its figures are 0 if no source reaches it.
type NodeVoltage struct {
	Bus     string  `json:"bus"`
	Node    int     `json:"node"`
	VmVolts float64 `json:"vm_volts"`
	VaDeg   float64 `json:"va_deg"`
	VmPU    float64 `json:"vm_pu"`
	BaseKV  float64 `json:"base_kv"` // line to line
}

// BusUnbalance is the negative-sequence voltage of a bus with three live phases,
// as a percentage of the positive-sequence one.
type BusUnbalance struct {
	Bus     string  `json:"bus"`
	Percent float64 `json:"percent"`
}

// Tap is where a regulator left its transformer.
type Tap struct {
	Regulator   string  `json:"regulator"`
	Transformer string  `json:"transformer"`
	Step        int     `json:"step"` // from the middle of the range
	RatioPU     float64 `json:"ratio_pu"`
}

// CapacitorState says which steps of a capacitor are in service.
type CapacitorState struct {
	Name  string `json:"name"`
	Steps []bool `json:"steps"`
}

// Loading is the largest phase current at the first terminal of a line or transformer, over its rating.
type Loading struct {
	Element   string  `json:"element"`
	Loading   float64 `json:"loading"`
	RatedAmps float64 `json:"rated_amps"`
	Stated    bool    `json:"stated"` // the rating is the case's own, and not a default of its format
}

// Solve finds the snapshot that OpenDSS finds: the controls act until they
// rest, and loads turn into impedances outside their voltage limits.
func Solve(c *circuit.Circuit) (*Solution, error) {
	shot, err := newSnapshot(c, false)
	if err == nil {
		err = shot.solve()
	}
	if err != nil {
		return nil, err
	}
	n, phases := shot.network, shot.phases
	loadPhases := countPhases(c.Loads)
	loads, generators, losses := n.drawn(phases[:loadPhases]), n.drawn(phases[loadPhases:]), n.absorbed()
	source := loads + generators + losses
	s := &Solution{
		Iterations: n.iterations, SourceMW: real(source) / 1e6, SourceMVAr: imag(source) / 1e6,
		LoadMW: real(loads) / 1e6, GenerationMW: (0 - real(generators)) / 1e6, LossesMW: real(losses) / 1e6,
		Warnings: n.warnings(),
	}
	s.addVoltages(n, shot.noLoad)
	for _, r := range shot.controls.regulators {
		s.Taps = append(s.Taps, Tap{r.Name, c.Elements[r.Transformer].Name, r.position(n.taps), n.taps[r.tap]})
	}
	for element := range c.Elements {
		switch e := &c.Elements[element]; {
		case e.Steps != nil:
			s.Capacitors = append(s.Capacitors, CapacitorState{e.Name, slices.Clone(n.stepsOf(c, element))})
		case e.RatedAmps > 0 && len(e.Couplings) > 0:
			s.Loadings = append(s.Loadings, Loading{e.Name, n.loading(element), e.RatedAmps, e.RatingStated})
		}
	}
	return s, nil
}

// drawn returns the volt-amperes that the phases take.
func (n *network) drawn(phases []phase) (power complex128) {
	for i := range phases {
		volts := phases[i].across(n.voltage)
		power += volts * conj(phases[i].current(volts))
	}
	return power
}

func (s *Solution) addVoltages(n *network, noLoad []complex128) {
	c := n.circuit
	byBus := make([][]int, len(c.Buses))
	for node, info := range c.Nodes {
		if info.Number > 0 {
			byBus[info.Bus] = append(byBus[info.Bus], node)
		}
	}
	for bus, nodes := range byBus {
		if len(nodes) == 0 {
			continue
		}
		name, baseKV := c.Buses[bus].Name, c.Buses[bus].BaseKV
		if baseKV == 0 {
			baseKV = nearestBase(c.BasesKV, magnitude(noLoad[n.at(nodes[0])])*math.Sqrt(3)/1000)
		}
		slices.SortFunc(nodes, func(a, b int) int { return cmp.Compare(c.Nodes[a].Number, c.Nodes[b].Number) })
		var phases []complex128
		for _, node := range nodes {
			volts := n.voltage[n.at(node)]
			row := NodeVoltage{name, c.Nodes[node].Number, magnitude(volts), cmplx.Phase(volts) * 180 / math.Pi, 0, baseKV}
			if baseKV > 0 {
				row.VmPU = row.VmVolts * math.Sqrt(3) / (1000 * baseKV)
			}
			if s.Nodes = append(s.Nodes, row); row.Node <= 3 && volts != 0 {
				phases = append(phases, volts)
			}
		}
		if len(phases) == 3 {
			a := cmplx.Rect(1, 2*math.Pi/3)
			forward, backward := magnitude(phases[0]+a*phases[1]+a*a*phases[2]), magnitude(phases[0]+a*a*phases[1]+a*phases[2])
			// The nodes of a bus may be numbered against the rotation.
			if larger := max(forward, backward); larger > 0 {
				s.Unbalance = append(s.Unbalance, BusUnbalance{name, 100 * min(forward, backward) / larger})
			}
		}
	}
}

func nearestBase(basesKV []float64, kV float64) float64 {
	if len(basesKV) == 0 || kV == 0 {
		return kV
	}
	return slices.MinFunc(basesKV, func(a, b float64) int { return cmp.Compare(math.Abs(1-kV/a), math.Abs(1-kV/b)) })
}

func (n *network) warnings() (warnings []string) {
	var dead []int
	for node, at := range n.position {
		switch {
		case n.circuit.Nodes[node].Number == 0:
		case at == n.ground:
			dead = append(dead, node)
		case slices.Contains(n.floating, int(at)):
			warnings = append(warnings, fmt.Sprintf(
				"node %s has no path to ground: around it, only voltages between nodes mean anything", n.circuit.NodeName(node)))
		}
	}
	if len(dead) > 0 {
		warnings = append(warnings, fmt.Sprintf("no source reaches %d of the nodes, first %s: they have no voltage", len(dead), n.circuit.NodeName(dead[0])))
	}
	return warnings
}
