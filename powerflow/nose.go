package powerflow

import (
	"errors"
	"math"
	"slices"

	"github.com/zogrid/zogrid/grid"
)

// NosePoint is a solution with every load multiplied by Scale.
type NosePoint struct {
	Scale       float64 `json:"scale"`
	LowestVmPU  float64 `json:"lowest_vm_pu"`
	LowestBusID int     `json:"lowest_bus"`
}

// NoseCurve is the path of solutions as the loads grow.
type NoseCurve struct {
	// Points rise to the nose, then return along the unstable low-voltage half.
	Points []NosePoint `json:"points"`
	// Nose is the index of the point with the largest scale.
	Nose int `json:"nose"`
}

// TraceNose follows the solution through the largest load that the network can
// carry, by pseudo-arclength continuation. The reference buses supply all of the
// change, and reactive limits are ignored.
func TraceNose(net *grid.Network) (*NoseCurve, error) {
	const (
		longestArc, shortestArc = 0.02, 1e-6
		lowestVmPU, mostSteps   = 0.15, 5000
	)
	s, err := New(net, Options{})
	if err != nil {
		return nil, err
	}
	c := continuation{Solver: s, nominal: slices.Clone(s.load), slope: make([]complex128, s.unknown)}
	if err := c.begin(); err != nil {
		return nil, err
	}
	here, ok := c.tangent(nil)
	if !ok {
		return nil, errors.New("no voltage depends on the loads, so there is no nose curve")
	}
	curve := &NoseCurve{Points: []NosePoint{c.point()}, Nose: -1}
	for arc, steps := longestArc, 0; arc > shortestArc/4 && steps < mostSteps; steps++ {
		voltage, factor := slices.Clone(c.voltage), c.factor
		next, ok := c.follow(here, arc)
		turned := ok && curve.Nose < 0 && next.factor < 0
		if !ok || turned && arc > shortestArc {
			copy(c.voltage, voltage)
			c.setFactor(factor)
			arc /= 2
			continue
		}
		if turned {
			curve.Nose, arc = len(curve.Points), longestArc
		}
		here = next
		point := c.point()
		if curve.Nose >= 0 && !turned && (point.Scale < 0 || point.LowestVmPU < lowestVmPU || here.factor > 0) {
			break
		}
		if turned || arc > longestArc/16 { // the steps that close in on the nose would only crowd it
			curve.Points = append(curve.Points, point)
		}
		arc = min(longestArc, arc*1.2)
	}
	if curve.Nose < 0 {
		return nil, errors.New("the continuation did not reach a nose: the loads may raise the voltages")
	}
	return curve, nil
}

type continuation struct {
	*Solver
	nominal []complex128 // the loads at a factor of 1
	factor  float64
	slope   []complex128 // the step per unit of factor
}

// direction is a tangent to the curve whose largest voltage component is 1.
type direction struct {
	voltage []complex128
	factor  float64
}

// begin solves at the lightest load that has a solution. A transmission grid
// may have none without load, since its generators keep their output.
func (c *continuation) begin() (err error) {
	for _, factor := range []float64{0, 0.25, 0.5, 0.75, 0.9, 1} {
		c.setFactor(factor)
		if err = c.solveCold(); err == nil {
			return nil
		}
	}
	return err
}

func (c *continuation) setFactor(factor float64) {
	c.factor = factor
	for node, load := range c.nominal {
		c.load[node] = scale(load, factor)
	}
}

func (c *continuation) point() NosePoint {
	node := c.lowestNode()
	return NosePoint{c.factor, magnitude(c.voltage[node]), c.busID(node)}
}

// relinearise updates the mismatch, the Jacobian and the slope.
func (c *continuation) relinearise() bool {
	c.updateMismatch()
	if !c.factorJacobian() {
		return false
	}
	for node := range c.slope {
		c.slope[node] = -c.nominal[node]
	}
	c.atPresentVoltages(c.slope)
	c.dropRegulated(c.slope)
	c.lu.Solve(c.slope)
	return true
}

// tangent returns the direction that carries on from the previous voltage change.
func (c *continuation) tangent(previous []complex128) (direction, bool) {
	if !c.relinearise() {
		return direction{}, false
	}
	var largest float64
	for _, slope := range c.slope {
		largest = max(largest, magnitude(slope))
	}
	d := direction{make([]complex128, len(c.slope)), math.Copysign(1/largest, innerProduct(previous, c.slope))}
	for node, slope := range c.slope {
		d.voltage[node] = scale(slope, d.factor)
	}
	return d, largest > 0
}

// follow steps along the tangent, then corrects at right angles to it.
func (c *continuation) follow(along direction, arc float64) (direction, bool) {
	for node, change := range along.voltage {
		c.step[node] = scale(change, arc)
	}
	c.applyStep()
	c.setFactor(c.factor + arc*along.factor)
	for range 8 {
		if !c.relinearise() {
			break
		}
		c.lu.Solve(c.step)
		change := -innerProduct(along.voltage, c.step) / innerProduct(along.voltage, c.slope)
		for node, slope := range c.slope {
			c.step[node] += scale(slope, change)
		}
		c.setFactor(c.factor + change)
		if c.applyStep() < 1e-9 {
			return c.tangent(along.voltage)
		}
	}
	return direction{}, false
}

func innerProduct(a, b []complex128) (sum float64) {
	for i := range a {
		sum += real(timesConj(a[i], b[i]))
	}
	return sum
}
