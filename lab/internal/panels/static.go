package panels

import (
	"fmt"
	"math"
	"slices"

	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/lab/internal/draw"
	"github.com/zogrid/zogrid/scenarios"
)

const landscapeHeight = 440

// landscapeChart draws the cost of the two users, and perhaps their constraint and optimum.
func landscapeChart(title string, problem *experiment.Problem, constrained bool) *draw.Chart {
	l := problem.Landscape
	chart := twoUserChart(title, l)
	if constrained {
		// The users must shed this much between them.
		need := problem.Plant.NominalKW - problem.Plant.TargetKW
		chart.Area("#87909b22", draw.Point{}, draw.Point{X: need}, draw.Point{X: min(need, l.Upper[0]), Y: max(0, need-l.Upper[0])},
			draw.Point{X: max(0, need-l.Upper[1]), Y: need}, draw.Point{Y: need})
		chart.Contours("the target, missed in the shade", draw.Look{Colour: draw.Ink, Width: 1.2}, l.Constraint, 1e-9)
	}
	chart.Contours("equal cost", draw.Look{Colour: "#b9c4d0", Width: 1}, l.Objective, evenly(5, slices.Max(l.Objective), 5)...)
	return chart
}

func twoUserChart(title string, l *experiment.Landscape) *draw.Chart {
	return draw.NewChart(title, 3, landscapeHeight, draw.Axis{Label: "x₁: kW shed by user 1", Low: l.Lower[0], High: l.Upper[0]},
		draw.Axis{Label: "x₂: kW shed by user 2", Low: l.Lower[1], High: l.Upper[1]})
}

// pathsFigure draws each run's way on the two users' problem.
func pathsFigure(problem *experiment.Problem, runs []experiment.Run) draw.Figure {
	chart := landscapeChart("Where the methods go", problem, true)
	for i, run := range runs {
		var points []draw.Point
		for _, x := range run.Path {
			points = append(points, pointOf(x[:]))
		}
		look := lookOf(runs, i)
		if look.Width *= 0.7; points != nil {
			chart.Lines(run.Label, look, points)
			chart.Dot(points[0], 4, draw.Ink, "the start")
			chart.Dot(points[len(points)-1], 7, look.Colour, run.Label)
		}
	}
	chart.Ring(pointOf(problem.Reference.X), draw.Ink, "optimum")
	return chart.Figure
}

// traceFigure draws the runs' gaps, or their violations, up to some queries.
func traceFigure(problem *experiment.Problem, runs []experiment.Run, queries int, violations bool, height float64) *draw.Chart {
	title, y := "How far the cost is from the optimum", draw.Axis{Label: "gap (%)", Low: 1e-3, High: 1e3, Log: true}
	if violations {
		title, y = "How far a constraint is broken", draw.Axis{Label: "violation (0 is drawn at the bottom)", Low: 1e-6, High: 10, Log: true}
	}
	lines := make([][]draw.Point, len(runs))
	for i, run := range runs {
		for k, sample := range run.Trace {
			value := sample.Violation
			if !violations {
				value = 100 * problem.Reference.Gap(sample.Objective)
			}
			if y = y.Reaching(value); sample.Queries <= queries {
				// A method that stops early stays where it is.
				if lines[i] = append(lines[i], draw.Point{X: float64(sample.Queries), Y: value}); k == len(run.Trace)-1 {
					lines[i] = append(lines[i], draw.Point{X: float64(queries), Y: value})
				}
			}
		}
	}
	chart := draw.NewChart(title, 3, height, draw.Axis{Label: "queries", High: float64(problem.Budget)}, y)
	if !violations {
		chart.Band(y.Low, 100*scenarios.GapTolerance, "near enough")
	}
	for i, points := range lines {
		look := lookOf(runs, i)
		if chart.Lines(runs[i].Label, look, points); points != nil {
			chart.Dot(points[len(points)-1], 5, look.Colour, runs[i].Label)
		}
	}
	return chart
}

// lookOf makes the reader's own method stand out.
func lookOf(runs []experiment.Run, i int) draw.Look {
	if runs[i].Label == ownName {
		return draw.Look{Colour: draw.Ink, Width: 3.6}
	}
	return draw.Nth(i)
}

// reportStatic fills in the table and the data to save.
func (c *call) reportStatic(problem *experiment.Problem, runs []experiment.Run) {
	c.Table = [][]string{{"Method", "Solved at query", "Stays solved from", "Cost", "Gap", "Violation"}}
	c.rows = [][]string{{"method", "queries", "objective", "gap", "violation"}}
	for _, run := range runs {
		c.Table = append(c.Table, []string{
			run.Label, queriesOrNever(run.SolvedAt), queriesOrNever(run.StaysSolvedAt),
			known(run.Objective, cost), known(run.Gap, fineGap), known(run.Violation, fineViolation),
		})
		for _, sample := range run.Trace {
			c.record(run.Label, float64(sample.Queries), sample.Objective, problem.Reference.Gap(sample.Objective), sample.Violation)
		}
	}
}

func cost(value float64) string { return fmt.Sprintf("%.5g", value) }

// fineGap and fineViolation leave out digits that only rounding decides.
func fineGap(gap float64) string {
	if gap < 1e-5 {
		return "< 0.001%"
	}
	return percent(gap)
}

func fineViolation(violation float64) string { return figure(math.Round(1e6*violation) / 1e6) }

func staysSolvedBy(run experiment.Run, queries int) bool {
	return run.StaysSolvedAt != nil && *run.StaysSolvedAt <= queries
}

func needsOptimum(problem *experiment.Problem) error {
	if problem.Reference == nil {
		return fmt.Errorf("%s has no known optimum to measure a gap from", problem.Group)
	}
	return nil
}

// gridFeeder lays out the grid of a problem.
func gridFeeder(g *scenarios.Grid) *draw.Feeder {
	names := make([]string, len(g.BusIDs))
	for bus := range names {
		names[bus] = g.BusName(bus)
	}
	return draw.NewFeeder(names, g.Sources, g.Branches)
}
