package report

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/zogrid/zogrid/cli/internal/report/canvas"
	"github.com/zogrid/zogrid/cli/internal/report/chart"
	"github.com/zogrid/zogrid/internal/atomicfile"
)

type point = chart.Point

// Figure is a chart with its file's name and its caption.
type Figure struct {
	chart.Chart
	name, caption string
	// data, if set, stands for the chart's points in the figure's CSV file.
	data *Table
}

func newFigure(name, title string, x, y chart.Axis) *Figure {
	return &Figure{Chart: chart.Chart{Title: oneLine(title), X: x, Y: y}, name: name, caption: title}
}

var (
	guideLook   = chart.Look{Colour: chart.Grey(70), Width: 0.9, Dashes: []float64{3, 2}}
	optimumLook = chart.Look{Colour: chart.Grey(0), Marker: chart.Cross, Radius: 4.5}
	startLook   = chart.Look{Colour: chart.Grey(0), Marker: chart.Ring, Radius: 4.5}
)

func (f *Figure) addMark(label string, at point, look chart.Look) {
	f.Add(chart.Series{Label: label, Form: chart.Dots, Look: look, Points: []point{at}})
}

// addLevels draws guides across every panel.
func (f *Figure) addLevels(label string, heights ...float64) {
	guide := chart.Series{Label: label, Form: chart.Level, Look: guideLook, Panel: chart.EveryPanel}
	for _, y := range heights {
		guide.Points = append(guide.Points, point{X: math.NaN(), Y: y})
	}
	f.Add(guide)
}

func (f *Figure) isEmpty() bool {
	least, most := f.Extent()
	return least.Y > most.Y
}

// scaleBy takes a log axis for lines whose sizes lie too far apart to share a linear
// one: by more than the factor widestLinear. It reaches a decade below the smallest size at most.
func (f *Figure) scaleBy(sizes []float64, widestLinear float64) {
	sizes = slices.DeleteFunc(sizes, func(size float64) bool { return !(size > 0) })
	if len(sizes) == 0 || slices.Max(sizes) <= widestLinear*slices.Min(sizes) {
		return
	}
	f.Y.Scale, f.Y.Floor = chart.Log, max(slices.Min(sizes), 1e-9*slices.Max(sizes))/10
}

// points has a row for each point of each named series, with its own value even where the axis ends before it.
func (f *Figure) points() Table {
	if f.data != nil {
		return *f.data
	}
	cell := func(value float64) string {
		return pick(math.IsNaN(value), "", strconv.FormatFloat(value, 'g', -1, 64))
	}
	table := Table{Header: []string{"series", "x", "y", "low", "high"}}
	for _, s := range f.Series {
		for i, p := range s.Points {
			row := []string{cmp.Or(s.Name, s.Label), cell(p.X), cell(p.Y), "", ""}
			if s.Low != nil {
				row[3], row[4] = cell(s.Low[i]), cell(s.High[i])
			}
			if row[0] != "" {
				table.Rows = append(table.Rows, row)
			}
		}
	}
	return table
}

// CheckFigurePath reports whether a path's ending names a format.
func CheckFigurePath(path string) error {
	if !slices.Contains(canvas.Formats, strings.ToLower(filepath.Ext(path))) {
		return fmt.Errorf("%s must end in %s", path, strings.Join(canvas.Formats, " or "))
	}
	return nil
}

// Save writes the figure in the format of the path's ending.
func (f *Figure) Save(path string) error {
	_, err := f.save(path, chart.Screen)
	return err
}

func (f *Figure) save(path string, style chart.Style) (file []byte, err error) {
	if file, err = f.Render(style, strings.ToLower(filepath.Ext(path))); err != nil {
		return nil, fmt.Errorf("cannot draw %s: %w", path, err)
	}
	return file, atomicfile.Write(path, file, 0o666)
}
