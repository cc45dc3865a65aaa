package panels

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/internal/seed"
	"github.com/zogrid/zogrid/lab/internal/draw"
)

// repeats is how many draws of the noise and the direction make up a typical error.
const repeats = 24

func slopesChallenges() []Challenge {
	return []Challenge{
		{Task: "Bring the typical error of forward differences under 0.1%.", Hint: "One part of the error shrinks with the radius, and the other with the noise."},
		{Task: "With a noise of 0.2 or more, keep the typical error of forward differences under 12%.", Hint: "Look for the bottom of the V. A steeper place helps too."},
		{Task: "With no noise at all and a radius under 0.01, make the error of forward differences larger than 10%.", Hint: "The computer keeps about 16 digits of each value."},
	}
}

// prober estimates the gradient of the two users' cost.
type prober struct {
	problem       algorithms.Problem
	at            []float64
	kind          string
	radius, noise float64
}

// probes lists the points to query. A probe that would leave the box goes the other way, or for a central difference stops at its edge.
func (p prober) probes(runSeed uint64) [][]float64 {
	moved := func(direction []float64, length float64, turn bool) []float64 {
		x := floats.AddScaledTo(make([]float64, 2), p.at, length, direction)
		for i := range x {
			if turn && (x[i] > p.problem.Upper[i] || x[i] < p.problem.Lower[i]) {
				x[i] = p.at[i] - length*direction[i]
			}
			x[i] = min(max(x[i], p.problem.Lower[i]), p.problem.Upper[i])
		}
		return x
	}
	across, up := []float64{1, 0}, []float64{0, 1}
	switch p.kind {
	case "central":
		return [][]float64{moved(across, -p.radius, false), moved(across, p.radius, false), moved(up, -p.radius, false), moved(up, p.radius, false)}
	case "random":
		sin, cos := math.Sincos(2 * math.Pi * seed.Stream(runSeed, "direction").Float64())
		return [][]float64{p.at, moved([]float64{cos, sin}, p.radius, true)}
	}
	return [][]float64{p.at, moved(across, p.radius, true), moved(up, p.radius, true)}
}

// estimate also returns the points that it queried, and the costs that it heard, which are those of testbed eval.
func (p prober) estimate(runSeed uint64) (gradient []float64, points [][]float64, costs []float64) {
	points, gradient = p.probes(runSeed), make([]float64, 2)
	costs = make([]float64, len(points))
	for i, x := range points {
		costs[i] = p.problem.Structure.Evaluate(x, []float64{0}, []float64{0})
		seed.DisturbAt(x, runSeed, p.noise, costs[i:i+1])
	}
	// Each pair of points gives the slope along its own direction. One random direction stands for both axes.
	pairs, gain := [][2]int{{0, 1}, {0, 2}}, 1.0
	switch p.kind {
	case "central":
		pairs[1] = [2]int{2, 3}
	case "random":
		pairs, gain = pairs[:1], 2
	}
	for _, pair := range pairs {
		move := floats.SubTo(make([]float64, 2), points[pair[1]], points[pair[0]])
		if squared := floats.Dot(move, move); squared > 0 {
			floats.AddScaled(gradient, gain*(costs[pair[1]]-costs[pair[0]])/squared, move)
		}
	}
	return gradient, points, costs
}

func (p prober) truth() []float64 {
	s := p.problem.Structure
	return []float64{2*s.Quadratic[0]*p.at[0] + s.Linear[0], 2*s.Quadratic[1]*p.at[1] + s.Linear[1]}
}

func (p prober) errorOf(gradient []float64) float64 {
	return floats.Distance(gradient, p.truth(), 2) / floats.Norm(p.truth(), 2)
}

// typicalError is the root mean square over the first seeds.
func (p prober) typicalError() (rms float64) {
	for runSeed := range uint64(repeats) {
		gradient, _, _ := p.estimate(1 + runSeed)
		rms = math.Hypot(rms, p.errorOf(gradient)/math.Sqrt(repeats))
	}
	return rms
}

func showSlopes(c *call) error {
	words := flags{"-scenario", "two-user"}
	scenario, err := c.scenario(words)
	if err != nil {
		return err
	}
	p := prober{problem: scenario.Problem}
	radii := slices.Concat([]float64{1e-15, 1e-14, 1e-13, 1e-12, 1e-10, 1e-8, 1e-6, 1e-5, 1e-4, 1e-3}, decades(0.005, 5))
	p.radius = c.slider("radius", "Radius", "%g kW", radii, 3)
	p.noise = c.slider("noise", "Noise on each value", "%g", append([]float64{0}, decades(0.001, 2)...), 0.3)
	p.kind = c.choice("probes", "Probes", option{"forward", "forward, on each axis"}, option{"central", "central, on each axis"}, option{"random", "one random direction"})
	p.at = []float64{c.slider("x1", "Point: x₁ (or drag it)", "%g kW", evenly(0, 10, 0.1), 3), c.slider("x2", "Point: x₂", "%g kW", evenly(0, 10, 0.1), 2)}
	runSeed := uint64(c.timeline("seed", "Draw of the noise", repeats-1, 0) + 1)
	c.last().Text = fmt.Sprint(runSeed)

	gradient, points, costs := p.estimate(runSeed)
	typical := p.typicalError()
	c.showEval(words.unless(p.noise == 0, "-noise", plain(p.noise), "-seed", fmt.Sprint(runSeed)), points...)
	vector := func(v []float64) string { return fmt.Sprintf("(%s, %s)", figure(v[0]), figure(v[1])) }
	c.Facts = []Fact{
		{Label: "True gradient", Value: vector(p.truth())}, {Label: "Estimate", Value: vector(gradient), Note: fmt.Sprintf("from %d queries", len(points))},
		{Label: "Its error", Value: percent(p.errorOf(gradient))}, {Label: "Typical error", Value: percent(typical), Note: fmt.Sprintf("r.m.s. of %d draws", repeats)},
	}
	c.Table, c.rows = [][]string{{"Query at", "Cost heard"}}, [][]string{{"query", "x1", "x2", "cost"}}
	for i, x := range points {
		c.Table = append(c.Table, []string{fmt.Sprintf("(%.6g, %.6g)", x[0], x[1]), fmt.Sprintf("%.6f", costs[i])})
		c.record(fmt.Sprint(i+1), x[0], x[1], costs[i])
	}
	landscape, err := c.run(words.with("-alg", "none"))
	if err != nil {
		return err
	}
	c.Figures = []draw.Figure{p.arrowsFigure(landscape, runSeed), p.errorFigure(typical)}
	forward := p.kind == "forward"
	c.judge(forward && typical < 0.001, forward && p.noise >= 0.2 && typical < 0.12, forward && p.noise == 0 && p.radius < 0.01 && typical > 0.1)
	return nil
}
