package lanes

// stateRows is the rows of a node: its voltage and its current J, each as a real
// and an imaginary part.
const stateRows = 4

// Block is a real 2x2 matrix that acts on the parts of a complex number. It holds the
// diagonal, then the upper right and the lower left.
type Block [4]float64

// Section is a node of a feeder and the line that feeds it, linearised.
type Section struct {
	Slope     complex128 // the load's current changes by Slope·conj(ΔV)
	Through   Block      // carries a J from the lower end of the line to the upper
	Carry     Block      // carries a voltage from the upper end to the lower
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

	start    []complex128 // until the first sweep
	routines *routines
	// A voltage's real part is lane·perLane into its node's rows, and the imaginary part toImaginary further.
	perLane, toImaginary int
}

// NewTree returns a tree that reads the rows of loads and writes those of results.
func (k *Kernel) NewTree(links []Link, sources int, loads, results []float64) *Tree {
	nodes := len(links) + sources
	t := &Tree{kernel: k, sections: make([]Section, len(links)), state: k.Rows(stateRows * nodes), loads: loads, results: results}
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

// Start gives the first count lanes these voltages, one for each node. It keeps them
// until the next Sweep, which must have all those lanes active. Other lanes then mean nothing.
func (t *Tree) Start(voltages []complex128, count int) {
	k := t.kernel
	t.start = voltages[: len(t.state)/(stateRows*k.Width) : len(voltages)]
	t.perLane, t.toImaginary = 1, k.Width
	if t.routines, count = k.serving(count); t.routines == &k.pair {
		t.perLane, t.toImaginary = 2, 1
	}
	for lane := range count {
		t.setVoltages(lane, len(t.sections), t.start)
	}
}

// Sweep takes one step in the active lanes, and writes the square of each lane's
// largest change of voltage. It passes over a change that is NaN.
func (t *Tree) Sweep(active *Mask, squaredSteps *Floats) {
	sweep := t.routines.sweep
	if t.start != nil {
		sweep = t.routines.first
	}
	sweep(t.sections, t.state, t.loads, t.start, active, squaredSteps)
	t.start = nil
}

// Measure writes each section's magnitude, and into the first row of the results
// the sum of their active loads and losses.
func (t *Tree) Measure() { t.routines.measure(t.sections, t.state, t.loads, t.results) }

// Voltages copies out the voltages of one lane.
func (t *Tree) Voltages(lane int, voltages []complex128) {
	im := t.state[lane*t.perLane+t.toImaginary:]
	re, stride, at := t.state[lane*t.perLane:][:len(im)], uint(stateRows*t.kernel.Width), uint(0)
	for i := 0; i < len(voltages) && at < uint(len(im)); i++ {
		voltages[i], at = complex(re[at], im[at]), at+stride
	}
}

// SetVoltages replaces the voltages of one lane.
func (t *Tree) SetVoltages(lane int, voltages []complex128) { t.setVoltages(lane, 0, voltages) }

func (t *Tree) setVoltages(lane, firstNode int, voltages []complex128) {
	for i := firstNode; i < len(voltages); i++ {
		at := stateRows*t.kernel.Width*i + lane*t.perLane
		t.state[at], t.state[at+t.toImaginary] = real(voltages[i]), imag(voltages[i])
	}
}
