package algorithms

import (
	"cmp"
	"math"
)

// extremumSeeking is the controller of Chen, Poveda and Li. It takes one query a step, at
// x + r·w(t), where each wᵢ is a sine of its own frequency:
//
//	e = the high-passed Lagrangian
//	g = the low-passed 2·e·w/r, which is its slope
//	x ← P(x − η·g), in the box shrunk by r
//	y ← max(0, y + ηy·(the low-passed constraints))
//
// The low-pass of g is a mean over the dither's window, in which the sines cancel exactly.
var extremumSeeking = Method{
	Name:     "extremum-seeking",
	Summary:  "one query a step: dithers every variable with its own sine, and demodulates the slopes",
	Reads:    FieldSteps | FieldRadius | FieldDualCap | FieldAverage,
	Defaults: extremumDefaults,
	Run:      runExtremumSeeking,

	StepsOnLateReadings: true,
}

// washout is the share of a change that the first-order filter takes up in a step. What it
// has taken up is the low-passed value, and the rest the high-passed.
const washout = 0.5

func runExtremumSeeking(o *Oracle, z Point, s Settings) error {
	o.Stream()
	p, w, delay := newSaddle(o, s), newDither(len(z.X)), o.DelaySteps()
	applied, slow, gradient := o.newBatch(1), &o.newValues(1)[0], make([]float64, len(z.X))
	// A variable too narrow for the radius is dithered by less.
	shares, window := make([]float64, len(z.X)), make([]float64, w.window())
	for i, width := range p.widths {
		shares[i] = min(1, width/(4*s.Radius.At(0)))
	}
	t := -1
	return p.iterate(z, 1, func() (Point, error) {
		t++
		for i, share := range shares {
			amplitude := share * p.radius
			p.lower[i], p.upper[i] = o.problem.Lower[i]+amplitude, o.problem.Upper[i]-amplitude
			z.X[i] = clamp(z.X[i], p.lower[i], p.upper[i])
			applied.points[0][i] = z.X[i] + amplitude*w.at(i, t)
		}
		o.Project(applied.points[0]) // against rounding
		if err := applied.query(0, 1); err != nil {
			return Point{}, err
		}
		reading, taken := &applied.values[0], t-delay
		if taken <= 0 {
			slow.Objective = reading.Objective
			copy(slow.Constraints, reading.Constraints)
			return z, nil
		}

		// At these frequencies the high-pass has a gain near 1/(1 − washout/2).
		e := (1 - washout/2) * lagrangianChange(reading, slow, z.Y) / s.Radius.At(taken)
		slow.Objective += washout * (reading.Objective - slow.Objective)
		for j, value := range reading.Constraints {
			slow.Constraints[j] += washout * (value - slow.Constraints[j])
		}
		// The oldest product leaves the mean. A window ago, every sine had the opposite sign.
		oldest := &window[taken%len(window)]
		for i, share := range shares {
			if share > 0 {
				gradient[i] += 2 * (e + *oldest) * w.at(i, taken) / (share * float64(len(window)))
			}
		}
		*oldest = e
		p.move(z, z, Point{gradient, slow.Constraints})
		return z, nil
	})
}

// dither is one period of a sine, in 8n steps for n variables. Variable i reads it with the
// stride 2n + 2i + 1, so the periods lie between two and four steps, far from the drift.
// As the strides are odd, no sum or difference of two, which curvature makes, is a third.
type dither []float64

func newDither(variables int) dither {
	w := make(dither, 8*variables)
	for k := range w {
		w[k] = math.Sin(2 * math.Pi * float64(k) / float64(len(w)))
	}
	return w
}

// at has a phase that grows as i², or the sines would all peak together.
func (w dither) at(i, t int) float64 {
	return w[((len(w)/4+2*i+1)*(t%len(w))+4*i*i)%len(w)]
}

// window is the number of steps over which the sines are orthogonal.
func (w dither) window() int { return len(w) / 2 }

// extremumDefaults keeps both steps slow beside the lag of the slopes, which is half the window, and the delay.
func extremumDefaults(o *Oracle, s Settings) (Settings, error) {
	n, width := float64(len(o.problem.Lower)), o.typicalWidth()
	radius := steady(clamp(math.Sqrt(o.Noise()), 0.003*width, 0.04*width))
	if o.live() {
		radius = steady(0.6 * longProbe * width)
	}
	s.Radius = cmp.Or(s.Radius, radius)
	return derive(o, s, measureScales, func(sc scales) Settings {
		lag, linear := 2*n+1/washout+float64(o.DelaySteps()), sc.slope/width
		stiffness := sc.peakCurvature + 2*linear
		step, dualStep := reciprocal(lag*stiffness), reciprocal(lag*n*sc.jacobian*sc.jacobian/stiffness)
		if o.live() { // short steps average the drift out
			return Settings{Step: steady(step / 4), DualStep: steady(0.4 * dualStep), Balance: true}
		}
		return Settings{Step: falling(1.5*step, 20*lag, 0.5), DualStep: falling(1.5*dualStep, 20*lag, 0.5), Balance: true}
	})
}
