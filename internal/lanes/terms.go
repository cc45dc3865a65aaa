package lanes

// Input turns a variable x into the value Base + Gain·min(x, Most) of a row, at the
// cost Quadratic·x² + Linear·x.
type Input struct {
	Base, Gain, Most  float64
	Quadratic, Linear float64
	Row               int
}

// Penalty costs Weight times the squared distance of a row from [Low, High].
type Penalty struct {
	Low, High, Weight float64
	Row               int
}

// Output is the value Gain·(row - Base).
type Output struct {
	Base, Gain float64
	Row        int
}

func (t *Input) row() *int   { return &t.Row }
func (t *Penalty) row() *int { return &t.Row }
func (t *Output) row() *int  { return &t.Row }

// bound is a list of terms tied to their rows: each Row has become an offset.
type bound[Term any] struct {
	kernel *Kernel
	terms  []Term
	rows   []float64

	padded [MostLanes][]float64
	spare  []float64 // the point of a lane that has none
}

func bind[Term any, Pointer interface {
	*Term
	row() *int
}](k *Kernel, terms []Term, rows []float64) bound[Term] {
	b := bound[Term]{kernel: k, terms: append([]Term(nil), terms...), rows: rows, spare: make([]float64, len(terms))}
	for i := range b.terms {
		row := Pointer(&b.terms[i]).row()
		*row = int(k.offset(*row, len(rows)/k.Width))
	}
	return b
}

// pad returns the routines for the points, and for each lane of those a point with a value for every term.
func (b *bound[Term]) pad(points [][]float64) (*routines, [][]float64) {
	serving, width := b.kernel.serving(len(points))
	padded := b.padded[:width]
	for lane, point := range points {
		padded[lane] = point[:len(b.terms):len(point)]
	}
	for lane := len(points); lane < len(padded); lane++ {
		padded[lane] = b.spare
	}
	return serving, padded
}

// Inputs carries points into rows.
type Inputs struct{ bound[Input] }

// NewInputs takes one term for each variable.
func (k *Kernel) NewInputs(terms []Input, rows []float64) *Inputs {
	return &Inputs{bind(k, terms, rows)}
}

// Gather puts each point into its lane, and writes the points' costs. Further lanes then mean nothing.
func (in *Inputs) Gather(points [][]float64, costs *Floats) {
	serving, padded := in.pad(points)
	serving.gather(in.terms, padded, in.rows, costs)
}

// Penalties prices rows.
type Penalties struct{ bound[Penalty] }

// NewPenalties ties the terms to the rows.
func (k *Kernel) NewPenalties(terms []Penalty, rows []float64) *Penalties {
	return &Penalties{bind(k, terms, rows)}
}

// AddTo adds each lane's penalties to its cost.
func (p *Penalties) AddTo(costs *Floats) { p.kernel.penalise(p.terms, p.rows, costs) }

// Outputs carries rows out into points.
type Outputs struct{ bound[Output] }

// NewOutputs takes one term for each value of a point.
func (k *Kernel) NewOutputs(terms []Output, rows []float64) *Outputs {
	return &Outputs{bind(k, terms, rows)}
}

// Scatter writes each lane's values into its point. It passes over a point that is empty.
func (out *Outputs) Scatter(points [][]float64) {
	var wanted [MostLanes][]float64
	some := false
	for lane, point := range points {
		if wanted[lane] = out.spare; len(point) > 0 {
			wanted[lane], some = point, true
		}
	}
	if some {
		serving, padded := out.pad(wanted[:len(points)])
		serving.scatter(out.terms, padded, out.rows)
	}
}
