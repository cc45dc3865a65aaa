package lanes

// A shunt's rows of state. The first four are changes of its voltage, each as two parts.
const (
	usedRow   = 0 // that its current was last drawn at
	freshRow  = 2 // that the network then gave
	otherRow  = 4 // further terms of its active and its reactive admittance
	shuntRows = 6
)

// PowerRows is the rows of a shunt's powers: the active and the reactive load, and then injection.
const PowerRows = 4

// Shunt is a load between two nodes of an unbalanced network, in changes from a nominal solution.
type Shunt struct {
	Volts, Amps complex128 // the nominal ones
	Slope       Block      // the part of its current that the network's matrix foresees
	PerSquare   float64    // 1 over the square of its rated voltage
	// At v p.u., a load of 1 has the conductance Active[0] + Active[1]/v + Active[2]/v², and the
	// susceptance that Reactive gives. An injection of 1 has the conductance -Injected/v².
	Active, Reactive [3]float64
	Injected         float64
	PerVolt          float64 // of its result

	drawFrom, drawTo, readFrom, readTo, power, result uint32 // offsets
}

// Tie says where a shunt finds its data.
type Tie struct {
	Currents, Voltages Pair // of its two nodes, among the network's numbers
	PowerRow           int  // the first of its PowerRows
	ResultRow          int  // of its voltage's magnitude
}

// Shunts holds the voltages of a network's loads in every lane.
type Shunts struct {
	kernel                          *Kernel
	list                            []Shunt
	state, network, powers, results []float64
}

// NewShunts takes the rows of a network's complex numbers, as for [Kernel.NewLaneProducts].
func (k *Kernel) NewShunts(ties []Tie, network, powers, results []float64) *Shunts {
	s := &Shunts{k, make([]Shunt, len(ties)), k.Rows(shuntRows * len(ties)), network, powers, results}
	for i, tie := range ties {
		s.list[i] = Shunt{
			drawFrom: k.complexOffset(int(tie.Currents.From), network), drawTo: k.complexOffset(int(tie.Currents.To), network),
			readFrom: k.complexOffset(int(tie.Voltages.From), network), readTo: k.complexOffset(int(tie.Voltages.To), network),
			power: k.offset(tie.PowerRow, len(powers)/k.Width-PowerRows+1), result: k.offset(tie.ResultRow, len(results)/k.Width),
		}
	}
	return s
}

// Shunt returns a shunt, for the caller to fill in.
func (s *Shunts) Shunt(i int) *Shunt { return &s.list[i] }

// Start gives every lane these changes of voltage, one for each shunt.
func (s *Shunts) Start(changes []complex128) {
	s.kernel.spread(changes[:len(s.list):len(changes)], s.state)
}

// Change returns the change of voltage at which a shunt will next draw its current.
func (s *Shunts) Change(i, lane int) complex128 {
	at := (shuntRows*i+freshRow)*s.kernel.Width + lane
	return complex(s.state[at], s.state[at+s.kernel.Width])
}

// SetOther sets what is added to the conductance and the susceptance of a load of 1.
func (s *Shunts) SetOther(i, lane int, active, reactive float64) {
	at := (shuntRows*i+otherRow)*s.kernel.Width + lane
	s.state[at], s.state[at+s.kernel.Width] = active, reactive
}

// Draw takes from the nodes the currents that the slopes do not foresee. A lane
// that is not active draws at the same voltages as the last time, and so repeats its step.
func (s *Shunts) Draw(active *Mask) { s.kernel.draw(s.list, s.state, s.network, s.powers, active) }

// Read takes the new voltages from the nodes and writes the results. It also writes the square
// of each lane's largest step in p.u., and passes over a step that is NaN.
func (s *Shunts) Read(squaredSteps *Floats) {
	s.kernel.read(s.list, s.state, s.network, s.results, squaredSteps)
}
