package panels

import "github.com/zogrid/zogrid/lab/internal/draw"

func pointOf(x []float64) draw.Point { return draw.Point{X: x[0], Y: x[1]} }

func (p prober) arrowsFigure(o *outcome, runSeed uint64) draw.Figure {
	chart := landscapeChart("The probes, and the gradient that they give", o.Problem, false)
	chart.Draggable("x1", "x2")
	at := pointOf(p.at)
	tip := func(gradient []float64) draw.Point { return draw.Point{X: at.X + gradient[0], Y: at.Y + gradient[1]} }
	for other := range uint64(repeats) {
		if gradient, _, _ := p.estimate(1 + other); chart.Holds(tip(gradient)) {
			chart.Dot(tip(gradient), 3.5, draw.Vermilion+"55", "another draw")
		}
	}
	gradient, points, _ := p.estimate(runSeed)
	var spokes [][]draw.Point
	for _, x := range points {
		spokes = append(spokes, []draw.Point{at, pointOf(x)})
		chart.Dot(pointOf(x), 6, draw.Blue, "a query")
	}
	chart.Lines("probes", draw.Look{Colour: draw.Blue, Dashes: "2 4", Width: 2}, spokes...)
	chart.Arrow("true gradient", draw.Look{Colour: draw.Ink, Width: 3}, at, tip(p.truth()))
	chart.Arrow("estimate; dots are other draws", draw.Look{Colour: draw.Vermilion, Dashes: "9 4", Width: 3}, at, tip(gradient))
	chart.Ring(at, draw.Ink, "")
	return chart.Figure
}

func (p prober) errorFigure(typical float64) draw.Figure {
	x := draw.Axis{Label: "radius (kW)", Low: 1e-3, High: 10, Log: true}
	y := draw.Axis{Label: "typical error (%)", Low: 0.01, High: 1e4, Log: true}
	radii := []float64{0.001, 0.003, 0.01, 0.03, 0.1, 0.2, 0.35, 0.6, 1, 1.5, 2, 3, 5}
	if p.radius < x.Low || p.noise == 0 {
		x.Low, radii = 1e-15, []float64{1e-15, 1e-14, 1e-13, 1e-12, 1e-10, 1e-8, 1e-7, 1e-6, 1e-5, 1e-3, 0.1, 1, 5}
	}
	if p.noise == 0 {
		y.Low = 1e-7
	}
	y = y.Reaching(100 * typical)
	chart := draw.NewChart("Short probes hear noise, and long ones curvature", 3, landscapeHeight, x, y)
	curve := func(q prober) (points []draw.Point) {
		for _, q.radius = range radii {
			if point := (draw.Point{X: q.radius, Y: 100 * q.typicalError()}); chart.Holds(point) {
				points = append(points, point)
			}
		}
		return points
	}
	if quiet := p; p.noise > 0 {
		quiet.noise = 0
		chart.Lines("without noise", draw.Look{Colour: draw.Grey, Dashes: "5 4", Width: 1.8}, curve(quiet))
	}
	chart.Lines("at this noise", draw.Nth(0), curve(p))
	chart.Ring(draw.Point{X: p.radius, Y: 100 * typical}, draw.Vermilion, percent(typical))
	return chart.Figure
}
