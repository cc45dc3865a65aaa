package panels

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/lab/internal/draw"
)

func saddleChallenges() []Challenge {
	return []Challenge{
		{Task: "Make descent-ascent spiral inwards, so that it stays within 2 kW of the target over the last quarter of its run.", Hint: "The curvature of the cost damps the circling, if the step is short enough."},
		{Task: "Make the extra-gradient method stay solved from query 135 on.", Hint: "It can bear a much longer step, but not any."},
	}
}

// turn is where a run stood after some queries: the load shed in all, and the price.
type turn struct {
	queries int
	draw.Point
}

func showSaddle(c *call) error {
	const budget, moments = 1200, 200
	step := c.slider("step", "Step", "%g", evenly(0.02, 1, 0.02), 0.2)
	runSeed := c.whole("start", "Start", "seed %g", evenly(1, 20, 1), 3)
	queries := budget / moments * c.timeline("moment", "Show up to", moments, moments/2)
	c.last().Text = fmt.Sprintf("%d queries", queries)
	words := flags{"-scenario", "two-user"}
	o, err := c.compare(words.with("-alg", "zoceg,zocgda", "-step", plain(step), "-budget", fmt.Sprint(budget), "-seed", fmt.Sprint(runSeed)))
	if err != nil {
		return err
	}
	scenario, err := c.scenario(words)
	if err != nil {
		return err
	}
	c.reportStatic(o.Problem, o.runs)
	runs, paths := slices.Clone(o.runs), make([][]turn, len(o.runs))
	for i, run := range runs {
		if paths[i], err = c.retrace(scenario.Problem, run, budget); err != nil {
			return err
		}
	}
	runs[0].Label, runs[1].Label = "extra-gradient (zoceg)", "descent-ascent (zocgda)"
	chart := saddleChart(scenario.Problem.Structure, o.Problem)
	for i, path := range slices.Backward(paths) {
		var points []draw.Point
		for _, t := range path {
			if t.queries <= queries {
				points = append(points, t.Point)
			}
		}
		chart.Lines(runs[i].Label, draw.Nth(i), points)
		chart.Dot(points[0], 4, draw.Ink, "the start")
		chart.Dot(points[len(points)-1], 7, draw.Nth(i).Colour, runs[i].Label)
	}
	saddle := draw.Point{X: floats.Sum(o.Reference.X), Y: o.Reference.Y[0]}
	chart.Ring(saddle, draw.Ink, "saddle")
	gaps := traceFigure(o.Problem, runs, budget, false, landscapeHeight)
	gaps.Rule(float64(queries), "")
	c.Figures = []draw.Figure{chart.Figure, gaps.Figure}
	strays := func(t turn) bool { return math.Abs(t.X-saddle.X) > 2 }
	c.judge(!slices.ContainsFunc(paths[1][3*len(paths[1])/4:], strays), staysSolvedBy(runs[0], 135))
	return nil
}

// retrace repeats a run to watch its prices, which the record of a run does not keep.
func (c *call) retrace(problem algorithms.Problem, run experiment.Run, budget int) (path []turn, err error) {
	method, err := algorithms.Lookup(run.Algorithm)
	if err != nil {
		return nil, err
	}
	_, err = algorithms.Minimize(c.ctx, problem, method, algorithms.Run{
		Budget: budget, Seed: run.Seed, Settings: run.Settings,
		Observe: func(queries int, p algorithms.Point) error {
			path = append(path, turn{queries, draw.Point{X: floats.Sum(p.X), Y: p.Y[0]}})
			return nil
		},
	})
	return path, err
}

// saddleChart has contours of the Lagrangian, where the users share the load as they do at the optimum.
func saddleChart(s *algorithms.Structure, problem *experiment.Problem) *draw.Chart {
	const side = 41
	x, y := draw.Axis{Label: "kW shed by both users", High: 20}, draw.Axis{Label: "price y", High: 9}
	values := make([]float64, side*side)
	for cell := range values {
		shedKW, price := x.High*float64(cell%side)/(side-1), y.High*float64(cell/side)/(side-1)
		shares, missing := floats.ScaleTo(make([]float64, 2), shedKW/floats.Sum(problem.Reference.X), problem.Reference.X), []float64{0}
		values[cell] = s.Evaluate(shares, []float64{problem.Plant.NominalKW - shedKW}, missing)
		values[cell] += price*missing[0] - problem.Reference.Objective
	}
	chart := draw.NewChart("The users and the price, on the contours of L", 3, landscapeHeight, x, y)
	chart.Contours("", draw.Look{Colour: "#c5ced8", Width: 1}, values, -35, -24, -15, -8, -3, 0.01, 3, 8, 15, 24, 35, 48)
	return chart
}
