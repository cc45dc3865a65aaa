package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/experiment"
)

// sweep is the groups that differ in one condition alone.
type sweep struct {
	condition string
	name      string // of its groups, without that condition
	stops     []stop
}

// stop is a group of a sweep, with the condition's value there.
type stop struct {
	view
	experiment.Condition
}

// ideal is a condition's value where a problem does not name it.
func ideal(name string) experiment.Condition {
	switch name {
	case "delay":
		return experiment.Condition{Name: name, Text: "0s", Value: new(0.0), Unit: "s"}
	case "noise", "dropout", "meter-noise", "model-error":
		return experiment.Condition{Name: name, Text: "0", Value: new(0.0)}
	case "meters":
		return experiment.Condition{Name: name, Text: "all", Value: new(100.0), Unit: "%"}
	}
	return experiment.Condition{Name: name, Text: pick(name == "switch", "none", "default")}
}

// findSweeps serves groups from one command and from several folders alike.
func findSweeps(views []view) (sweeps []sweep) {
	var conditions []string
	for _, v := range views {
		for _, c := range v.Problems[0].Under() {
			if c.Name != "" && !slices.Contains(conditions, c.Name) {
				conditions = append(conditions, c.Name)
			}
		}
	}
	for _, condition := range conditions {
		places := map[string]int{}
		for _, v := range views {
			at, rest := splitOff(condition, v)
			if _, known := places[rest]; !known {
				name, _, _ := strings.Cut(v.Name, " [") // a merged report may add the folder
				places[rest], sweeps = len(sweeps), append(sweeps, sweep{condition: condition, name: strings.Replace(name, ", "+at.String(), "", 1)})
			}
			s := &sweeps[places[rest]]
			s.stops = append(s.stops, stop{v, at})
		}
	}
	for _, s := range sweeps {
		slices.SortStableFunc(s.stops, func(a, b stop) int { return cmp.Compare(*cmp.Or(a.Value, new(-1.0)), *cmp.Or(b.Value, new(-1.0))) })
	}
	return slices.DeleteFunc(sweeps, func(s sweep) bool {
		return !slices.ContainsFunc(s.stops, func(other stop) bool { return other.Text != s.stops[0].Text })
	})
}

// splitOff returns a group's value of one condition, and a text of all else that defines its problems.
func splitOff(condition string, v view) (at experiment.Condition, rest string) {
	at, first := ideal(condition), v.Problems[0]
	for _, c := range first.Under() {
		if c.Name == condition {
			at = c
		} else {
			rest += c.String() + "\n"
		}
	}
	rest += fmt.Sprintln(first.Scenario, first.CaseHash, first.Budget)
	if g := first.Grid(); g != nil && !g.LimitsFitted {
		rest += fmt.Sprintln(g.LowVmPU, g.HighVmPU)
	}
	changesPlant := condition == "switch" || condition == "penetration"
	for _, p := range v.Problems {
		if rest += p.Instance + "\n"; p.Live != nil {
			rest += dayText(p) + pick(changesPlant, "", fmt.Sprintf("%.3g %s\n", p.Live.Price, shown("%.3g", p.Live.MeanOptimum)))
		} else if p.Reference != nil && !changesPlant {
			rest += fmt.Sprintf("%.4g\n", p.Reference.Objective)
		}
	}
	return at, rest
}

func (s sweep) problems() (all []*experiment.Problem) {
	for _, stop := range s.stops {
		all = append(all, stop.Problems...)
	}
	return all
}

// track is one method along a sweep.
type track struct {
	experiment.Entry
	style
	series []*experiment.Series // by stop, and nil where it did not run
}

func (s sweep) tracks() (tracks []track) {
	for k, stop := range s.stops {
		for i, series := range stop.Methods {
			at := slices.IndexFunc(tracks, func(t track) bool { return t.Label == series.Label })
			if at < 0 {
				// A method that joins at a later stop must not get the dashes of another.
				at, tracks = len(tracks), append(tracks, track{series.Entry, stop.styles[i].at(len(tracks)), make([]*experiment.Series, len(s.stops))})
			}
			tracks[at].series[k] = &stop.Methods[i]
		}
	}
	return tracks
}
