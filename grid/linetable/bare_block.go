package linetable

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/internal/sheet"
)

// block is rows of bare numbers: a matrix of a script, or a table with no header.
type block struct {
	place string
	rows  [][]float64
	lines []int
	above []string // the text and comments since the block before
	// isHeaded is true if the last line above is no comment, and so may be a header.
	isHeaded bool
	isNamed  bool  // a line above has given its columns their names
	fault    error // in a row, which counts only if the block is read
}

func (b *block) failf(line int, format string, args ...any) {
	if b.fault == nil {
		b.fault = fmt.Errorf("%s:%d: %s", b.place, line, fmt.Sprintf(format, args...))
	}
}

func (b *block) errorf(format string, args ...any) error {
	return fmt.Errorf("%s:%d: %s", b.place, b.lines[0], fmt.Sprintf(format, args...))
}

func (b *block) width() int { return len(b.rows[0]) }

// column has a value for each row that reaches it.
func (b *block) column(position int) (values []float64) {
	for _, row := range b.rows {
		if position < len(row) {
			values = append(values, row[position])
		}
	}
	return values
}

func all(values []float64, holds func(float64) bool) bool {
	return !slices.ContainsFunc(values, func(value float64) bool { return !holds(value) })
}

func isZero(value float64) bool { return value == 0 }
func isWhole(value float64) bool {
	return value >= 0 && value == math.Trunc(value) && value <= math.MaxInt32
}

func magnitude(values []float64) (sum float64) {
	for _, value := range values {
		sum += math.Abs(value)
	}
	return sum
}

// counts reports a column that numbers the rows, from 0 or 1.
func counts(values []float64) bool {
	for i, value := range values {
		if value != values[0]+float64(i) {
			return false
		}
	}
	return values[0] == 0 || values[0] == 1
}

// header gives the rows names. Each keeps its line, unless a script has several on one.
func (b *block) header(names []string) sheet.Header {
	var text strings.Builder
	line := b.lines[0]
	for i, row := range b.rows {
		for ; line < b.lines[i]; line++ {
			text.WriteByte('\n')
		}
		for position := range names {
			if position < len(row) {
				text.WriteString(sheet.Figure(row[position]))
			}
			text.WriteByte('\t')
		}
		text.WriteByte('\n')
		line++
	}
	return sheet.Built(b.place, names, text.String(), b.lines[0])
}
