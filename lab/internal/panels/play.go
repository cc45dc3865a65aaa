package panels

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/internal/parse"
	"github.com/zogrid/zogrid/lab/internal/draw"
	"github.com/zogrid/zogrid/scenarios"
)

func playChallenges() []Challenge {
	return []Challenge{
		{Task: "Two users: end within 1% of the optimum.", Hint: "First find where the target is just met. Then trade one user against the other."},
		{Task: "Two users: end within 1% of the optimum in 6 queries or fewer.", Hint: "The violation says exactly how much is missing, and three costs along a line fix a parabola."},
		{Task: "Solar plants: keep every limit, and end within 25% of the optimum.", Hint: "Absorbing reactive power, with its slider below 0, lowers the voltage and is cheap at first. Share it out."},
	}
}

// game is a problem that the reader solves by hand. All of it is in the state, so a link can hand it on.
type game struct {
	*scenarios.Scenario
	solar   bool
	words   flags
	budget  int
	sliders []float64 // in kW
	tries   []try
	best    *try // the cheapest within the limits
}

type try struct {
	x []float64
	algorithms.Values
	feasible bool
}

var inWords = strings.NewReplacer("p shed by", "Shed by", "curtailment at", "Curtail at", "q at", "Reactive at")

func showPlay(c *call) error {
	g := game{solar: c.choice("puzzle", "Puzzle", option{"users", "Two users shed load"}, option{"solar", "Three solar plants"}) == "solar"}
	round := c.whole("round", "Round", "%g", evenly(1, 12, 1), 1)
	shedKW := []float64{13, 7, 11, 5, 14.5, 9, 12, 6, 15, 8, 4, 14}[round-1]
	g.words, g.budget = flags{"-scenario", "two-user", "-curtail", plain(shedKW)}, 12
	if g.solar {
		g.words, g.budget = flags{"-case", "cigre-mv", "-scenario", "solar", "-instance-seed", fmt.Sprint(round + 1)}, 30
	}
	var err error
	if g.Scenario, err = c.scenario(g.words); err != nil {
		return err
	}
	setup, fresh := c.Controls, []string{"tries", "done"}
	c.Controls = nil
	var now []string
	for i, low := range g.Problem.Lower {
		low, high := low*g.Plant.KWPerUnit, g.Problem.Upper[i]*g.Plant.KWPerUnit
		format, key := "%g kW", fmt.Sprint("x", i+1)
		if low < 0 {
			format = "%g kVAr"
		}
		value := c.slider(key, inWords.Replace(g.Problem.Names.Variables[i]), format, evenly(low, high, draw.RoundStep((high-low)/200)), 0)
		g.sliders, now, fresh = append(g.sliders, value), append(now, plain(value)), append(fresh, key)
	}
	playErr := g.replay(c.ctx, c.State["tries"])
	over := len(g.tries) >= g.budget || c.State["done"] != "" && len(g.tries) > 0
	var query, finish map[string]string
	if !over {
		query = map[string]string{"tries": strings.TrimPrefix(c.State["tries"]+"~"+strings.Join(now, "_"), "~")}
		if len(g.tries) > 0 {
			finish = map[string]string{"done": "1"}
		}
	}
	c.button("query", fmt.Sprintf("Query (%d left)", g.budget-len(g.tries)), query)
	c.button("finish", "Finish, and reveal", finish)
	c.button("again", "Start again", map[string]string{"tries": "", "done": ""})
	setup[0].Clears, setup[1].Clears = fresh, fresh
	if c.Controls = append(c.Controls, setup...); playErr != nil {
		return playErr
	}
	g.report(c)
	if !over {
		c.Figures = []draw.Figure{g.boardFigure(nil), g.triesFigure(nil)}
		return nil
	}
	return g.reveal(c)
}

// replay makes the queries of a link, such as "1_2~3_4", whose figures are in kW.
func (g *game) replay(ctx context.Context, tries string) error {
	box, release, err := g.NewBlackBox(ctx)
	if err != nil {
		return err
	}
	defer release()
	for text := range strings.FieldsFuncSeq(tries, func(c rune) bool { return c == '~' }) {
		var x []float64
		for word := range strings.SplitSeq(text, "_") {
			kW, err := parse.Finite(word)
			if err != nil {
				return fmt.Errorf("the link has a query %.40q: %w", text, err)
			}
			x = append(x, tidy(kW/g.Plant.KWPerUnit))
		}
		if len(g.tries) == g.budget {
			return fmt.Errorf("the link has more than the budget of %d queries", g.budget)
		}
		if err := g.Problem.CheckPoint(x); err != nil {
			return fmt.Errorf("the link has a query %.40q: %w", text, err)
		}
		values := []algorithms.Values{{Constraints: make([]float64, g.Problem.Constraints), Measurements: make([]float64, g.Problem.Structure.Measurements)}}
		if err := box.Evaluate([][]float64{x}, values); err != nil {
			return err
		}
		t := try{x, values[0], g.Feasible(values[0])}
		if g.tries = append(g.tries, t); t.feasible && (g.best == nil || t.Objective < g.best.Objective) {
			g.best = &t
		}
	}
	return nil
}

func (g *game) point(x []float64) string {
	var figures []string
	for _, value := range x {
		figures = append(figures, figure(value*g.Plant.KWPerUnit))
	}
	return "(" + strings.Join(figures, ", ") + ")"
}

func (g *game) verdict(t try) string {
	if t.feasible {
		return "kept"
	}
	unit := " kW"
	if g.solar {
		unit = " p.u."
	}
	return g.Problem.Names.Constraint(slices.Index(t.Constraints, t.Violation())) + ": broken by " + figure(t.Violation()) + unit
}

func (g *game) report(c *call) {
	c.Facts = []Fact{{Label: "Last cost", Value: "–", Note: "set the sliders, and query"}, {Label: "Limits", Value: "–"}, {Label: "Your best", Value: "–", Note: "of those within the limits"}}
	if len(g.tries) == 0 {
		return
	}
	last := g.tries[len(g.tries)-1]
	c.Facts[0].Value, c.Facts[0].Note, c.Facts[1].Value = cost(last.Objective), "", "Kept"
	if !last.feasible {
		c.Facts[1] = Fact{"Limits", "Broken", g.verdict(last), true}
	}
	if g.best != nil {
		c.Facts[2].Value = cost(g.best.Objective)
	}
	c.Table = [][]string{{"Query", "Point", "Cost", "Limits"}}
	c.rows = [][]string{slices.Concat([]string{"query"}, g.Problem.Names.Variables, []string{"objective", "violation"})}
	var points [][]float64
	for i, t := range g.tries {
		c.Table = slices.Insert(c.Table, 1, []string{fmt.Sprint(i + 1), g.point(t.x), cost(t.Objective), g.verdict(t)})
		c.record(fmt.Sprint(i+1), append(slices.Clone(t.x), t.Objective, t.Violation())...)
		points = append(points, t.x)
	}
	c.showEval(g.words, points...)
}
