package algorithms

import "gonum.org/v1/gonum/floats"

// barrier is the state of [lbSGD].
type barrier struct {
	*surveyor
	directions [][]float64 // of the probes, as unit vectors
	gain       float64     // from the sum of slopes times directions to a gradient

	slack, curvature []float64
	direction        []float64 // D, without what the box stops
	along            []float64 // each function's slope along D, times ‖D‖
	shares           []float64 // D on each probe's direction
}

// retreat leaves the objective aside while a slack is negative. It goes down the sum of
// the squared distances to those limits, half as far again as their slopes suggest.
func (b *barrier) retreat(z Point) float64 {
	for j := range z.Y {
		slope := b.steepest[1+j] + b.slopeError(1+j)
		z.Y[j] = max(-b.slack[1+j], 0) * reciprocal(slope*slope)
	}
	b.combine(0, z.Y)
	var gained, bend float64
	for j, weight := range z.Y {
		if weight > 0 {
			slope := b.along[1+j] / b.gain
			gained, bend = gained+weight*slope, bend+weight*slope*slope/-b.slack[1+j]
		}
	}
	clear(z.Y)
	farthest := b.typicalWidth() / 2
	if b.unsteady() {
		farthest = b.radius
	}
	step := min(1.5*gained*reciprocal(bend), farthest*reciprocal(floats.Norm(b.direction, 2)))
	b.confine(z.X, step)
	if floats.Max(b.values[1:]) < 0 {
		// The point is still feasible, so leaving one limit must not break another.
		for j := 1; j < len(b.values); j++ {
			if b.along[j] < 0 {
				step = min(step, b.values[j]/(2*b.along[j]))
			}
		}
	}
	return step
}

// combine sets the direction to objective·G₀ + Σ yⱼ·Gⱼ.
func (b *barrier) combine(objective float64, y []float64) {
	clear(b.direction)
	for p, direction := range b.directions {
		slope := objective * b.slopes[0][p]
		for j, weight := range y {
			slope += weight * b.slopes[1+j][p]
		}
		floats.AddScaled(b.direction, b.gain*slope*b.clarity(p)*b.clarity(p), direction)
	}
	b.measureAlong()
}

// confine shortens the parts of the direction that would leave the box within the step.
func (b *barrier) confine(x []float64, step float64) {
	if step <= 0 {
		return
	}
	for i, slope := range b.direction {
		b.direction[i] = clamp(slope, (x[i]-b.problem.Upper[i])/step, (x[i]-b.problem.Lower[i])/step)
	}
	b.measureAlong()
}

func (b *barrier) measureAlong() {
	for p, direction := range b.directions {
		b.shares[p] = b.gain * floats.Dot(direction, b.direction)
	}
	for j, slopes := range b.slopes {
		b.along[j] = floats.Dot(slopes[:len(b.shares)], b.shares)
	}
}

// learnCurvature raises Mⱼ to what explains the miss of the last step's linear forecast. Else it decays.
func (b *barrier) learnCurvature(expected []float64, moved float64) {
	const decay = 0.9
	floats.Scale(decay, b.curvature)
	if moved <= b.radius {
		return
	}
	for j, value := range b.values {
		doubt := confidence * (2*b.spread[j] + moved*b.slopeError(j))
		b.curvature[j] = max(b.curvature[j], 2*(value-expected[j]-doubt)/(moved*moved))
	}
}

// newAim returns probes along random coordinates, or the authors' directions on the sphere.
func (b *barrier) newAim(x []float64, onSphere bool) aim {
	pool := indices(len(x))
	if onSphere {
		b.gain = float64(len(x)) / float64(len(b.directions))
	}
	return func(p int, probe []float64, radius float64) {
		direction := b.directions[p]
		if onSphere {
			b.normals(direction)
			floats.AddScaled(probe, radius/floats.Norm(direction, 2), direction)
			b.Project(probe)
		} else {
			other := p + b.rng.IntN(len(pool)-p)
			pool[p], pool[other] = pool[other], pool[p]
			probe[pool[p]] = b.probeValue(pool[p], probe[pool[p]], radius)
		}
		floats.SubTo(direction, probe, x)
		floats.Scale(reciprocal(floats.Norm(direction, 2)), direction)
	}
}
