package threephase

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/powerflow/threephase/internal/blocklu"
)

// Meter is one phase of a load: the voltage across its own terminals.
type Meter struct {
	Load, Bus int    // in the circuit's Loads and Buses
	Name      string // such as "671.1-2" or, to ground, "675.3"
}

// model is the network as its loads and sources see it, in changes from the
// nominal solution. It never changes, so solvers share it.
type model struct {
	options     Options
	net         *network // at the nominal solution
	hiddenTerms func() [][]blocklu.Term

	nominal           *blocklu.Matrix // the factors of the Jacobian
	plan              *blocklu.Plan
	nominalSlopes     []blocklu.Block
	branches          []branch // the loads' phases, then the generators'
	loads, generators []span
	meters            []Meter
	metered           []int32   // each meter's branch
	baseVolts         []float64 // of each load's branch; nil for its rating
	meterPerVolt      []float64
	sources           []source
	nominalW          float64 // what the sources supply

	untouched  *controls
	entries    []entry
	firstEntry map[*circuit.Coupling]int // of those that controls scale
	sensors    []sensor
}

// branch is a load's phase, with its nominal voltage and current.
type branch struct {
	port
	volts, amps    complex128
	perRatedSquare float64 // 1 over the square of its rated voltage
	laws           *laws
	energised      bool
}

// span finds a load's branches.
type span struct {
	first, end int32
	perKW      float64 // siemens per branch
	energised  bool
}

// source is one phase of a source, with its nominal voltage and the current that it gives.
type source struct {
	port
	volts, amps complex128
	coupled     []port
	siemens     []complex128 // to each of them
}

// newSolver takes the network's present solution as the nominal one, and keeps the network.
func newSolver(n *network, phases []phase, energised []bool, k *controls, options Options) *Solver {
	m := &model{net: n, options: options, nominalW: real(n.drawn(phases) + n.absorbed())}
	demands, shelf := make([]demand, len(phases)), lawsShelf{}
	n.stampElements()
	for i := range phases {
		p := &phases[i]
		b := branch{
			port: n.reduced(p.port), volts: p.across(n.voltage), perRatedSquare: p.perVolt * p.perVolt,
			laws: shelf.find(p.response.Active.Within, p.response.Reactive.Within), energised: energised[i],
		}
		demands[i].rated = p.rated
		b.amps = demands[i].admittance(&b, b.volts) * b.volts
		m.branches, m.nominalSlopes = append(m.branches, b), append(m.nominalSlopes, demands[i].slope(&b, b.volts))
		p.stamp(n.matrix, p.port, m.nominalSlopes[i])
	}
	m.addLoads(n.circuit, energised)
	m.addSources(n)
	n.matrix.Factor(nil)
	m.nominal = n.matrix.Tail(n.hidden)
	m.plan = m.nominal.NewPlan()
	m.hiddenTerms = sync.OnceValue(func() [][]blocklu.Term { return n.matrix.HiddenTerms(n.hidden) })
	if options.Controls {
		m.addControls(k)
	} else {
		k = &controls{circuit: n.circuit, settings: k.settings}
		m.untouched = k.clone()
	}
	return m.solver(demands, k)
}

func (m *model) setMeterScales() {
	m.meterPerVolt = make([]float64, len(m.metered))
	for meter, i := range m.metered {
		if m.meterPerVolt[meter] = math.Sqrt(m.branches[i].perRatedSquare); m.baseVolts != nil && m.baseVolts[i] > 0 {
			m.meterPerVolt[meter] = 1 / m.baseVolts[i]
		}
	}
}

// reduced renumbers a port for the matrix without the hidden unknowns.
func (n *network) reduced(p port) port {
	return port{p.from - int32(n.hidden), p.to - int32(n.hidden)}
}

func (m *model) addLoads(c *circuit.Circuit, energised []bool) {
	next := int32(0)
	for i := range c.Loads {
		load := &c.Loads[i]
		end := next + int32(len(load.Ports))
		m.loads = append(m.loads, span{next, end, siemensPerKW(load), slices.Contains(energised[next:end], true)})
		for _, p := range load.Ports {
			if energised[next] {
				m.meters, m.metered = append(m.meters, Meter{i, load.Bus, portName(c, p)}), append(m.metered, next)
			}
			next++
		}
	}
	for i := range c.Generators {
		end := next + int32(len(c.Generators[i].Ports))
		m.generators, next = append(m.generators, span{first: next, end: end, perKW: siemensPerKW(&c.Generators[i])}), end
	}
}

func portName(c *circuit.Circuit, p circuit.Port) string {
	if p.From == circuit.Ground || p.To == circuit.Ground {
		return c.NodeName(max(p.From, p.To))
	}
	return fmt.Sprintf("%s-%d", c.NodeName(p.From), c.Nodes[p.To].Number)
}

func (m *model) addSources(n *network) {
	for element := range n.circuit.Elements {
		e := &n.circuit.Elements[element]
		if e.Kind != circuit.Source {
			continue
		}
		next := len(m.sources)
		for _, coupling := range e.Couplings {
			var ports []port
			for _, p := range coupling.Ports {
				ports = append(ports, n.reduced(n.portOf(e, p)))
			}
			for i, p := range ports {
				m.sources = append(m.sources, source{port: p, coupled: ports, siemens: coupling.Siemens[i*len(ports) : (i+1)*len(ports)]})
			}
		}
		n.flows(element, func(p circuit.Port, _, amps complex128) {
			m.sources[next].volts, m.sources[next].amps = n.portOf(e, p).across(n.voltage), -amps
			next++
		})
	}
}

// extraAmps returns how much more current the source gives after a change of voltages.
func (s *source) extraAmps(change []complex128) (amps complex128) {
	for j, p := range s.coupled {
		amps -= s.siemens[j] * p.across(change)
	}
	return amps
}
