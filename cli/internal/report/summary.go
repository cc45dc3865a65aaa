package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/scenarios"
)

var staticNotes = []string{
	fmt.Sprintf("Solved: gap at most %g%% and every constraint within its tolerance, together.", 100*scenarios.GapTolerance),
	"Queries are medians over all runs, failed ones too, with 95% bootstrap intervals.",
	"Gap and violation are medians at the end. Times are means per run.",
}

var toldNotes = map[algorithms.Told]string{
	algorithms.ToldGreyBox: "Grey box: told the costs, and sees the measurements.",
	algorithms.ToldModel:   "Model: a grey box that is also told the grid's sensitivities.",
	algorithms.ToldLocal:   "Local: each site acts on its own voltage alone.",
}

// explainTold says what the marks on some methods mean.
func explainTold(entries []experiment.Entry) []string {
	var notes []string
	for _, entry := range entries {
		if note := toldNotes[entry.Knows()]; note != "" && !slices.Contains(notes, note) {
			notes = append(notes, note)
		}
	}
	if notes == nil {
		return nil
	}
	return []string{strings.Join(notes, " ") + " Any other is a black box, and sees only the values."}
}

func entriesOf(group experiment.Group) (entries []experiment.Entry) {
	for _, series := range group.Methods {
		entries = append(entries, series.Entry)
	}
	return entries
}

// columnNotes explain the tables of some groups.
func columnNotes(views ...view) (notes []string) {
	if slices.ContainsFunc(views, func(v view) bool { return v.Problems[0].Live == nil }) {
		notes = append(notes, staticNotes...)
	}
	if slices.ContainsFunc(views, func(v view) bool { return v.Problems[0].Live != nil && hasRegret(v.Problems...) }) {
		notes = append(notes, regretNote)
	}
	if slices.ContainsFunc(views, func(v view) bool { return v.Problems[0].Live != nil }) {
		notes = append(notes, liveNote)
	}
	var entries []experiment.Entry
	for _, v := range views {
		entries = append(entries, entriesOf(v.Group)...)
	}
	return append(notes, explainTold(entries)...)
}

// Summaries returns the tables of statistics of each group. The last explains the columns of all.
func Summaries(results *experiment.Results) []Table { return Selection{}.Summaries(results) }

// Summaries is [Summaries] for the chosen methods.
func (s Selection) Summaries(results *experiment.Results) (tables []Table) {
	views := s.views(results)
	for _, v := range views {
		tables = append(tables, groupTables(v)...)
	}
	for _, swept := range findSweeps(views) {
		if outcomes := swept.outcomes(); outcomes != nil {
			tables = append(tables, swept.table(outcomes[0]))
		}
	}
	var glossary []string
	for i := range tables {
		for _, note := range tables[i].glossary {
			if !slices.Contains(glossary, note) {
				glossary = append(glossary, note)
			}
		}
		if tables[i].glossary = nil; i == len(tables)-1 {
			tables[i].glossary = append(columnNotes(views...), glossary...)
		}
	}
	return tables
}

func groupTables(v view) (tables []Table) {
	switch problem := v.Problems[0]; {
	case problem.Live != nil && problem.Grid() != nil:
		tables = []Table{liveTable(v), gridTable(v)}
	case problem.Live != nil:
		tables = []Table{liveTable(v)}
	case isEquipped(problem.Grid()):
		tables = []Table{staticTable(v.Group), staticGridTable(v)}
	default:
		tables = []Table{staticTable(v.Group)}
	}
	if isPriced(v.Problems...) {
		tables = append(tables, pairedTables(v.Group)...)
	}
	return tables
}

// runsGist says in a paper what the figures of a table are.
func runsGist(group experiment.Group) []string {
	runs := len(slices.MaxFunc(group.Methods, func(a, b experiment.Series) int { return len(a.Runs) - len(b.Runs) }).Runs)
	return []string{pick(runs == 1, "One run of each method.", fmt.Sprintf("Medians of %d runs, with 95%% bootstrap intervals.", runs))}
}

func groupTitle(group experiment.Group) string {
	instances, days := map[string]bool{}, map[uint64]bool{}
	first := *group.Problems[0]
	for _, p := range group.Problems {
		instance := p.Instance
		if p.DaySeed != nil {
			instance, days[*p.DaySeed] = strings.TrimSuffix(instance, fmt.Sprint(", day ", *p.DaySeed)), true
		}
		if instances[instance] = true; len(days) > 1 {
			first.Instance = instance
		}
	}
	pooled := pick(len(instances) > 1, counted(len(instances), "instance"), instanceName(&first))
	return fmt.Sprintf("%s (%s%s)", group.Name, pooled, pick(len(days) > 1, ", "+counted(len(days), "day"), ""))
}

func budgetOf(group experiment.Group, series experiment.Series) int {
	return cmp.Or(series.Budget, group.Problems[0].Budget)
}

func queriesText(count *float64) string { return pick(count == nil, "never", shown("%.0f", count)) }

func interval(e experiment.Estimate, runs int, format func(*float64) string) string {
	if e.Low == nil || runs == 1 {
		return format(e.Median)
	}
	return fmt.Sprintf("%s [%s, %s]", format(e.Median), format(e.Low), format(e.High))
}
