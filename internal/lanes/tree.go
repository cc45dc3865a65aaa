package lanes

// stateRows is the rows of a node: its voltage and its current J, each as a real
// and an imaginary part.
const stateRows = 4

// Section is a node of a feeder and the line that feeds it, linearised. A block is
// a real 2x2 matrix by rows, which acts on a complex number as on a pair.
type Section struct {
	Slope     complex128 // the load's current changes by Slope·conj(ΔV)
	Through   [4]float64 // carries a J from the lower end of the line to the upper
	Carry     [4]float64 // carries a voltage from the upper end to the lower
	Impedance complex128

	Conductance, ShuntConductance float64

	parent, load, result uint32 // offsets
}

// Link says where a section finds its data.
type Link struct {
	Parent    int // a later section, or beyond them a source
	LoadRow   int // of its active load; the reactive load is in the next
	ResultRow int // of its voltage's magnitude
}

// Tree holds a feeder's voltages in every lane. Its nodes are the sections, then the sources.
type Tree struct {
	kernel   *Kernel
	sections []Section

	state, loads, results []float64
}

// NewTree returns a tree that reads the rows of loads and writes those of results.
func (k *Kernel) NewTree(links []Link, sources int, loads, results []float64) *Tree {
	nodes := len(links) + sources
	t := &Tree{k, make([]Section, len(links)), k.Rows(stateRows * nodes), loads, results[:len(results):len(results)]}
	k.offset(0, len(results)/k.Width)
	for i, link := range links {
		s := &t.sections[i]
		s.parent = k.offset(stateRows*link.Parent, stateRows*nodes)
		s.load = k.offset(link.LoadRow, len(loads)/k.Width-1)
		s.result = k.offset(link.ResultRow, len(results)/k.Width)
	}
	return t
}

// Section returns a section, for the caller to fill in.
func (t *Tree) Section(i int) *Section { return &t.sections[i] }

// Start gives every lane these voltages, one for each node.
func (t *Tree) Start(voltages []complex128) {
	t.kernel.start(t.state, voltages[:len(t.state)/(stateRows*t.kernel.Width)])
}

// Sweep takes one step in the active lanes, and writes the square of each lane's
// largest change of voltage. It passes over a change that is NaN.
func (t *Tree) Sweep(active *Mask, squaredSteps *Floats) {
	t.kernel.sweep(t.sections, t.state, t.loads, active, squaredSteps)
}

// Measure writes each section's magnitude, and into the first row of the results
// the sum of their active loads and losses.
func (t *Tree) Measure() { t.kernel.measure(t.sections, t.state, t.loads, t.results) }

// Voltages copies out the voltages of one lane.
func (t *Tree) Voltages(lane int, voltages []complex128) {
	width, state := t.kernel.Width, t.state
	for i := range voltages {
		at := stateRows*width*i + lane
		voltages[i] = complex(state[at], state[at+width])
	}
}

// SetVoltages replaces the voltages of one lane.
func (t *Tree) SetVoltages(lane int, voltages []complex128) {
	width := t.kernel.Width
	for i, v := range voltages {
		at := stateRows*width*i + lane
		t.state[at], t.state[at+width] = real(v), imag(v)
	}
}
