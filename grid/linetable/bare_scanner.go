package linetable

import (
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
	if at := comment().FindStringSubmatchIndex(line); at != nil && !sheet.IsError(cellsOf(line[at[0]:])[0]) {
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
	case s.inMatrix, isSpoiltRow(line), startsRow().MatchString(line) && (s.open != nil && !s.inGap || !isTitle().MatchString(line)):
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

func cellsOf(row string) []string {
	return strings.FieldsFunc(strings.ReplaceAll(row, "\u2212", "-"), func(r rune) bool { return strings.ContainsRune(" \t,;|\"\u00a0", r) })
}

// isSpoiltRow reports numbers behind one cell that is none. Taken for a title, the row would be lost.
func isSpoiltRow(line string) bool {
	cells := cellsOf(line)
	return len(cells) >= 3 && !sheet.IsSummary(cells[0]) && !slices.ContainsFunc(cells[1:], func(cell string) bool { return !sheet.IsNumber(cell) })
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
	cells := cellsOf(row)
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
