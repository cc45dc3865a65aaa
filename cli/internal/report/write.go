package report

import (
	"bytes"
	"cmp"
	"embed"
	"encoding/base64"
	"html/template"
	"path/filepath"
	"runtime"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/zogrid/zogrid/cli/internal/report/canvas"
	"github.com/zogrid/zogrid/cli/internal/report/chart"
	"github.com/zogrid/zogrid/internal/atomicfile"
	"github.com/zogrid/zogrid/internal/version"
)

// PageFile is the name of the HTML page in a report's folder, and PaperFile that of the LaTeX one.
const (
	PageFile  = "report.html"
	PaperFile = "report.tex"
)

//go:embed page.html page.css replay.js
var assets embed.FS

type pageImage struct {
	Name, Caption string
	Source        template.URL
}

// Write saves the figures, the tables and the page in a folder.
func (d *Document) Write(dir string) error {
	d.origin = cmp.Or(d.origin, "Made by zogrid "+version.String()+".")
	if err := d.writeFigures(filepath.Join(dir, "figures")); err != nil {
		return err
	}
	page, err := d.page()
	if err != nil {
		return err
	}
	files := map[string][]byte{PageFile: page}
	var markdown, latex []string
	for _, s := range d.sections {
		for _, table := range s.Tables {
			float := table.LaTeX()
			if d.Paper {
				float = table.booktabs()
				files["tables/"+table.name+".tex"] = []byte(float)
			}
			markdown, latex = append(markdown, table.Markdown()), append(latex, float)
		}
	}
	files["summary.md"] = []byte(strings.Join(append(markdown, d.originMarkdown()), "\n"))
	files["summary.tex"] = []byte(d.originComment() + latexFloats(latex))
	if d.Paper {
		files[PaperFile] = []byte(d.paper())
	}
	if d.data == nil {
		d.data = map[string]Table{"summary.csv": summaryData(d.views), "runs.csv": runData(d.views)}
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

func (d *Document) originMarkdown() string {
	text := markdownText(d.origin) + "\n"
	for i, command := range d.commands {
		text += pick(i == 0, "\n", "") + "    " + oneLine(command) + "\n"
	}
	return text
}

// writeFigures also keeps each SVG for the page.
func (d *Document) writeFigures(dir string) error {
	style := chart.Screen
	if d.Paper {
		style = chart.Paper
	}
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, s := range d.sections {
		s.Images = make([]pageImage, len(s.figures))
		for i, f := range s.figures {
			group.Go(func() error {
				for _, format := range canvas.Formats {
					file, err := f.save(filepath.Join(dir, f.name+format), style)
					if err != nil {
						return err
					}
					if format == ".svg" {
						s.Images[i] = pageImage{f.name, f.caption, template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(file))}
					}
				}
				return atomicfile.Write(filepath.Join(dir, f.name+".csv"), f.points().CSV(), 0o666)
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
		Origin   string
		Commands []string
		Sections []*section
		CSS      template.CSS
		Script   template.JS
	}{d, d.origin, d.commands, d.sections, template.CSS(css), template.JS(script)})
	return out.Bytes(), err
}
