package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/zogrid/zogrid/cli/internal/report/chart"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/internal/slug"
)

// addProfiles pools the static groups that are one contest: the same methods at the same noise.
func (d *Document) addProfiles(groups []view) {
	var contests [][]view
	for _, group := range groups {
		if group.Problems[0].Live != nil {
			continue
		}
		at := slices.IndexFunc(contests, func(contest []view) bool {
			return contest[0].Problems[0].Noise == group.Problems[0].Noise &&
				slices.EqualFunc(contest[0].Methods, group.Methods, func(a, b experiment.Series) bool { return a.Label == b.Label })
		})
		if at < 0 {
			at, contests = len(contests), append(contests, nil)
		}
		contests[at] = append(contests[at], group)
	}
	slices.SortStableFunc(contests, func(a, b []view) int { return cmp.Compare(a[0].Problems[0].Noise, b[0].Problems[0].Noise) })
	s, seen := &section{Title: "All problems"}, map[float64]int{}
	for _, contest := range contests {
		noise := contest[0].Problems[0].Noise
		seen[noise]++
		suffix := pick(noise > 0, fmt.Sprintf(", noise %v", noise), "") + pick(seen[noise] > 1, fmt.Sprintf(" (%d)", seen[noise]), "")
		s.add(slug.Of("data"+suffix), dataProfile(contest, suffix))
	}
	if len(s.figures) > 0 {
		d.sections = append(d.sections, s)
	}
}

// profileCosts has, for each method, the queries per variable to each target of each run.
func profileCosts(groups []view) (costs [][]float64, sampled bool) {
	costs = make([][]float64, len(groups[0].Methods))
	for _, group := range groups {
		for i, series := range group.Methods {
			for _, run := range series.Runs {
				problem := group.ProblemOf(run)
				for _, reached := range problem.Reached(run) {
					costs[i], sampled = append(costs[i], queriesOrNever(reached.At)/float64(problem.Variables+1)), sampled || reached.Sampled
				}
			}
		}
	}
	return costs, sampled
}

// dataProfile is the share of targets reached against queries per variable (Moré
// and Wild, 2009), over groups of the same methods that have a reference.
func dataProfile(groups []view, titleSuffix string) *Figure {
	costs, sampled := profileCosts(groups)
	if len(slices.Concat(costs...)) == 0 {
		return nil
	}
	most := 10.0
	var names []string
	for _, group := range groups {
		if p := group.Problems[0]; p.Reference != nil {
			most, names = max(most, float64(p.Budget)/float64(p.Variables+1)), append(names, group.Name)
		}
	}
	f := profileFigure("Data profile"+titleSuffix, "Queries / (variables + 1)", costs, groups[0].styles, most)
	f.caption += " It pools: " + strings.Join(names, "; ") + "."
	if sampled {
		f.caption += " Some runs were scored at samples only, and their counts can be late."
	}
	return f
}

func queriesOrNever(queries *int) float64 {
	if queries == nil {
		return math.Inf(1)
	}
	return float64(max(*queries, 1))
}

// profileFigure draws the share of each method's costs that lie under x, up to most.
func profileFigure(title, xLabel string, costs [][]float64, styles []style, most float64) *Figure {
	least := math.Pow(10, math.Floor(math.Log10(min(most/100, slices.Min(slices.Concat(costs...))))+1e-9))
	f := newFigure("profile", title,
		chart.Axis{Label: xLabel, Scale: chart.Log, Min: least, Max: most}, chart.Axis{Label: "Share of targets reached", Min: -0.02, Max: 1.02})
	f.caption += ". Each run has a target at each of the gaps " + levelsText() + "."
	for i := range costs {
		const samples = 400
		if len(costs[i]) == 0 {
			continue
		}
		slices.Sort(costs[i])
		points := make([]point, samples+1)
		for k := range points {
			x := least * math.Pow(most/least, float64(k)/samples)
			points[k] = point{X: x, Y: stat.CDF(x*(1+1e-12), stat.Empirical, costs[i], nil)}
		}
		f.Add(chart.Series{Label: styles[i].label, Look: styles[i].look, Points: points})
	}
	return f
}

func levelsText() string {
	var gaps []string
	for _, level := range experiment.Levels() {
		gaps = append(gaps, percent(&level.Gap))
	}
	return strings.Join(gaps, ", ")
}
