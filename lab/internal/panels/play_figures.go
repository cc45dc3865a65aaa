package panels

import (
	"fmt"
	"slices"

	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/lab/internal/draw"
)

// reveal shows the optimum, and how some methods do on the same problem.
func (g *game) reveal(c *call) error {
	const longerBudget = 3000
	o, err := c.compare(g.words.with("-alg", "zosqp,zoceg,nelder-mead", "-budget", fmt.Sprint(longerBudget)))
	if err != nil {
		return err
	}
	if err := needsOptimum(o.Problem); err != nil {
		return err
	}
	c.Figures = []draw.Figure{g.boardFigure(o.Problem), g.triesFigure(o.Problem)}
	c.Facts = []Fact{{Label: "Your best", Value: "–", Note: "no query kept the limits", Alarm: true}, {Label: "Optimum", Value: cost(o.Reference.Objective), Note: "at " + g.point(o.Reference.X)}}
	yours := []string{"you", "–", "–", "–"}
	if g.best != nil {
		// The tolerance of a constraint lets a point cost a little less than the optimum.
		gap := max(0, g.best.Objective/o.Reference.Objective-1)
		c.Facts[0] = Fact{Label: "Your best", Value: cost(g.best.Objective), Note: "at " + g.point(g.best.x)}
		c.Facts = append(c.Facts, Fact{Label: "Your gap", Value: fineGap(gap), Note: fmt.Sprintf("at query %d", len(g.tries))})
		yours = []string{"you", fineGap(gap), fineViolation(g.best.Violation()), "–"}
		c.judge(!g.solar && gap <= 0.01, !g.solar && gap <= 0.01 && len(g.tries) <= 6, g.solar && gap <= 0.25)
	}
	c.Table = [][]string{{"Who", fmt.Sprintf("Gap at query %d", len(g.tries)), "Violation then", "Solved at query"}, yours}
	for _, run := range o.runs {
		var then experiment.Sample
		for _, sample := range run.Trace {
			if sample.Queries <= len(g.tries) {
				then = sample
			}
		}
		c.Table = append(c.Table, []string{run.Label, fineGap(o.Reference.Gap(then.Objective)), fineViolation(then.Violation), queriesOrNever(run.SolvedAt)})
	}
	return nil
}

// mark draws a query as a disc if it kept the limits, and else as a ring.
func (t try) mark(chart *draw.Chart, at draw.Point) {
	if t.feasible {
		chart.Dot(at, 6, draw.Blue, "cost "+cost(t.Objective))
	} else {
		chart.Ring(at, draw.Vermilion, "")
	}
}

// boardFigure shows what the queries have found out. With the problem, it shows what was hidden too.
func (g *game) boardFigure(revealed *experiment.Problem) draw.Figure {
	if g.solar {
		grid := g.Plant.Grid
		state := draw.State{LowPU: grid.LowVmPU, HighPU: grid.HighVmPU}
		if len(g.tries) > 0 {
			state.VmPU = grid.BusVoltages(grid.Voltages(g.tries[len(g.tries)-1].Measurements))
		}
		chart := gridFeeder(grid).Profile("The voltages at your last query", 3, landscapeHeight, state)
		if len(g.tries) == 0 {
			chart.Banner("Query to see them")
		}
		return chart.Figure
	}
	var chart *draw.Chart
	if revealed == nil {
		chart = twoUserChart("In the dark: drag the cursor, and query", &experiment.Landscape{Upper: [2]float64(g.Problem.Upper)})
		chart.Draggable("x1", "x2")
		chart.Dot(pointOf(g.sliders), 14, draw.Green+"44", "")
		chart.Dot(pointOf(g.sliders), 3, draw.Green, "your next query")
	} else {
		chart = landscapeChart("With the lights on", revealed, true)
		chart.Ring(pointOf(revealed.Reference.X), draw.Ink, "")
		chart.Note(pointOf(revealed.Reference.X), "optimum", -1)
	}
	for i, t := range g.tries {
		t.mark(chart, pointOf(t.x))
		chart.Note(pointOf(t.x), fmt.Sprint(i+1), 1)
	}
	return chart.Figure
}

func (g *game) triesFigure(revealed *experiment.Problem) draw.Figure {
	var costs []float64
	for _, t := range g.tries {
		costs = append(costs, t.Objective)
	}
	if revealed != nil {
		costs = append(costs, revealed.Reference.Objective)
	}
	y := draw.Axis{Label: "cost", High: 1}
	if len(costs) > 0 && slices.Max(costs) > 0 {
		y = draw.Axis{Label: "cost"}.Covering(draw.RoundStep(slices.Max(costs)/8), 1.02*slices.Max(costs))
	}
	chart := draw.NewChart("Your queries; a ring broke a limit", 3, landscapeHeight, draw.Axis{Label: "query", High: float64(g.budget)}, y)
	if revealed != nil {
		chart.Lines("optimum", draw.Look{Colour: draw.Ink, Dashes: "6 4", Width: 1.5},
			[]draw.Point{{Y: revealed.Reference.Objective}, {X: float64(g.budget), Y: revealed.Reference.Objective}})
	}
	for i, t := range g.tries {
		t.mark(chart, draw.Point{X: float64(i + 1), Y: t.Objective})
	}
	return chart.Figure
}
