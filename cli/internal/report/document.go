package report

import (
	"bytes"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/internal/atomicfile"
	"github.com/zogrid/zogrid/internal/slug"
)

// PageFile is the name of the HTML page in a report's folder.
const PageFile = "report.html"

//go:embed page.html page.css replay.js
var assets embed.FS

// Document is a report: sections of tables and figures.
type Document struct {
	Title string
	Notes []string

	sections []*section
	groups   []experiment.Group
	data     map[string]Table // CSV files by name, in place of those of the groups
}

type section struct {
	Title   string
	Notes   []string
	Tables  []Table
	Replay  *feederMap
	Images  []pageImage
	figures []*Figure
}

type pageImage struct {
	Caption string
	Source  template.URL
}

// New makes the report of one experiment.
func New(results *experiment.Results) *Document {
	d := &Document{Title: pick(results.Title != "", results.Title, "zogrid comparison")}
	versions := []string{results.Version}
	for _, run := range results.Runs {
		versions = append(versions, run.Version)
	}
	slices.Sort(versions)
	seeds := pick(results.Seeds == 0, "from several folders", fmt.Sprintf("with %d seeds from %d", results.Seeds, results.FirstSeed))
	seeds = pick(results.Seeds == 1, fmt.Sprintf("with seed %d", results.FirstSeed), seeds)
	d.Notes = []string{fmt.Sprintf("%d runs, %s. Made by zogrid %s.", len(results.Runs), seeds, strings.Join(slices.Compact(versions), " and "))}
	if len(results.Missing) > 0 {
		d.Notes = append(d.Notes, fmt.Sprintf("Incomplete: %d runs are missing: %s", len(results.Missing), strings.Join(results.Missing, ", ")))
	}
	groups := results.Groups()
	for _, group := range groups {
		d.AddGroup(slug.Of(group.Name), group)
	}
	d.addProfiles(groups)
	return d
}

// AddGroup adds a section with a group's statistics and figures, whose file names start with prefix.
func (d *Document) AddGroup(prefix string, group experiment.Group) {
	table := summaryTable(group)
	table.Notes = append(table.Notes, columnNotes(group)...)
	s := &section{Title: group.Name, Notes: groupNotes(group), Tables: []Table{table}, Replay: newFeederMap(group)}
	d.sections, d.groups = append(d.sections, s), append(d.groups, group)
	if group.Problems[0].Live != nil {
		s.add(prefix, liveFigures(group)...)
	} else {
		for _, m := range measures(group) {
			s.add(prefix, m.figure(group, "Queries", func(experiment.Entry) int { return 1 }))
		}
		s.add(prefix, voltageProfile(group))
		s.add(prefix, pathFigures(group)...)
	}
	if s.Replay != nil {
		s.add(prefix, s.Replay.figure(group))
	}
}

// AddGapByIteration adds to the last group a figure that counts iterations instead of queries.
func (d *Document) AddGapByIteration(prefix string, queriesPerIteration func(experiment.Entry) int) {
	d.sections[len(d.sections)-1].add(prefix+"-by-iteration", gapMeasure.figure(d.groups[len(d.groups)-1], "Iterations", queriesPerIteration))
}

// AddTable adds a section of one table.
func (d *Document) AddTable(title string, table Table) {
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
				problem.Variables, problem.Constraints, shown("%.5g", problem.Live.MeanOptimum), problem.Live.Price))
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

func methodSlug(group experiment.Group, i int) string {
	return fmt.Sprintf("%d-%s", i+1, slug.Of(group.Methods[i].Label))
}

// Write saves the figures, the tables and the page in a folder.
func (d *Document) Write(dir string) error {
	if err := d.writeFigures(filepath.Join(dir, "figures")); err != nil {
		return err
	}
	var markdown strings.Builder
	var tables []Table
	for _, s := range d.sections {
		for _, table := range s.Tables {
			markdown.WriteString(table.Markdown() + "\n")
			tables = append(tables, table)
		}
	}
	page, err := d.page()
	if err != nil {
		return err
	}
	files := map[string][]byte{"summary.md": []byte(markdown.String()), "summary.tex": []byte(latexTables(tables)), PageFile: page}
	if d.data == nil {
		d.data = map[string]Table{"summary.csv": summaryData(d.groups), "runs.csv": runData(d.groups)}
	}
	for name, table := range d.data {
		files[name] = table.CSV()
	}
	for name, data := range files {
		if err := atomicfile.Write(filepath.Join(dir, name), data, 0o666); err != nil {
			return err
		}
	}
	return nil
}

// writeFigures also keeps each SVG for the page.
func (d *Document) writeFigures(dir string) error {
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, s := range d.sections {
		s.Images = make([]pageImage, len(s.figures))
		for i, f := range s.figures {
			group.Go(func() error {
				for _, format := range figureFormats {
					data, err := f.render(format)
					if err != nil {
						return err
					}
					if format == ".svg" {
						s.Images[i] = pageImage{f.caption, template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(data))}
					}
					if err := atomicfile.Write(filepath.Join(dir, f.name+format), data, 0o666); err != nil {
						return err
					}
				}
				return nil
			})
		}
	}
	return group.Wait()
}

func (d *Document) page() ([]byte, error) {
	layout, err := template.ParseFS(assets, "page.html")
	if err != nil {
		return nil, err
	}
	css, _ := assets.ReadFile("page.css") // both are compiled in
	script, _ := assets.ReadFile("replay.js")
	var out bytes.Buffer
	err = layout.Execute(&out, struct {
		*Document
		Sections []*section
		CSS      template.CSS
		Script   template.JS
	}{d, d.sections, template.CSS(css), template.JS(script)})
	return out.Bytes(), err
}
