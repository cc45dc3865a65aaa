package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/internal/slug"
)

// Document is a report: sections of tables and figures.
type Document struct {
	Title string
	Notes []string
	// Paper asks for figures and tables that fit a column of a journal.
	Paper bool

	origin   string   // the version, the seeds and the suite
	commands []string // that made the results and the report
	sections []*section
	views    []view
	prefixes []string
	data     map[string]Table // CSV files by name, in place of those of the views
}

type section struct {
	Title   string
	Notes   []string
	Tables  []Table
	Replay  *replay
	Images  []pageImage
	figures []*Figure
}

// New makes the report of one experiment.
func New(results *experiment.Results) *Document { return Selection{}.Report(results) }

// Report is [New] for the chosen methods.
func (s Selection) Report(results *experiment.Results) *Document {
	d := &Document{Title: cmp.Or(results.Title, "zogrid comparison"), origin: origin(results)}
	if len(results.Missing) > 0 {
		d.Notes = []string{fmt.Sprintf("Incomplete: %d runs are missing: %s", len(results.Missing), strings.Join(results.Missing, ", "))}
	}
	views := s.views(results)
	d.addSweeps(findSweeps(views))
	for _, v := range views {
		d.addView(d.newPrefix(v.Name), v)
	}
	d.addProfiles(views)
	return d
}

// newPrefix starts the names of a section's files. Long names may differ only where a slug is cut off.
func (d *Document) newPrefix(name string) string {
	prefix := slug.Of(name)
	for n := 2; slices.Contains(d.prefixes, prefix); n++ {
		prefix = fmt.Sprint(slug.Of(name), "_", n)
	}
	d.prefixes = append(d.prefixes, prefix)
	return prefix
}

// AddGroup adds a section with a group's statistics and figures, whose file names start with prefix.
func (d *Document) AddGroup(prefix string, group experiment.Group) {
	d.addView(prefix, Selection{}.view(group))
}

func (d *Document) addView(prefix string, v view) {
	s := &section{Title: v.Name, Notes: groupNotes(v.Group), Tables: groupTables(v), Replay: newReplay(v)}
	for i := range s.Tables {
		s.Tables[i].name = prefix + s.Tables[i].name
	}
	s.Tables[0].glossary = append(s.Tables[0].glossary, columnNotes(v)...)
	d.sections, d.views = append(d.sections, s), append(d.views, v)
	if v.Problems[0].Live != nil {
		s.add(prefix, regretFigure(v))
		s.add(prefix, dayFigures(v.Name, firstDays(v))...)
	} else {
		for _, m := range measures(v.Group) {
			s.add(prefix, m.figure(v, "Queries", func(experiment.Entry) int { return 1 }))
		}
		s.add(prefix, voltageProfile(v))
		s.add(prefix, pathFigures(v)...)
	}
	if s.Replay != nil {
		s.add(prefix, s.Replay.figure(v))
	}
}

// AddGapByIteration adds to the last group a figure that counts iterations instead of queries.
func (d *Document) AddGapByIteration(prefix string, queriesPerIteration func(experiment.Entry) int) {
	d.sections[len(d.sections)-1].add(prefix+"-by-iteration", gapMeasure.figure(d.views[len(d.views)-1], "Iterations", queriesPerIteration))
}

// AddTable adds a section of one table.
func (d *Document) AddTable(title string, table Table) {
	table.name = slug.Of(title)
	d.sections = append(d.sections, &section{Title: title, Tables: []Table{table}})
}

func (s *section) add(prefix string, figures ...*Figure) {
	for _, f := range figures {
		if f != nil {
			f.name = prefix + "-" + f.name
			s.figures = append(s.figures, f)
		}
	}
}

func groupNotes(group experiment.Group) (notes []string) {
	problem := group.Problems[0]
	if problem.Live != nil {
		notes = append(notes, "The day: "+dayText(problem)+".")
		if len(group.Problems) == 1 {
			notes = append(notes, fmt.Sprintf("Variables: %d. Constraints: %d. The mean optimum is %s, and violation is priced at %.5g.",
				problem.Variables, problem.Constraints, pick(problem.Live.MeanOptimum == nil, "unknown", shown("%.5g", problem.Live.MeanOptimum)), problem.Live.Price))
		}
	} else if optimum := problem.Reference; optimum != nil && len(group.Problems) == 1 {
		notes = append(notes, fmt.Sprintf("Variables: %d. Constraints: %d. The reference is %s of %.10g.",
			problem.Variables, problem.Constraints, pick(optimum.Local, "a local optimum", "an optimum"), optimum.Objective))
	}
	notes = append(notes, problem.Warnings...)
	for _, series := range group.Methods {
		if at := slices.IndexFunc(series.Runs, (*experiment.Run).Failed); at >= 0 {
			notes = append(notes, fmt.Sprintf("%s, seed %d: %s", series.Label, series.Runs[at].Seed, series.Runs[at].Error))
		}
	}
	return notes
}
