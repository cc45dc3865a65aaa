package panels

import (
	"fmt"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/scenarios"
)

func dayChallenges() []Challenge {
	return []Challenge{
		{Task: "With a true model and no switching, make droop beat ofo.", Hint: "Droop reads its own meter on the spot, so one kind of trouble does not reach it."},
		{Task: "With no delay and no noise, make a method that learns beat ofo.", Hint: "Only ofo depends on what it was told of the grid."},
		{Task: "Open a switch and add a delay of 10 s or more, and still let a method end with a regret under 10%.", Hint: "A delay hurts only when the sun changes quickly."},
	}
}

var dayMethods = []string{"none", "droop", "ofo", "learned-ofo", "zofo"}

// weather is where the fifth page's sliders stand.
type weather struct {
	delay, noise, modelError float64
	switching                string
	custom                   bool // more flags were typed
}

func (c *call) dayControls() (words flags, w weather, err error) {
	w.delay = c.slider("delay", "Delay", "%g s", []float64{0, 2, 4, 6, 10, 14, 20, 30, 40, 60, 90, 120}, 0)
	w.noise = c.slider("noise", "Meter noise", "%g p.u.", []float64{0, 1e-4, 2e-4, 5e-4, 0.001, 0.002, 0.005, 0.01}, 0)
	w.modelError = c.slider("model", "Error of the model", "%g", []float64{0, 0.1, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2}, 0)
	switches := []option{{"none", "none"}, {"auto", "drawn by lot"}}
	if name := c.State["case"]; (name == "" || name == "33") && (c.State["profile"] == "" || demand.IsDay(c.State["profile"])) {
		switches = append(switches, option{"12:00 open 8-9 close 12-22", "open 8-9, close 12-22"}, option{"12:00 open 6-7 close 18-33", "open 6-7, close 18-33"})
	}
	w.switching = c.openChoice("switch", "Switching", switches...)
	days := []option{{"cloudy", "cloudy"}, {"clear", "clear"}}
	if slices.Contains(c.Files, c.State["case"]) {
		days = append(days, option{"case", "the case's own"})
	}
	profile := c.openChoice("profile", "Day", c.withFiles(days...)...)
	c.last().Clears = []string{"switch"}
	name := c.chooseCase("33", "switch")
	more, err := c.moreFlags("-dropout 0.2 -day-seed 2", liveTopics)
	if err != nil {
		return nil, w, err
	}
	given, err := more.spec()
	w.custom = more != nil
	words = flags{"-case", name}.unless(given.Scenarios != nil, "-scenario", "solar").with("-profile", profile)
	if builtin := demand.IsDay(profile); builtin && given.Profile.From == "" && given.Profile.To == "" {
		words = words.with("-from", "11:30", "-to", "12:30").unless(given.Interval != 0, "-interval", "2s")
	} else if given.Interval == 0 && err == nil {
		interval, err := c.fittingInterval(words.with(more...))
		if err != nil {
			return nil, w, err
		}
		words = words.with("-interval", interval)
	}
	return words.unless(w.delay == 0, "-delay", plain(w.delay)+"s").unless(w.noise == 0, "-meter-noise", plain(w.noise)).
		unless(w.modelError == 0, "-model-error", plain(w.modelError)).unless(w.switching == "none", "-switch", w.switching).with(more...), w, err
}

// fittingInterval keeps a window of any length to a few thousand steps.
func (c *call) fittingInterval(words flags) (string, error) {
	const mostSteps = 3000
	seconds, err := c.series.get("interval "+words.String(), func() ([]float64, error) {
		scenario, err := c.scenario(words)
		if err != nil {
			return nil, err
		}
		for _, seconds := range []float64{1, 2, 5, 10, 30, 60, 300, 900} {
			if float64(scenario.Live.Steps)*scenario.Live.IntervalSeconds <= mostSteps*seconds {
				return []float64{seconds}, nil
			}
		}
		return []float64{3600}, nil
	})
	if err != nil {
		return "", err
	}
	return plain(seconds[0]) + "s", nil
}

func showDay(c *call) error {
	const moments = 60
	moment := c.timeline("time", "Time", moments-1, moments/4)
	c.last().Text = ""
	words, w, err := c.dayControls()
	if err != nil {
		return err
	}
	o, err := c.compare(words.with("-alg", strings.Join(dayMethods, ",")))
	if err != nil {
		return err
	}
	sun, err := c.series.get("sun "+words.String(), func() ([]float64, error) { return c.availableKW(words) })
	if err != nil {
		return err
	}
	d := day{o, sun, (2*moment + 1) * o.Live.Steps / (2 * moments)}
	c.Controls[0].Text, c.Figures = d.clock(), d.figures()
	c.reportDay(o)

	better := func(a, b string) bool {
		one, other := o.runs[slices.Index(dayMethods, a)].Live, o.runs[slices.Index(dayMethods, b)].Live
		return one != nil && other != nil && one.PricedMean != nil && other.PricedMean != nil && *one.PricedMean < *other.PricedMean
	}
	copes := slices.ContainsFunc(o.runs, func(run experiment.Run) bool {
		return run.Live != nil && run.Live.Regret != nil && *run.Live.Regret < 0.1
	})
	c.judge(
		!w.custom && w.modelError == 0 && w.switching == "none" && better("droop", "ofo"),
		!w.custom && w.delay == 0 && w.noise == 0 && (better("learned-ofo", "ofo") || better("zofo", "ofo")),
		!w.custom && w.delay >= 10 && len(o.Live.Switchings) > 0 && copes,
	)
	return nil
}

// availableKW is what the plants could give, or the loads shed, at each step.
func (c *call) availableKW(words flags) (series []float64, err error) {
	scenario, err := c.scenario(words)
	if err != nil {
		return nil, err
	}
	box, release, err := scenario.NewBlackBox(c.ctx)
	if err != nil {
		return nil, err
	}
	defer release()
	witness, tells := box.(scenarios.Witness)
	if !tells {
		return nil, nil
	}
	witness.KeepStates()
	idle, values := [][]float64{make([]float64, len(scenario.Problem.Lower))}, []algorithms.Values{{Constraints: make([]float64, scenario.Problem.Constraints)}}
	for kW := 0.0; len(series) < scenario.Live.Steps; series = append(series, kW) {
		if box.Evaluate(idle, values) == nil { // a step without a power flow repeats the last
			kW = witness.States()[0].AvailableKW
		}
	}
	return series, nil
}

func (c *call) reportDay(o *outcome) {
	c.Table = [][]string{{"Method", "Told", "Regret", "Within limits", "Highest voltage", "Given up"}}
	c.rows = [][]string{{"method", "time_s", "mean_objective", "mean_violation", "lowest_vm_pu", "highest_vm_pu", "cumulative_regret"}}
	for _, run := range o.runs {
		if live := run.Live; live != nil {
			c.Table = append(c.Table, []string{
				run.Label, string(run.Knows()), known(live.Regret, percent), percent(live.FeasibleShare),
				known(live.HighestVmPU, func(v float64) string { return fmt.Sprintf("%.4f p.u.", v) }),
				known(live.CurtailedKWh, func(v float64) string { return fmt.Sprintf("%.1f kWh", v) }),
			})
			for _, p := range live.Series {
				c.record(run.Label, o.Live.StartSeconds+float64(p.First)*o.Live.IntervalSeconds, p.MeanObjective, p.MeanViolation, p.LowestVmPU, p.HighestVmPU, p.CumulativeRegret)
			}
		}
	}
}
