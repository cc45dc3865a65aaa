package algorithms

import (
	"math"

	"gonum.org/v1/gonum/floats"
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
	probe     []float64
}

func (p *saddle) newTwoPoint(law law, perturbed perturbation) *twoPoint {
	direction := p.newPoint()
	if perturbed == primalOnly {
		direction.Y = nil
	}
	return &twoPoint{p, law, direction, make([]float64, len(p.lower))}
}

// draw picks a direction and places the probe a radius along it from x. Where
// the probe must be clipped to the box, the direction is clipped with it.
func (t *twoPoint) draw(x []float64) {
	v := t.direction
	for i := range v.X {
		v.X[i] = t.rng.NormFloat64()
	}
	for j := range v.Y {
		v.Y[j] = t.rng.NormFloat64()
	}
	if t.law == sphere {
		v.scaleFrom(1/math.Sqrt(floats.Dot(v.X, v.X)+floats.Dot(v.Y, v.Y)), v)
	}
	n, radius, perRadius := len(x), t.radius, 1/t.radius
	lower, upper, probe, direction := t.problem.Lower[:n], t.problem.Upper[:n], t.probe[:n], v.X[:n]
	for i, value := range x {
		probe[i] = min(max(value+radius*direction[i], lower[i]), upper[i])
		direction[i] = (probe[i] - value) * perRadius
	}
}

// gain turns a change of value into the multiple of the direction that estimates the gradient.
func (t *twoPoint) gain() float64 {
	if t.law == sphere {
		return float64(len(t.direction.X)+len(t.direction.Y)) / t.radius
	}
	return 1 / t.radius
}

// probeFrom draws a direction and queries its probe.
func (t *twoPoint) probeFrom(x []float64) (Values, error) {
	t.draw(x)
	return t.queryOne(t.probe)
}

// estimateJointly perturbs x and y together, for two queries. The perturbed y
// is never queried, so it needs no clipping.
func (t *twoPoint) estimateJointly(gradient, at Point) error {
	t.draw(at.X)
	values, err := t.Query(at.X, t.probe)
	if err != nil {
		return err
	}
	base, probe := values[0], values[1]
	change := lagrangianChange(probe, base, at.Y) + t.radius*floats.Dot(t.direction.Y, probe.Constraints)
	gradient.scaleFrom(t.gain()*change, t.direction)
	return nil
}
