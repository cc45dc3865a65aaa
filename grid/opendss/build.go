package opendss

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/zogrid/zogrid/grid/circuit"
)

var sqrt3 = math.Sqrt(3)

// builder turns the objects of a finished script into a circuit.
type builder struct {
	*reader
	circuit  *circuit.Circuit
	buses    map[string]int
	nodes    map[circuit.Node]int
	elements map[string]int // by full name
	shapes   map[*object]*circuit.Shape
	// lastEarth is the earth model of the last line whose constants were computed.
	lastEarth earthModel
}

// stage orders the building: switches act first, and controls need what they control.
func stage(e element) int {
	switch e.(type) {
	case *switchControl:
		return 0
	case *regulator, *capacitorControl:
		return 2
	}
	return 1
}

func (r *reader) build() *circuit.Circuit {
	b := &builder{
		reader: r, circuit: &circuit.Circuit{Name: r.name, BasesKV: r.basesKV, Coordinates: r.coordinates},
		buses: map[string]int{}, nodes: map[circuit.Node]int{}, elements: map[string]int{}, shapes: map[*object]*circuit.Shape{}, lastEarth: deri,
	}
	master := r.at
	for now := range 3 {
		for _, o := range r.objects {
			if e, ok := o.settings.(element); ok && stage(e) == now && !e.wired().disabled && r.err == nil {
				r.at, r.subject = o.at, o.fullName()
				e.build(b, o.fullName())
			}
		}
	}
	for _, o := range r.byClass[classes["line"]] {
		if l := o.settings.(*line); l.disabled && r.err == nil {
			l.buildDisabled(b, o.fullName())
		}
	}
	r.at, r.subject = master, ""
	if b.circuit.SourceBus() < 0 {
		r.fail("the circuit has no source in service")
	}
	if r.solved && !r.options.NoControls && (r.editedAfterRun || r.controlMode == "off") && b.hasControls() {
		r.warn("Solve is skipped, so taps and capacitors start from the script's settings, not from where an earlier Solve would leave them")
	}
	return b.circuit
}

func (b *builder) hasControls() bool {
	return slices.ContainsFunc(b.objects, func(o *object) bool {
		e, ok := o.settings.(element)
		return ok && stage(e) == 2 && !e.wired().disabled
	})
}

func (b *builder) controlsAct() bool {
	if b.options.NoControls || b.controlMode == "off" {
		return false
	}
	if b.controlMode != "static" {
		b.fail("ControlMode=%s, set at %s, is not supported; use static, or turn the controls off", b.controlMode, b.controlModeAt)
	}
	return true
}

// end returns the bus and the node numbers of a terminal's conductors. Phases are
// on nodes 1, 2, 3 and the others on the ground, except as the bus's name lists them.
func (b *builder) end(w *wiring, terminal, conductors int) circuit.End {
	name, list, _ := strings.Cut(w.buses[terminal], ".")
	end := circuit.End{Bus: strings.TrimSpace(name), Nodes: make([]int, conductors)}
	if end.Bus == "" {
		b.fail("terminal %d has no bus", terminal+1)
	}
	for i := range conductors {
		if i < w.phases {
			end.Nodes[i] = i + 1
		}
		var field string
		if field, list, _ = strings.Cut(list, "."); field == "" {
			list = ""
		} else if listed, err := strconv.Atoi(strings.TrimSpace(field)); err == nil && listed >= 0 {
			end.Nodes[i] = listed
		} else {
			b.fail("the nodes of the bus %.60q must be whole numbers", w.buses[terminal])
		}
	}
	return end
}

// terminal returns the bus and the nodes of a terminal's conductors, and makes those that are new.
func (b *builder) terminal(w *wiring, terminal, conductors int) (bus int, nodes []int) {
	end := b.end(w, terminal, conductors)
	bus, known := b.buses[end.Bus]
	if !known {
		bus, b.buses[end.Bus] = len(b.buses), len(b.buses)
		b.circuit.Buses = append(b.circuit.Buses, circuit.Bus{Name: end.Bus, BaseKV: b.busBasesKV[end.Bus]})
	}
	for i, number := range end.Nodes {
		end.Nodes[i] = b.node(bus, number)
	}
	return bus, end.Nodes
}

func (b *builder) node(bus, number int) int {
	if number == 0 {
		return circuit.Ground
	}
	key := circuit.Node{Bus: bus, Number: number}
	node, known := b.nodes[key]
	if !known {
		node = len(b.circuit.Nodes)
		b.nodes[key], b.circuit.Nodes = node, append(b.circuit.Nodes, key)
	}
	return node
}

// add connects an element. A second terminal without a bus is grounded if the element may be a shunt.
func (b *builder) add(e circuit.Element, w *wiring, terminals int) {
	e.Phases = w.phases
	for terminal := range terminals {
		if terminal == 1 && w.buses[1] == "" && e.Kind != circuit.Line && e.Kind != circuit.Transformer {
			e.Nodes = append(e.Nodes, slices.Repeat([]int{circuit.Ground}, e.Conductors)...)
			continue
		}
		bus, nodes := b.terminal(w, terminal, e.Conductors)
		for i := range nodes {
			if w.opened[contact{terminal + 1, i + 1}] {
				nodes[i] = len(b.circuit.Nodes)
				b.circuit.Nodes = append(b.circuit.Nodes, circuit.Node{Bus: bus})
				e.Couplings = append(e.Couplings, leak(len(e.Nodes)+i))
			}
		}
		e.Nodes = append(e.Nodes, nodes...)
	}
	b.checkImpedances(&e)
	b.elements[e.Name] = len(b.circuit.Elements)
	b.circuit.Elements = append(b.circuit.Elements, e)
}

func (b *builder) checkImpedances(e *circuit.Element) {
	absurd := func(z complex128) bool { return !(real(z)*real(z)+imag(z)*imag(z) < 1e60) }
	for _, coupling := range e.Couplings {
		if slices.ContainsFunc(coupling.Siemens, absurd) || slices.ContainsFunc(coupling.Volts, absurd) {
			b.fail("its impedance is zero, or its ratings give none")
		}
	}
}

func single(from, to int, siemens complex128) circuit.Coupling {
	return circuit.Coupling{Ports: []circuit.Port{{From: from, To: to}}, Siemens: []complex128{siemens}}
}

// leak gives a voltage to a conductor that a switch may leave loose.
func leak(conductor int) circuit.Coupling { return single(conductor, circuit.Ground, 1e-12) }

// through returns the ports from each conductor of the first terminal to the same of the second.
func through(conductors int) (ports []circuit.Port) {
	for i := range conductors {
		ports = append(ports, circuit.Port{From: i, To: conductors + i})
	}
	return ports
}

// ring returns the ports of a delta.
func ring(phases, conductors int) (ports []circuit.Port) {
	for i := range phases {
		ports = append(ports, circuit.Port{From: i, To: (i + 1) % conductors})
	}
	return ports
}

// deltaConductors counts a delta's conductors: one or two phases leave it open.
func deltaConductors(phases int) int {
	if phases < 3 {
		return phases + 1
	}
	return phases
}

// phaseVolts returns the voltage across one phase of a device that is rated at kV.
func phaseVolts(kV float64, phases int, delta bool) float64 {
	if !delta && (phases == 2 || phases == 3) {
		return 1000 * kV / sqrt3
	}
	return 1000 * kV
}
