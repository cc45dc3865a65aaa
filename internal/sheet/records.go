package sheet

import (
	"errors"
	"iter"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/zogrid/zogrid/internal/lazy"
)

const (
	// aligned is the separator of columns that are lined up with spaces and tabs.
	aligned = ' '
	// tabRuns is that of columns that are lined up with tabs, whose cells may hold spaces.
	tabRuns = '\x01'
	// sparse is that of a workbook's sheet. It ends each filled cell, and stands
	// before the count of any blank ones, so that these cost nothing. XML cannot hold it.
	sparse = '\x00'
)

// record is the cells of a row.
type record struct {
	cells     []string
	positions []int // of each cell, or nil if none is left out
}

func sparseCell(blanksBefore int, text string) string {
	if blanksBefore > 0 {
		return string(sparse) + strconv.Itoa(blanksBefore) + string(sparse) + text + string(sparse)
	}
	return text + string(sparse)
}

// nextRecord cuts the first record off text.
func nextRecord(text string, separator byte) (r record, rest string, err error) {
	if separator != sparse {
		r.cells, rest, err = nextCells(text, separator)
		return r, rest, err
	}
	line, rest, _ := strings.Cut(text, "\n")
	most := strings.Count(line, string(sparse))
	r = record{make([]string, 0, most), make([]int, 0, most)}
	for position := 0; line != ""; {
		var cell string
		if cell, line, _ = strings.Cut(line, string(sparse)); cell != "" {
			r.cells, r.positions, position = append(r.cells, cell), append(r.positions, position), position+1
			continue
		}
		cell, line, _ = strings.Cut(line, string(sparse))
		blanks, _ := strconv.Atoi(cell)
		position += blanks
	}
	return r, rest, nil
}

// Width is the number of cells up to the last, blank ones included.
func (r record) Width() int {
	if len(r.positions) > 0 {
		return r.positions[len(r.positions)-1] + 1
	}
	return len(r.cells)
}

// Text returns a cell without its quotes and padding. It is empty if the row is
// short, or the column is -1.
func (r record) Text(column int) string {
	found := column >= 0 && column < len(r.cells)
	if r.positions != nil {
		column, found = slices.BinarySearch(r.positions, column)
	}
	if !found {
		return ""
	}
	return r.cells[column]
}

// Filled yields the position and text of each cell that is not blank.
func (r record) Filled() iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for i, cell := range r.cells {
			if r.positions != nil {
				i = r.positions[i]
			}
			if cell != "" && !yield(i, cell) {
				return
			}
		}
	}
}

// withBlanks returns every cell, and at least one.
func (r record) withBlanks() []string {
	if r.positions == nil {
		return r.cells
	}
	cells := make([]string, max(r.Width(), 1))
	for position, cell := range r.Filled() {
		cells[position] = cell
	}
	return cells
}

var errUnclosedQuote = errors.New("a quote is not closed at the end of its cell")

// nextCells stands in for encoding/csv, which either refuses spaces around
// quotes or lets a stray quote swallow rows.
func nextCells(text string, separator byte) (cells []string, rest string, err error) {
	padding := " \t"
	if separator == '\t' {
		padding = " "
	}
	isEnd := func(b byte) bool {
		return b == separator || b == '\n' || b == '\t' && (separator == aligned || separator == tabRuns)
	}
	for {
		var cell string
		text = strings.TrimLeft(text, padding)
		quoted := strings.HasPrefix(text, `"`)
		if quoted {
			if cell, text, err = cutQuoted(text); err != nil {
				return nil, "", err
			}
		}
		end := 0
		for end < len(text) && !isEnd(text[end]) {
			end++
		}
		if !quoted {
			cell = text[:end]
		} else if trimCell(text[:end]) != "" {
			return nil, "", errUnclosedQuote
		}
		if len(cells) == maxColumns {
			return nil, "", errors.New("the row has more cells than a spreadsheet has columns")
		}
		cells = append(cells, trimCell(cell))
		if end == len(text) || text[end] == '\n' {
			return cells, text[min(end+1, len(text)):], nil
		}
		text = text[end+1:]
	}
}

func cutQuoted(text string) (cell, rest string, err error) {
	for i := 1; i < len(text); i++ {
		if text[i] != '"' {
			continue
		}
		if !strings.HasPrefix(text[i+1:], `"`) {
			return strings.ReplaceAll(text[1:i], `""`, `"`), text[i+1:], nil
		}
		i++
	}
	return "", "", errUnclosedQuote
}

// trimCell drops white space, invisible characters, and the marks with which a
// spreadsheet keeps a number as text: '8 and ="8".
func trimCell(cell string) string {
	isPlain := func(b byte) bool { return '(' <= b && b <= 'z' && b != '=' }
	if cell == "" || isPlain(cell[0]) && isPlain(cell[len(cell)-1]) {
		return cell
	}
	cell = strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
	if strings.HasPrefix(cell, `="`) {
		return strings.Trim(cell[1:], `"`)
	}
	return strings.Trim(cell, "'")
}

var (
	wideGap    = lazy.Regexp(`\s\s+|\t`)
	beforeUnit = lazy.Regexp(`\s+([(\[])`)
)

// alignedNames splits a header that is lined up with spaces into as many names as
// the row below has cells, if there is a way: a name may hold spaces itself, and
// the line may start with the mark of a comment.
func alignedNames(words []string, line, below string) []string {
	cells, _, _ := nextCells(below, aligned)
	cells = slices.DeleteFunc(cells, func(cell string) bool { return cell == "" })
	if len(cells) >= filledCells(words) || slices.ContainsFunc(words, IsNumber) {
		return words
	}
	line = strings.TrimSpace(strings.TrimLeft(line, " \t#%"))
	for _, names := range [][]string{strings.Fields(line), wideGap().Split(line, -1), strings.Fields(beforeUnit().ReplaceAllString(line, "$1"))} {
		if len(names) == len(cells) && slices.ContainsFunc(cells, IsNumber) {
			return names
		}
	}
	return words
}
