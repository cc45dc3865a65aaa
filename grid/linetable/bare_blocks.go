package linetable

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/zogrid/zogrid/internal/lazy"
	"github.com/zogrid/zogrid/internal/sheet"
)

const (
	maxBareRows    = 100_000
	maxBareColumns = 20
	maxBlocks      = 100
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

var (
	comment      = lazy.Regexp(`(%|#|//|!|\.\.\.)(.*)$`)
	blankCell    = lazy.Regexp(`[,;|]\s*[,;|]`)
	complexPart  = lazy.Regexp(`([\d.]) ?([-+]) ?(?:1?[ij]\*?([\d.]+)|([\d.]+)\*?1?[ij])`)
	startsRow    = lazy.Regexp(`^[-+]?\.?\d`)
	isTitle      = lazy.Regexp(`^\S+ +\pL+\b[^=]*$|^\d+-\pL`)
	decimalComma = lazy.Regexp(`(?m)^[\s"|]*[-\d]+"?([ \t;|]+"?[-\d]+"?)*[ \t;|]+"?-?\d+,\d|"-?\d+,\d+"`)
)

// findBlocks never runs a script: it only gathers its numbers.
func findBlocks(file *sheet.File) (blocks []*block) {
	for place, text := range file.Texts() {
		s := blockScanner{place: place, hasDecimalCommas: decimalComma().MatchString(text) && !strings.Contains(text, "[")}
		for line := range strings.Lines(text) {
			if s.line++; len(blocks)+len(s.blocks) <= maxBlocks {
				s.scan(strings.TrimSpace(line))
			}
		}
		blocks = append(blocks, s.blocks...)
	}
	return blocks
}

type blockScanner struct {
	place            string
	line             int
	hasDecimalCommas bool
	blocks           []*block

	open            *block
	above           []string
	isHeaded        bool
	inMatrix, inGap bool // a gap is a blank line or a comment
}

func (s *blockScanner) scan(line string) {
	remark := ""
	if at := comment().FindStringSubmatchIndex(line); at != nil && !sheet.IsError(strings.Fields(line[at[0]:])[0]) {
		line, remark = line[:at[0]], line[at[4]:]
	}
	line = strings.Trim(line, " \t,;\"|")
	if before, after, opens := strings.Cut(line, "["); opens && (before == "" || strings.Contains(before, "=")) {
		s.open, s.inMatrix, s.isHeaded, line = nil, true, false, strings.TrimSpace(after)
	}
	rows, closes := []string{line}, false
	if s.inMatrix {
		line, _, closes = strings.Cut(line, "]")
		rows = strings.Split(line, ";")
	} else if startsRow().MatchString(line) {
		rows[0], _, closes = strings.Cut(line, "]")
	}
	switch {
	case strings.Trim(line, "-=|: ") == "":
		if s.inGap = true; strings.ContainsFunc(remark, func(r rune) bool { return r >= 'A' }) {
			s.note(remark, false)
		}
	case s.inMatrix, startsRow().MatchString(line) && (s.open != nil && !s.inGap || !isTitle().MatchString(line)):
		for _, row := range rows {
			s.add(row)
		}
	default:
		s.open = nil
		s.note(line, true)
	}
	if closes {
		s.open, s.inMatrix = nil, false
	}
}

func (s *blockScanner) note(text string, isHeaded bool) {
	const mostKept, longest = 10, 400
	s.above, s.isHeaded = append(s.above[max(0, len(s.above)-mostKept):], strings.Trim(text[:min(len(text), longest)], "%# \t")), isHeaded
}

func (s *blockScanner) add(row string) {
	if s.hasDecimalCommas {
		row = strings.NewReplacer(`","`, " ", `",`, " ", `,"`, " ", ".", "'").Replace(row)
		if strings.ContainsAny(row, " \t;|") {
			row = strings.ReplaceAll(row, ",", ".")
		}
	}
	if strings.ContainsAny(row, "ij") { // R + jX is two columns
		row = complexPart().ReplaceAllString(row, "$1 $2$3$4")
	}
	cells := strings.FieldsFunc(strings.ReplaceAll(row, "\u2212", "-"), func(r rune) bool { return strings.ContainsRune(" \t,;|\"\u00a0", r) })
	if len(cells) == 0 {
		return
	}
	if s.open == nil || s.inGap && !s.inMatrix && len(cells) != len(s.open.rows[0]) {
		s.open = &block{place: s.place, above: s.above, isHeaded: s.isHeaded}
		s.blocks = append(s.blocks, s.open)
	}
	b := s.open
	s.above, s.isHeaded, s.inGap = nil, false, false
	if len(b.rows) == maxBareRows || len(cells) > maxBareColumns {
		b.failf(s.line, "a table with no header has a limit of %d rows and %d columns", maxBareRows, maxBareColumns)
		if cells = cells[:1]; len(b.rows) > 0 {
			return
		}
	}
	if blankCell().MatchString(row) {
		b.failf(s.line, "a table with no header may have no blank cells: add a header, or write 0")
	}
	values := make([]float64, len(cells))
	for i, cell := range cells {
		var err error
		if values[i], err = strconv.ParseFloat(cell, 64); err != nil || math.IsInf(values[i], 0) || math.IsNaN(values[i]) {
			values[i] = 0
			b.failf(s.line, "%.40q is not a plain number", cell)
		}
	}
	b.rows, b.lines = append(b.rows, values), append(b.lines, s.line)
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
