package sheet

import (
	"fmt"
	"iter"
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

// Table checks the rows below the header. The columns in use, if they are known,
// are given by position with the names that messages call them: numbers in other
// columns then have no say in the decimal mark.
func (h Header) Table(inUse map[int]string) (*Table, error) {
	t := &Table{Header: h, named: inUse}
	t.marks = sync.OnceValue(t.observeMarks)
	for row, err := range t.records() {
		switch {
		case err != nil:
		case !h.InWorkbook() && h.isOverrunBy(row.cells):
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
func (h Header) InWorkbook() bool { return h.separator == sparse }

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
			r, rest, err := nextRecord(body, t.separator)
			if (err != nil || t.isData(r)) && !yield(Row{r, line, t}, err) {
				return
			}
			line += strings.Count(body[:len(body)-len(rest)], "\n")
			body = rest
		}
	}
}

// FilledColumns counts the cells below each name that are no gaps.
func (h Header) FilledColumns() []int {
	counts := make([]int, len(h.Names))
	for row := range (&Table{Header: h}).Rows() {
		for position, cell := range row.Filled() {
			if position < len(counts) && !IsGap(cell) {
				counts[position]++
			}
		}
	}
	return counts
}

func (h Header) isData(r record) bool {
	if isBlankOrComment(r.cells) {
		return false
	}
	if h.Line == 0 || r.Width() != len(h.Names) {
		return true
	}
	for position, cell := range r.Filled() {
		if !strings.EqualFold(cell, h.Names[position]) {
			return true
		}
	}
	return false
}

func isBlankOrComment(cells []string) bool {
	// The space tells a comment from a spreadsheet's #N/A.
	return filledCells(cells) == 0 || cells[0] == "#" && len(cells) == 1 || strings.HasPrefix(cells[0], "# ") || strings.HasPrefix(cells[0], "```")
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
		for position, cell := range row.Filled() {
			if _, inUse := t.named[position]; inUse || t.named == nil {
				marks.observe(cell)
			}
		}
	}
	return marks
}
