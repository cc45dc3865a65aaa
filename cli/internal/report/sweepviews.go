package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/cli/internal/report/chart"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/internal/slug"
)

// addSweeps gives a sweep's files short names, unless another has the same condition.
func (d *Document) addSweeps(sweeps []sweep) {
	for _, s := range sweeps {
		suffix := "-against-" + slug.Of(s.condition)
		if len(slices.DeleteFunc(slices.Clone(sweeps), func(other sweep) bool { return other.condition != s.condition })) > 1 {
			suffix = "-" + d.newPrefix("against "+s.condition+" "+s.name)
		}
		section := &section{Title: s.name + ", against " + s.condition}
		for i, o := range s.outcomes() {
			if i == 0 {
				section.Tables = []Table{s.table(o)}
				section.Tables[0].name = o.name + suffix
			}
			if f := s.figure(o); f != nil {
				f.name, section.figures = o.name+suffix, append(section.figures, f)
			}
		}
		if section.Tables != nil {
			d.sections = append(d.sections, section)
		}
	}
}

func (s sweep) title(o outcome) string { return o.title + " against " + s.condition + ": " + s.name }

func (s sweep) table(o outcome) Table {
	table := Table{Title: s.title(o), Header: []string{"Method", "Told"}, TextColumns: 2, minor: []string{"Told"}}
	for _, stop := range s.stops {
		table.Header = append(table.Header, shorten(stop.Text, 24))
	}
	tracks := s.tracks()
	var estimates [][]experiment.Estimate
	for _, t := range tracks {
		row := []string{t.Label, string(t.Knows())}
		estimates = append(estimates, o.along(t))
		for _, e := range estimates[len(estimates)-1] {
			row = append(row, o.text(e.Median))
		}
		table.Rows = append(table.Rows, row)
	}
	table.Notes = []string{"Each column is a value of " + s.condition + ", with medians over the runs."}
	for _, told := range []algorithms.Told{algorithms.ToldBlackBox, algorithms.ToldGreyBox} {
		if crossing := s.crossing(told, tracks, estimates); crossing != "" && s.stops[0].Problems[0].Live != nil {
			table.remarks = append(table.remarks, crossing)
		}
	}
	problems := s.problems()
	if s.condition == "switch" {
		problems = s.stops[len(s.stops)-1].Problems
	}
	table.Notes = append(table.Notes, terms(problems)...)
	return table
}

// crossing says where a method that is told less beats all those that are told the model. Doing nothing does not count.
func (s sweep) crossing(less algorithms.Told, tracks []track, estimates [][]experiment.Estimate) string {
	best := func(told algorithms.Told, k int) (at int) {
		at = -1
		for i, t := range tracks {
			if t.Knows() == told && t.Algorithm != "none" && t.series[k] != nil && (at < 0 || orWorst(estimates[i][k].Median) < orWorst(estimates[at][k].Median)) {
				at = i
			}
		}
		return at
	}
	var wins []string
	met := false
	for k, stop := range s.stops {
		box, model := best(less, k), best(algorithms.ToldModel, k)
		if box < 0 || model < 0 {
			continue
		}
		ours, theirs := estimates[box][k], estimates[model][k]
		if met = true; orWorst(ours.Median) < orWorst(theirs.Median) {
			wins = append(wins, stop.Text+" ("+tracks[box].Label+pick(orWorst(ours.High) < orWorst(theirs.Low), "", ", but the intervals overlap")+")")
		}
	}
	switch {
	case !met:
		return ""
	case wins == nil:
		return fmt.Sprintf("At none of these values does a %s beat the best method that is told the model.", less)
	}
	return fmt.Sprintf("A %s beats every method that is told the model at %s %s.", less, s.condition, strings.Join(wins, ", "))
}

// figure returns nil unless the condition has two values that are numbers.
func (s sweep) figure(o outcome) *Figure {
	x := s.axis()
	if len(x.Marks) < 2 {
		return nil
	}
	f := newFigure("", s.title(o), x, chart.Axis{Label: o.title + pick(o.percent, " (%)", ""), FromZero: true, Snug: true})
	f.caption += ". Points are medians over the runs."
	drawn := func(value *float64, unknown float64) float64 {
		if value == nil {
			return unknown
		}
		if o.percent {
			return 100 * *value
		}
		return *value
	}
	var medians []float64
	var whiskers, gaps bool
	for _, t := range s.tracks() {
		line := chart.Series{Label: t.label, Form: chart.Estimates, Look: t.look}
		for k, e := range o.along(t) {
			if s.stops[k].Value == nil || t.series[k] == nil {
				continue
			}
			median := drawn(e.Median, math.NaN())
			low, high := median, median
			if e.Low != nil && e.Median != nil {
				low, high = drawn(e.Low, 0), drawn(e.High, math.Inf(1))
			}
			line.Points, line.Low, line.High = append(line.Points, point{X: *s.stops[k].Value, Y: median}), append(line.Low, low), append(line.High, high)
			medians, whiskers, gaps = append(medians, median), whiskers || low < high, gaps || e.Median == nil
		}
		f.Add(line)
	}
	if f.isEmpty() {
		return nil
	}
	f.caption += pick(whiskers, " Whiskers are 95% bootstrap intervals.", "") + pick(gaps, " A point is missing where most runs failed or never got there.", "")
	f.scaleBy(medians, 6)
	f.noteDoubt(s.problems())
	return f
}

// axis is logarithmic where a linear one would crowd the small values.
func (s sweep) axis() chart.Axis {
	axis := chart.Axis{Label: strings.ToUpper(s.condition[:1]) + strings.ReplaceAll(s.condition[1:], "-", " "), Snug: true}
	var logs []float64
	for _, stop := range s.stops {
		if stop.Value == nil || slices.Contains(axis.Marks, *stop.Value) {
			continue
		}
		if axis.Marks = append(axis.Marks, *stop.Value); len(axis.Marks) == 1 {
			axis.Label += pick(stop.Unit == "", "", " ("+stop.Unit+")")
		}
		if *stop.Value > 0 {
			logs = append(logs, math.Log(*stop.Value))
		}
	}
	const tightest = 0.06 // the share of the axis that a label needs
	for i := 1; i < len(axis.Marks) && len(logs) > 1; i++ {
		if axis.Marks[i]-axis.Marks[i-1] < tightest*(axis.Marks[len(axis.Marks)-1]-axis.Marks[0]) && logs[len(logs)-1]-logs[0] > math.Log(9) {
			axis.Scale = chart.Log
		}
	}
	if axis.Scale == chart.Log {
		if axis.Label += ", log scale"; axis.Marks[0] == 0 {
			axis.Zero = math.Exp(logs[0] - (logs[len(logs)-1]-logs[0])/float64(len(logs)-1))
		}
	}
	return axis
}
