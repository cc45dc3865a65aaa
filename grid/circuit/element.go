package circuit

// Kind says what an [Element] is.
type Kind int

// The kinds of element.
const (
	Source Kind = iota
	Line
	Transformer
	Capacitor
	Reactor
)

// Port is a pair of points, either of which may be [Ground]. Its voltage is
// From's less To's, and its current flows in at From and out at To.
type Port struct{ From, To int }

// Element is a linear device.
type Element struct {
	Name string // with its class, as in "line.650632"
	Kind Kind
	// Nodes has the node of each conductor, terminal by terminal.
	Nodes []int
	// Each terminal has Conductors conductors, of which the first Phases are phases.
	Phases, Conductors int
	Couplings          []Coupling
	Taps               []float64 // of a transformer's windings, p.u.
	Steps              []bool    // which steps of a capacitor are in service

	// RatedAmps is the normal rating of a line's or transformer's phases at its first
	// terminal, or 0 for none. Unless RatingStated, it is only the format's default.
	RatedAmps    float64
	RatingStated bool

	IsSwitch bool      // the file calls this line a switch
	Open     *OpenLine // nil unless this is a line that is open, on any conductor
	// SourcePU is a source's own voltage, as a share of its nominal one.
	SourcePU float64
}

// removed reports a line that is out of service. It has no couplings.
func (e *Element) removed() bool { return e.Open != nil && len(e.Couplings) == 0 }

// RatedElements lists the lines and transformers whose rating the case states, open lines too.
func (c *Circuit) RatedElements() (elements []int) {
	for i := range c.Elements {
		if c.Elements[i].RatingStated {
			elements = append(elements, i)
		}
	}
	return elements
}

// Ends names the buses of an element's first two terminals. A terminal that is all on the ground has none.
func (c *Circuit) Ends(element int) (from, to string) {
	ends := c.ends(&c.Elements[element])
	return ends[0].Bus, ends[1].Bus
}

func (c *Circuit) ends(e *Element) (ends [2]End) {
	if e.Open != nil {
		return e.Open.Ends
	}
	for i, node := range e.Nodes[:min(len(e.Nodes), 2*e.Conductors)] {
		end, number := &ends[i/e.Conductors], 0
		if node != Ground {
			end.Bus, number = c.Buses[c.Nodes[node].Bus].Name, c.Nodes[node].Number
		}
		end.Nodes = append(end.Nodes, number)
	}
	return ends
}

// Coupling ties the currents of some ports to their voltages:
// I = Siemens·(V − Volts). Working from voltage differences keeps the current of
// a switch exact, and a floating winding floating.
type Coupling struct {
	Ports   []Port       // between positions in the element's Nodes
	Siemens []complex128 // a square matrix, by rows
	Volts   []complex128 // a source's own voltages, or nil
	// Coils says that port k is a coil of winding k, so that entry (i, j) of
	// Siemens is still to be divided by the taps of windings i and j.
	Coils bool
	// Step is the capacitor step, from 1, that switches this coupling; 0 for none.
	Step int
}
