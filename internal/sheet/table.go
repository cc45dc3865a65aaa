package sheet

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"
	"sync"
)

// Table is a header with at least one row below it. It keeps only the file's
// text, and splits each row as it is asked for.
type Table struct {
	Header
	named map[int]string
	count int
	marks func() decimalMarks
}

// Row is one record of a table. Its methods take a column's position.
type Row struct {
	Line  int
	table *Table
	cells []string
}

// Table checks the rows below the header. The columns in use, if they are known,
// are given by position with the names that messages call them: numbers in other
// columns then have no say in the decimal mark.
func (h Header) Table(inUse map[int]string) (*Table, error) {
	t := &Table{Header: h, named: inUse}
	t.marks = sync.OnceValue(t.observeMarks)
	for row, err := range t.records() {
		switch {
		case err != nil:
		case !h.inWorkbook && h.isOverrunBy(row.cells):
			err = fmt.Errorf("the row has more cells than the %s: is there a separator inside an unquoted cell, such as a decimal comma?", h.widthSetter())
		case t.count == maxRows:
			err = fmt.Errorf("the file has more than the limit of %d rows", maxRows)
		}
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", h.Place, row.Line, err)
		}
		t.count++
	}
	if t.count == 0 {
		return nil, h.Errorf("there are no rows below the header")
	}
	return t, nil
}

func (h Header) widthSetter() string {
	if h.Line == 0 {
		return "others"
	}
	return "header"
}

// InWorkbook reports whether the table is in a workbook, where cells cannot shift.
func (t *Table) InWorkbook() bool { return t.inWorkbook }

// Len is the number of rows.
func (t *Table) Len() int { return t.count }

// Column returns the position of a column, or -1: one that was asked for, by
// its [Column.Name], or else any other by its header.
func (t *Table) Column(name string) int {
	for position, given := range t.named {
		if given == name {
			return position
		}
	}
	if Key(name) == "" {
		return -1
	}
	return slices.IndexFunc(t.Names, Column{Name: name}.matches)
}

// Rows yields the rows, without blank ones, comments and repeats of the header.
// It may be used again, and rows may be kept.
func (t *Table) Rows() iter.Seq[Row] {
	return func(yield func(Row) bool) {
		for row, err := range t.records() {
			if err != nil || !yield(row) { // faults were reported when the table was made
				return
			}
		}
	}
}

func (t *Table) records() iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		for body, line := t.body, t.bodyLine; body != ""; {
			cells, rest, err := nextRecord(body, t.separator)
			if (err != nil || t.isData(cells)) && !yield(Row{line, t, cells}, err) {
				return
			}
			line += strings.Count(body[:len(body)-len(rest)], "\n")
			body = rest
		}
	}
}

func (h Header) isData(cells []string) bool {
	isHeader := h.Line > 0 && slices.EqualFunc(cells, h.Names, strings.EqualFold)
	return !isBlankOrComment(cells) && !isHeader
}

func isBlankOrComment(cells []string) bool {
	// The space tells a comment from a spreadsheet's #N/A.
	return strings.HasPrefix(cells[0], "# ") || strings.HasPrefix(cells[0], "```") || filledCells(cells) == 0
}

// isOverrunBy reports a number to the right of the last named column. It may
// have been pushed there by a split cell, and then the columns are all shifted.
func (h Header) isOverrunBy(cells []string) bool {
	for i := len(cells) - 1; i >= 0 && (i >= len(h.Names) || h.Line > 0 && h.Names[i] == ""); i-- {
		if cells[i] != "" && (i >= len(h.Names) || startsLikeNumber(cells[i])) {
			return true
		}
	}
	return false
}

func startsLikeNumber(cell string) bool {
	return cell != "" && strings.ContainsAny(cell[:1], "0123456789+-.")
}

func (t *Table) observeMarks() decimalMarks {
	marks := decimalMarks{commaLikely: t.separator == ';'}
	for row := range t.Rows() {
		for position, cell := range row.cells {
			if _, inUse := t.named[position]; inUse || t.named == nil {
				marks.observe(cell)
			}
		}
	}
	return marks
}

// Errorf returns an error that starts with the file, the line and the column.
func (r Row) Errorf(column int, format string, args ...any) error {
	name, named := r.table.named[column]
	switch {
	case named:
	case column >= 0 && column < len(r.table.Names) && r.table.Names[column] != "":
		name = fmt.Sprintf("%.40s", r.table.Names[column])
	default:
		name = fmt.Sprint(column + 1)
	}
	return fmt.Errorf("%s:%d: column %s: %s", r.table.Place, r.Line, name, fmt.Sprintf(format, args...))
}

// Text returns a cell without its quotes and padding. It is empty if the row is
// short, or the column is -1.
func (r Row) Text(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

// Cells returns the text of every cell.
func (r Row) Cells() []string { return r.cells }

// Number reads a finite number.
func (r Row) Number(column int) (float64, error) {
	value, err := parseNumber(r.Text(column), r.table.marks)
	if err != nil {
		return 0, r.Errorf(column, "%v", err)
	}
	return value, nil
}

// NonNegative reads a number of at least 0.
func (r Row) NonNegative(column int) (float64, error) {
	value, err := r.Number(column)
	if err == nil && value < 0 {
		return 0, r.Errorf(column, "%g must not be negative", value)
	}
	return value, err
}

// Identifier reads a whole number from 0 to 2^31 - 1.
func (r Row) Identifier(column int) (int, error) {
	value, err := r.NonNegative(column)
	if err == nil && (value != math.Trunc(value) || value > math.MaxInt32) {
		return 0, r.Errorf(column, "%g is not a whole number below 2^31", value)
	}
	return int(value), err
}
