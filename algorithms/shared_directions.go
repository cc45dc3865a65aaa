package algorithms

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/internal/lanes"
)

// law is the distribution of a random direction.
type law bool

const (
	gaussian law = false
	sphere   law = true // uniform on the unit sphere
)

// perturbation says which variables a random direction moves.
type perturbation bool

const (
	primalOnly perturbation = false
	jointly    perturbation = true // x and y
)

// twoPoint estimates gradients from a probe in a random direction.
type twoPoint struct {
	*saddle
	law       law
	direction Point // its Y is empty for a method that perturbs x alone
	pair      batch // a base and its probe
}

func (p *saddle) newTwoPoint(law law, perturbed perturbation) *twoPoint {
	direction := p.newPoint()
	if perturbed == primalOnly {
		direction.Y = nil
	}
	return &twoPoint{p, law, direction, p.newBatch(2)}
}

// draw picks a direction v and places the probe a radius along it from x. Where
// the probe must be clipped to the box, the direction is clipped with it.
func (t *twoPoint) draw(v Point, probe, x []float64) {
	t.normals(v.X)
	t.normals(v.Y)
	if t.law == sphere {
		v.scaleFrom(1/math.Sqrt(floats.Dot(v.X, v.X)+floats.Dot(v.Y, v.Y)), v)
	}
	lanes.Descend(probe, x, v.X, t.problem.Lower, t.problem.Upper, -t.radius)
	floats.Scale(1/t.radius, floats.SubTo(v.X, probe, x))
}

// gain turns a change of value into the multiple of the direction that estimates the gradient.
func (t *twoPoint) gain() float64 {
	if t.law == sphere {
		return float64(len(t.direction.X)+len(t.direction.Y)) / t.radius
	}
	return 1 / t.radius
}

// queryBase queries x. Its values last until the next base is queried.
func (t *twoPoint) queryBase(x []float64) (*Values, error) {
	t.pair.points[0] = x
	return &t.pair.values[0], t.pair.query(0, 1)
}

// probeFrom draws a direction and queries its probe. Its values last until the next probe.
func (t *twoPoint) probeFrom(x []float64) (*Values, error) {
	t.draw(t.direction, t.pair.points[1], x)
	return &t.pair.values[1], t.pair.query(1, 2)
}

// estimateJointly perturbs x and y together, for two queries. The perturbed y
// is never queried, so it needs no clipping.
func (t *twoPoint) estimateJointly(gradient, at Point) error {
	t.pair.points[0] = at.X
	t.draw(t.direction, t.pair.points[1], at.X)
	if err := t.pair.query(0, 2); err != nil {
		return err
	}
	base, probe := &t.pair.values[0], &t.pair.values[1]
	change := lagrangianChange(probe, base, at.Y) + t.radius*floats.Dot(t.direction.Y, probe.Constraints)
	gradient.scaleFrom(t.gain()*change, t.direction)
	return nil
}

// fan probes from one base in many directions of x. No direction depends on an
// answer, so it draws and queries them ahead, in batches.
type fan struct {
	*twoPoint
	ahead           batch // the base, then probes
	directions      [][]float64
	undrawn         int
	taken, answered int // places in the batch
}

func (p *saddle) newFan(law law, probes int) *fan {
	size := min(1+probes, 32)
	return &fan{twoPoint: p.newTwoPoint(law, primalOnly), ahead: p.newBatch(size), directions: p.newBatch(size).points}
}

// open queries x, from which next will then give that many probes.
func (f *fan) open(x []float64, probes int) (base *Values, err error) {
	f.ahead.points[0], f.undrawn = x, probes
	return &f.ahead.values[0], f.refill(0)
}

func (f *fan) next() (direction []float64, probe *Values, err error) {
	if f.taken == f.answered {
		err = f.refill(1)
	}
	f.taken++
	return f.directions[f.taken], &f.ahead.values[f.taken], err
}

func (f *fan) refill(first int) error {
	f.taken, f.answered = 0, min(f.undrawn, len(f.directions)-1)
	f.undrawn -= f.answered
	for b := 1; b <= f.answered; b++ {
		f.draw(Point{X: f.directions[b]}, f.ahead.points[b], f.ahead.points[0])
	}
	return f.ahead.query(first, 1+f.answered)
}
