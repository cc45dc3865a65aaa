package panels

import (
	"errors"
	"fmt"
	"slices"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/lab/internal/draw"
)

const ownName = "yours"

func ownChallenges() []Challenge {
	return []Challenge{
		{Task: "Two users: stay solved from query 150 on.", Hint: "Tune the two steps, or give the example the extra step of page 3."},
		{Task: "Solve the feeder case33 within 3,000 queries.", Hint: "A sweep of all 64 coordinates is dear. Probe one, and move it at once. The cost is steep here, so try steps near 0.01."},
		{Task: "A hundred users: stay solved from query 5,000 on.", Hint: "Move one user at a time here too. The price must move far more slowly when a hundred users answer to it."},
	}
}

func showOwn(c *call) error {
	kind := c.choice("problem", "Problem", option{"two-user", "Two users"}, option{"convex", "A hundred users"}, option{"feeder", "The loads of a feeder"})
	words, budget := flags{"-scenario", kind}, map[string]int{"two-user": 1000, "convex": 10000, "feeder": 5000}[kind]
	if kind == "feeder" {
		words = flags{"-case", c.chooseCase("33")}
	}
	runSeed := c.whole("seed", "Start", "seed %g", evenly(1, 20, 1), 1)
	more, err := c.moreFlags("-noise 0.001", staticTopics)
	if err != nil {
		return err
	}
	words = words.with(more...)
	runWords := words.with("-budget", fmt.Sprint(budget), "-seed", fmt.Sprint(runSeed))
	rivals := "zobceg,zosqp"
	if kind == "two-user" {
		rivals = "zoceg,zosqp"
	}
	o, err := c.compare(runWords.with("-alg", rivals))
	if err != nil {
		return err
	}
	if err := needsOptimum(o.Problem); err != nil {
		return err
	}
	mine, err := c.ownRun(runWords)
	runs := o.runs
	if mine == nil {
		c.Facts = []Fact{{Label: "Your method", Value: "Not run yet", Note: "read the code, and press Run"}}
	} else {
		runs = append(slices.Clone(runs), *mine)
		c.Facts = []Fact{
			{Label: "Your method", Value: "Not solved", Note: fmt.Sprintf("in %d queries", mine.Queries)},
			{Label: "Its gap", Value: known(mine.Gap, fineGap)}, {Label: "Its violation", Value: known(mine.Violation, fineViolation)},
		}
		if mine.SolvedAt != nil {
			c.Facts[0].Value, c.Facts[0].Note = "Solved", fmt.Sprintf("at query %d", *mine.SolvedAt)
		}
		if mine.X != nil && more == nil {
			c.showEval(words, mine.X)
		}
		asSet := more == nil && !mine.Failed() && mine.SolvedAt != nil
		c.judge(asSet && kind == "two-user" && staysSolvedBy(*mine, 150), asSet && words[1] == "33" && *mine.SolvedAt <= 3000, asSet && kind == "convex" && staysSolvedBy(*mine, 5000))
	}
	c.reportStatic(o.Problem, runs)
	c.Figures = []draw.Figure{traceFigure(o.Problem, runs, budget, false, landscapeHeight).Figure}
	if o.Landscape != nil && kind == "two-user" {
		c.Figures = append(c.Figures, pathsFigure(o.Problem, runs))
	} else {
		c.Figures = append(c.Figures, traceFigure(o.Problem, runs, budget, true, landscapeHeight).Figure)
	}
	return err
}

// ownRun runs the reader's method only when Run was pressed. Otherwise it returns the last run on this problem, if any.
func (c *call) ownRun(words flags) (*experiment.Run, error) {
	if c.Run && c.Script != nil {
		spec, err := words.spec()
		if err != nil {
			return nil, err
		}
		spec.Methods = []experiment.MethodSpec{{Method: &algorithms.Method{
			Name: ownName,
			Run: func(o *algorithms.Oracle, start algorithms.Point, _ algorithms.Settings) error {
				return c.Script(o, start.X)
			},
		}}}
		o, err := c.execute(spec)
		if err != nil {
			return nil, err
		}
		c.own, c.ownProblem = &o.runs[0], words.String()
	}
	switch {
	case c.ownProblem != words.String():
		return nil, nil
	case c.own.Failed():
		return c.own, errors.New(c.own.Error)
	}
	return c.own, nil
}
