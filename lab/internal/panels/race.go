package panels

import (
	"fmt"

	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/lab/internal/draw"
)

func raceChallenges() []Challenge {
	return []Challenge{{
		Task: "Beat the tuner: let ZOBCEG solve the feeder in fewer queries than it needs with the tuned step and block.",
		Hint: "Try a slightly longer step, or a larger block with a shorter one. On one seed, some of it is luck.",
	}}
}

func showRace(c *call) error {
	const budget, moments = 10000, 100
	factor := c.slider("pace", "Step of all three", "%g × tuned", []float64{0.1, 0.2, 0.3, 0.5, 0.7, 0.8, 0.9, 1, 1.1, 1.2, 1.3, 1.5, 1.75, 2, 3, 5}, 1)
	block := c.whole("block", "Block of ZOBCEG", "%g", []float64{1, 2, 3, 4, 5, 7, 10, 15, 20, 30, 50, 80, 120, 168}, 5)
	queries := budget / moments * c.timeline("lap", "Show up to", moments, moments)
	c.last().Text = fmt.Sprintf("%d queries", queries)

	words := flags{"-case", "141", "-budget", fmt.Sprint(budget)}
	var runs []experiment.Run
	var problem *experiment.Problem
	toBeat := budget
	for _, method := range []string{"zobceg", "zoceg", "zoeg"} {
		tuned, err := c.run(words.with("-alg", method))
		if err != nil {
			return err
		}
		s := tuned.runs[0].Settings
		if solvedAt := tuned.runs[0].SolvedAt; method == "zobceg" && solvedAt != nil {
			toBeat = *solvedAt
		}
		o, err := c.compare(words.with("-alg", method).
			unless(factor == 1 && (s.Block == 0 || s.Block == block), "-step", s.Step.Times(factor).String(), "-dual-step", s.DualStep.Times(factor).String()).
			unless(s.Block == 0 || s.Block == block, "-block", fmt.Sprint(block)))
		if err != nil {
			return err
		}
		runs, problem = append(runs, o.runs...), o.Problem
	}
	c.reportStatic(problem, runs)
	const height = 300
	c.Figures = []draw.Figure{traceFigure(problem, runs, queries, false, height).Figure, shedFigure(problem, runs[0], queries, height)}
	c.judge(runs[0].SolvedAt != nil && *runs[0].SolvedAt < toBeat)
	return nil
}

// shedFigure sets what a run sheds at each bus, after some queries, beside the optimum.
func shedFigure(problem *experiment.Problem, run experiment.Run, queries int, height float64) draw.Figure {
	g := problem.Grid()
	optimum, shed := make([]float64, len(g.BusIDs)), make([]float64, len(g.BusIDs))
	for i, bus := range g.LoadBuses[:g.ActiveLoads] {
		optimum[bus] += problem.Reference.X[i] * problem.Plant.KWPerUnit
	}
	for _, frame := range run.Frames {
		if frame.Queries <= queries {
			shed = frame.CurtailedKW
		}
	}
	chart := draw.NewChart("Which loads "+run.Label+" sheds", 3, height, draw.Axis{Label: "bus", High: float64(len(shed) + 1)},
		draw.Axis{Label: "shed (kW); dots are the optimum"}.Covering(100, optimum...).Covering(100, shed...))
	var bars [][]draw.Point
	for bus, kW := range shed {
		if kW > 0 {
			bars = append(bars, []draw.Point{{X: float64(bus + 1)}, {X: float64(bus + 1), Y: kW}})
		}
	}
	chart.Lines("", draw.Nth(0), bars...)
	for bus, kW := range optimum {
		if kW > 0 {
			chart.Dot(draw.Point{X: float64(bus + 1), Y: kW}, 4, draw.Ink, "Bus "+g.BusName(bus)+": "+figure(kW)+" kW")
		}
	}
	return chart.Figure
}
