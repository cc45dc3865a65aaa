package demand

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/zogrid/zogrid/internal/lazy"
	"github.com/zogrid/zogrid/internal/sheet"
)

// columns say what is where in a profile's table.
type columns struct {
	*sheet.Table
	timeColumns
	values   []valueColumn
	warnings []string

	filled      []int       // how many cells of each column are no gaps
	firstRows   []sheet.Row // which show what a column holds
	namesAreOwn bool        // the names are the user's own labels, and need not say what a column holds
	lastRow     sheet.Row

	// What reading the times has shown.
	leftOut                   map[int]bool // the lines that sum up others, or are of another register
	holdsRanges               map[int]bool // by position
	newestFirst, hoursFromOne bool
}

func newColumns(table *sheet.Table) *columns {
	const rowsKept = 50
	c := &columns{Table: table, filled: table.FilledColumns(), leftOut: map[int]bool{}, holdsRanges: map[int]bool{}}
	var summaries []sheet.Row
	for row := range table.Rows() {
		if len(c.firstRows) < rowsKept && hasSummaryLabel(row) {
			if summaries = append(summaries, row); len(summaries) == rowsKept {
				c.firstRows = append(c.firstRows, summaries...) // so the word is no label
			}
			continue
		}
		if c.lastRow = row; len(c.firstRows) < rowsKept {
			c.firstRows = append(c.firstRows, row)
		}
	}
	if len(c.firstRows) < 2 && len(summaries) > 0 {
		c.firstRows = append(c.firstRows, summaries...)
	}
	slices.SortFunc(c.firstRows, func(a, b sheet.Row) int { return a.Line - b.Line })
	if last := c.firstRows[len(c.firstRows)-1]; last.Line > c.lastRow.Line {
		c.lastRow = last
	}
	return c
}

func hasSummaryLabel(row sheet.Row) bool {
	for _, cell := range row.Filled() {
		if sheet.IsSummary(cell) {
			return true
		}
	}
	return false
}

// The units that a header may state, in seconds and as the value that means 1. A power's is its peak.
var (
	timeUnits = map[string]float64{
		"ms": 1e-3, "millisecond": 1e-3, "s": 1, "sec": 1, "second": 1, "min": 60, "minute": 60,
		"h": hour, "hr": hour, "hour": hour, "d": wholeDay, "day": wholeDay,
	}
	valueUnits = map[string]float64{
		"%": 100, "percent": 100, "pct": 100, "pu": 1,
		"w": byPeak, "kw": byPeak, "mw": byPeak, "gw": byPeak, "kva": byPeak, "mva": byPeak, "watt": byPeak, "wh": byPeak, "kwh": byPeak, "mwh": byPeak, "mj": byPeak,
	}
	headerWord = lazy.Regexp(`%|[a-z]+`)
)

const byPeak = -1

// unit returns the first of the units that a column's header names, or 0.
func (c *columns) unit(position int, units map[string]float64) float64 {
	header := strings.NewReplacer("of_day", "", "of day", "", "ofday", "", "p.u", "pu").Replace(strings.ToLower(c.Names[position]))
	for _, word := range headerWord().FindAllString(header, -1) {
		for _, word := range []string{word, strings.TrimPrefix(word, "time")} {
			if unit := cmp.Or(units[word], units[strings.TrimSuffix(word, "s")]); unit != 0 {
				return unit
			}
		}
	}
	return 0
}

// named finds a column by its header, or by its number from 1.
func (c *columns) named(flag, name string) (int, error) {
	position := slices.Index(c.Names, name)
	if position < 0 {
		position = c.Column(name)
	}
	for other := position + 1; position >= 0 && other < len(c.Names) && c.filled[position] == 0; other++ {
		if sheet.Key(c.Names[other]) == sheet.Key(name) {
			position = other
		}
	}
	if number, err := strconv.Atoi(name); position < 0 && err == nil && number >= 1 && number <= len(c.Names) {
		position = number - 1
	}
	if position < 0 {
		all := make([]int, len(c.Names))
		for i := range all {
			all[i] = i
		}
		return 0, c.Errorf("%s is %q, and the columns are %s", flag, name, c.list(all))
	}
	return position, nil
}

func (c *columns) name(position int) string {
	if c.Names[position] == "" {
		return strconv.Itoa(position + 1)
	}
	return fmt.Sprintf("%.40q", c.Names[position])
}

func (c *columns) list(positions []int) string {
	const most = 12
	names := []string{}
	for _, position := range positions[:min(len(positions), most)] {
		names = append(names, c.name(position))
	}
	if len(positions) > most {
		names = append(names, fmt.Sprintf("and %d more", len(positions)-most))
	}
	return strings.Join(names, ", ")
}

func (c *columns) warnf(format string, args ...any) {
	c.warnings = append(c.warnings, c.Place+": "+fmt.Sprintf(format, args...))
}
