package demand

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/internal/textfile"
)

const (
	maxFileBytes   = 64 << 20
	maxRows        = 1_000_000
	maxColumns     = 1 << 14
	maxHeaderLine  = 100
	maxHeaderBytes = 64 << 10
)

// table is what the rows of one file share.
type table struct {
	path   string
	layout layout
	marks  decimalMarks
}

// row holds one record's cells, in the order of its table's layout.
type row struct {
	*table
	line  int
	cells []string
}

// readTable returns the data rows of an instance file. The other layout serves
// to recognise a file meant for another scenario.
func readTable(path string, want, other layout) ([]row, error) {
	text, err := textfile.Read(path, maxFileBytes)
	if err != nil {
		return nil, err
	}
	head := findHeader(text, want)
	if len(head.missing) > 0 {
		return nil, head.explainMissing(path, text, want, other)
	}
	positions, err := head.locateColumns(path, want)
	if err != nil {
		return nil, err
	}
	shared := &table{path: path, layout: want, marks: decimalMarks{commaLikely: head.separator == ';'}}
	var rows []row
	nextLine := 1 + strings.Count(text[:len(text)-len(head.body)], "\n")
	for body := head.body; body != ""; {
		line := nextLine
		cells, rest, err := nextRecord(body, head.separator)
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, line, err)
		}
		nextLine += strings.Count(body[:len(body)-len(rest)], "\n")
		body = rest
		if !head.isData(cells) {
			continue
		}
		if head.isOverrunBy(cells) {
			return nil, fmt.Errorf("%s:%d: the row has more cells than the header: is there a separator inside an unquoted cell, such as a decimal comma?", path, line)
		}
		if len(rows) == maxRows {
			return nil, fmt.Errorf("%s:%d: the file has more than the limit of %d rows", path, line, maxRows)
		}
		rows = append(rows, shared.newRow(line, cells, positions))
	}
	if len(rows) == 0 {
		return nil, fmt.Errorf("%s:%d: there are no rows below the header", path, head.line)
	}
	return rows, nil
}

// isData is false for a blank row, a comment and a repeat of the header.
func (h header) isData(cells []string) bool {
	isBlank := !slices.ContainsFunc(cells, func(cell string) bool { return cell != "" })
	// The space tells a comment from a spreadsheet's #N/A.
	isComment := strings.HasPrefix(cells[0], "# ")
	isHeader := slices.EqualFunc(cells, h.names, func(cell, name string) bool { return columnName(cell) == name })
	return !isBlank && !isComment && !isHeader
}

// isOverrunBy reports a number to the right of the last named column. It may
// have been pushed there by a split cell, and then the columns are all shifted.
func (h header) isOverrunBy(cells []string) bool {
	for i := len(cells) - 1; i >= 0 && (i >= len(h.names) || h.names[i] == ""); i-- {
		if cells[i] != "" && (i >= len(h.names) || strings.ContainsAny(cells[i][:1], "0123456789+-.")) {
			return true
		}
	}
	return false
}

func (t *table) newRow(line int, cells []string, positions map[string]int) row {
	r := row{t, line, make([]string, len(t.layout.columns))}
	for i, column := range t.layout.columns {
		if position := positions[column]; position < len(cells) {
			r.cells[i] = cells[position]
			t.marks.observe(cells[position])
		}
	}
	return r
}

func (r row) errorf(column, format string, args ...any) error {
	return fmt.Errorf("%s:%d: column %s: %s", r.path, r.line, column, fmt.Sprintf(format, args...))
}

func (r row) text(column string) string {
	return r.cells[slices.Index(r.layout.columns, column)]
}

func (r row) number(column string) (float64, error) {
	value, err := r.marks.parse(r.text(column))
	if err != nil {
		return 0, r.errorf(column, "%v", err)
	}
	return value, nil
}

func (r row) nonNegative(column string) (float64, error) {
	value, err := r.number(column)
	if err == nil && value < 0 {
		return 0, r.errorf(column, "%g must not be negative", value)
	}
	return value, err
}

func (r row) identifier(column string) (int, error) {
	value, err := r.nonNegative(column)
	if err == nil && (value != math.Trunc(value) || value > math.MaxInt32) {
		return 0, r.errorf(column, "%g is not a whole number below 2^31", value)
	}
	return int(value), err
}
