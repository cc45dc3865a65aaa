package scenarios

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/zogrid/zogrid/internal/seed"
)

const (
	daySeconds = 24 * 3600
	// autoShare is how far into the run "auto" switches: 11:30 in the hours from 10:00 to 14:00.
	autoShare     = 0.375
	switchExample = `as in "11:30 open 6-7 close 18-33", or "auto"`
)

// planSwitchings fills in the live problem's Switchings, and returns the network before them and after each.
// One that cuts off a load, or leaves no power flow, is refused here.
func (s *Scenario) planSwitchings(options Options) (topologies []network, err error) {
	switchings, err := parseSwitchings(options.Switch, s.Live)
	if err != nil {
		return nil, err
	}
	topologies, random := []network{s.still.network}, seed.Stream(options.InstanceSeed, "switching")
	for i := range switchings {
		event, before := &switchings[i], topologies[i]
		if event.Open == nil && event.Close == nil {
			if event.Open, event.Close, err = s.drawExchange(before, random); err != nil {
				return nil, err
			}
		}
		after, err := before.switched(event.Open, event.Close)
		if err != nil {
			return nil, err
		}
		if _, err := s.trial(after, make([]float64, len(s.Problem.Lower))); err != nil {
			return nil, fmt.Errorf("after it, at x = 0, %w", err)
		}
		topologies = append(topologies, after)
	}
	s.Live.Switchings = switchings
	return topologies, nil
}

// parseSwitchings returns them in the order of their steps. One that is still to be drawn has no lines.
func parseSwitchings(text string, live *Live) (switchings []Switching, err error) {
	for part := range strings.SplitSeq(text, ";") {
		words := strings.Fields(strings.ReplaceAll(part, ",", " "))
		if len(words) == 0 {
			continue
		}
		event := Switching{Step: int(autoShare * float64(live.Steps))}
		if !strings.EqualFold(words[0], "auto") {
			if event.Step, err = stepAt(words[0], live); err != nil {
				return nil, err
			}
			words = words[1:]
		}
		if len(words) != 1 || !strings.EqualFold(words[0], "auto") {
			if event.Open, event.Close, err = parseLines(words); err != nil {
				return nil, err
			}
		}
		switchings = append(switchings, event)
	}
	if switchings == nil {
		return nil, errors.New("give a time and lines, " + switchExample)
	}
	slices.SortStableFunc(switchings, func(a, b Switching) int { return cmp.Compare(a.Step, b.Step) })
	// What happens at one step is one switching, so that no load is cut off in between.
	for i := len(switchings) - 1; i > 0; i-- {
		if a, b := &switchings[i-1], switchings[i]; a.Step == b.Step && len(a.Open)+len(a.Close) > 0 && len(b.Open)+len(b.Close) > 0 {
			a.Open, a.Close = append(a.Open, b.Open...), append(a.Close, b.Close...)
			switchings = slices.Delete(switchings, i, i+1)
		}
	}
	return switchings, nil
}

func parseLines(words []string) (toOpen, toClose []string, err error) {
	var list *[]string
	for i, word := range words {
		switch strings.ToLower(word) {
		case "open":
			list = &toOpen
		case "close":
			list = &toClose
		default:
			if list == nil {
				return nil, nil, fmt.Errorf("%.40q stands where open or close should, %s", word, switchExample)
			}
			*list = append(*list, word)
			continue
		}
		if i == len(words)-1 || strings.EqualFold(words[i+1], "open") || strings.EqualFold(words[i+1], "close") {
			return nil, nil, fmt.Errorf("%s needs a line after it, %s", word, switchExample)
		}
	}
	if list == nil {
		return nil, nil, errors.New("say which lines open and close, " + switchExample)
	}
	return toOpen, toClose, nil
}

// stepAt returns the first step at or after a clock time, or a time since the start such as 90m.
func stepAt(text string, live *Live) (int, error) {
	var seconds float64
	if since, err := time.ParseDuration(text); err == nil {
		seconds = since.Seconds()
	} else {
		clock, err := time.Parse("15:04:05", text)
		if err != nil {
			clock, err = time.Parse("15:04", text)
		}
		if err != nil {
			return 0, fmt.Errorf("%.40q is no time: begin with a clock time, or a time since the start such as 90m, %s", text, switchExample)
		}
		seconds = float64(3600*clock.Hour()+60*clock.Minute()+clock.Second()) - live.StartSeconds
		seconds -= daySeconds * math.Floor(seconds/daySeconds)
	}
	step := math.Ceil(seconds/live.IntervalSeconds - 1e-6)
	if step < 0 || step >= float64(live.Steps) {
		start := time.Unix(int64(live.StartSeconds), 0).UTC().Format(time.TimeOnly)
		return 0, fmt.Errorf("%s is outside the run, which starts at %s and lasts %g s", text, start, float64(live.Steps)*live.IntervalSeconds)
	}
	return int(step), nil
}

// trial returns the constraints of the static problem on another network, with its controls at rest.
func (s *Scenario) trial(net network, x []float64) ([]float64, error) {
	plant, constraints := s.still.clone(), make([]float64, s.Problem.Constraints)
	plant.network = net.clone()
	plant.devices.apply(plant.powers, plant.available, x)
	if _, err := plant.rest(); err != nil {
		return nil, err
	}
	if err := plant.measure(x); err != nil {
		return nil, err
	}
	plant.structure.Evaluate(x, plant.measured, constraints)
	return constraints, nil
}
