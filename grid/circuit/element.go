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
