package sheet

import (
	"fmt"
	"math"
	"strings"

	"github.com/zogrid/zogrid/internal/lazy"
)

// Row is one record of a table. Its methods take a column's position.
type Row struct {
	record
	Line  int
	table *Table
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
	if r.Text(column) == uncalculated {
		format, args = "the cell holds a formula that was never calculated: open the workbook in a spreadsheet program, recalculate it and save it", nil
	}
	return fmt.Errorf("%s:%d: column %s: %s", r.table.Place, r.Line, name, fmt.Sprintf(format, args...))
}

// Number reads a finite number.
func (r Row) Number(column int) (float64, error) { return r.number(column, r.Text(column)) }

// Percentage reads a number of hundredths, so that 80 and 80% both give 80.
func (r Row) Percentage(column int) (float64, error) {
	return r.number(column, trimCell(strings.TrimSuffix(r.Text(column), "%")))
}

func (r Row) number(column int, cell string) (float64, error) {
	value, err := parseNumber(cell, r.table.marks)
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

// IsGap reports a cell that says it has no value, as by a dash, NaN or #N/A.
func IsGap(cell string) bool {
	if cell != "" && '0' <= cell[0] && cell[0] <= '9' {
		return false
	}
	switch Key(cell) {
	case "", "nan", "na", "ne", "null", "none", "missing":
		return true
	}
	return false
}

var (
	errorValue   = lazy.Regexp(`^(#[A-ZÀ-Ý/0_]+[!?]?|Err:\d+)$`)
	summaryLabel = lazy.Regexp(`(?i)(^|[^\pL])((sub|grand)?-?totals?|totale|totaal|sums?|summe|zwischensumme|gesamt|somme|suma|means?|averages?|avg|mittel(wert)?|durchschnitt|moyenne|promedio|` +
		`median|(min|max)(imum|imo)?|peak|std(ev)?|count|annual|合计|总计|合計)($|[^\pL])`)
)

// IsError reports a spreadsheet's error value, such as #REF!, or a formula with no result.
func IsError(cell string) bool { return errorValue().MatchString(cell) }

// IsSummary reports the label of a row that sums up others, such as "Totals" or "June mean".
func IsSummary(cell string) bool {
	const longestLabel = 60
	return len(cell) <= longestLabel && strings.ContainsFunc(cell, func(r rune) bool { return r >= 'A' }) && summaryLabel().MatchString(cell)
}
