package sheet

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// Column is a column that a reader looks for. Names match as by [Key].
type Column struct {
	Name     string
	Aliases  []string
	Optional bool
}

// Required makes required columns with no aliases.
func Required(names ...string) []Column {
	columns := make([]Column, len(names))
	for i, name := range names {
		columns[i].Name = name
	}
	return columns
}

// Key makes "Load (kW)" and "load_kw" the same name.
func Key(cell string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, cell)
}

// NameKey is equal for two spellings of a name in a cell. It folds the case of
// ASCII alone, as other letters may stand for the bytes of any code page.
func NameKey(name string) string {
	return strings.Map(func(r rune) rune {
		if r <= unicode.MaxASCII {
			return unicode.ToLower(r)
		}
		return r
	}, name)
}

func (c Column) matches(cell string) bool {
	if cell == "" {
		return false
	}
	key := Key(cell)
	return key == Key(c.Name) || slices.ContainsFunc(c.Aliases, func(alias string) bool { return key == Key(alias) })
}

// Header is a line of a file, read as column names.
type Header struct {
	Place string   // the file, and the sheet if there are several
	Line  int      // 0 if the table has no header
	Names []string // as written; all empty if the table has no header
	// Preamble and Notes are the text above and below the rows of a table that was guessed.
	Preamble, Notes string
	InComment       bool // the names stand in a comment, and so may be no header

	separator byte
	body      string // the text below it
	bodyLine  int
}

// Search returns, for each sheet, the first line and separator with the highest
// positive score. Titles and a "sep=" line above it are thereby passed over.
func (f *File) Search(score func(names []string) int) (headers []Header) {
	for _, p := range f.pages {
		var best Header
		bestScore := 0
		for number, rest := range p.topLines() {
			for _, separator := range p.separators {
				if candidate, points := p.scoreAt(number, rest, separator, score); points > bestScore {
					best, bestScore = candidate, points
				}
			}
		}
		if bestScore > 0 {
			headers = append(headers, best.realigned())
		}
	}
	return headers
}

// scoreAt also tries the header that takes two rows, which must do better than
// one row, unless its second holds only units.
func (p page) scoreAt(number int, rest string, separator byte, score func([]string) int) (Header, int) {
	header, ok := p.headerAt(number, rest, separator)
	if !ok {
		return header, 0
	}
	points := 2 * score(header.Names)
	below, ok := p.headerAt(header.bodyLine, header.body, separator)
	if !ok || filledCells(header.Names) < 2 || isBlankOrComment(below.Names) || slices.ContainsFunc(below.Names, IsNumber) {
		return header, points
	}
	joined := header.joinedWith(below)
	if joinedPoints := 2 * score(joined.Names); joinedPoints > points || joinedPoints == points && isUnits(below.Names) {
		return joined, max(joinedPoints-1, points)
	}
	return header, points
}

func filledCells(cells []string) (count int) {
	for _, cell := range cells {
		if cell != "" {
			count++
		}
	}
	return count
}

// Cut ends the table at the next row that isHeader accepts, as when a sheet has
// one table below another, and returns that row as a second header.
func (h Header) Cut(isHeader func(names []string) bool) (first, second Header, found bool) {
	p := page{place: h.Place}
	score := func(names []string) int {
		if isHeader(names) {
			return 1
		}
		return 0
	}
	for rest, line, tries := h.body, h.bodyLine, 0; rest != "" && tries < maxHeaderLine; {
		r, after, err := nextRecord(rest, h.separator)
		if err != nil {
			break
		}
		if h.isData(r) && !slices.ContainsFunc(r.cells, IsNumber) {
			tries++
			if next, _ := p.headerAt(line, rest, h.separator); isHeader(next.Names) {
				second, _ = p.scoreAt(line, rest, h.separator, score)
				h.body = h.body[:len(h.body)-len(rest)]
				return h, second, true
			}
		}
		rest, line = after, line+strings.Count(rest[:len(rest)-len(after)], "\n")
	}
	return h, Header{}, false
}

func (p page) headerAt(number int, rest string, separator byte) (Header, bool) {
	start := rest[:min(len(rest), maxHeaderBytes)]
	r, after, err := nextRecord(start, separator)
	names, text := r.withBlanks(), start[:len(start)-len(after)]
	if separator == aligned && err == nil {
		names = alignedNames(names, text, after)
	}
	// With spaces for separators, a title's words could pass for columns.
	isProse := separator == aligned && strings.ContainsAny(text, ",;:|")
	header := Header{Place: p.place, Line: number, Names: names, separator: separator, body: rest[len(text):], bodyLine: number + strings.Count(text, "\n")}
	header.InComment = strings.IndexAny(strings.TrimLeft(text, " \t"), "%#") == 0 && (len(names) == 0 || names[0] != "#" || separator == aligned)
	return header, err == nil && !isProse
}

// Has reports whether the file has a header with all the required columns.
func (f *File) Has(columns ...Column) bool {
	_, missing := f.bestHeader(columns)
	return len(missing) == 0
}

func (f *File) bestHeader(columns []Column) (best Header, missing []string) {
	missing = lacking(nil, columns)
	required := len(missing)
	for _, header := range f.Search(func(names []string) int { return required - len(lacking(names, columns)) }) {
		if lacks := lacking(header.Names, columns); len(lacks) < len(missing) {
			best, missing = header, lacks
		}
	}
	return best, missing
}

func lacking(names []string, columns []Column) (missing []string) {
	for _, column := range columns {
		if !column.Optional && !slices.ContainsFunc(names, column.matches) {
			missing = append(missing, column.Name)
		}
	}
	return missing
}

// Table returns the first table that has the required columns, of which there
// must be at least one. It may have others too.
func (f *File) Table(columns ...Column) (*Table, error) {
	header, missing := f.bestHeader(columns)
	required := lacking(nil, columns)
	expected := "expected the columns " + strings.Join(required, ",")
	switch {
	case f.IsEmpty():
		return nil, fmt.Errorf("%s: the file is empty: %s", f.path, expected)
	case len(missing) > 0 && len(required)-len(missing) >= 2:
		return nil, header.Errorf("the header lacks %s: %s", strings.Join(missing, " and "), expected)
	case len(missing) > 0:
		return nil, fmt.Errorf("%s: found no header row: %s", f.path, expected)
	}
	named := map[int]string{}
	for _, column := range columns {
		var positions []int
		for position, name := range header.Names {
			if column.matches(name) {
				positions = append(positions, position)
			}
		}
		if len(positions) > 1 {
			filled := header.FilledColumns()
			slices.SortStableFunc(positions, func(a, b int) int { return filled[b] - filled[a] })
			if filled[positions[1]] > 0 || filled[positions[0]] == 0 {
				return nil, header.Errorf("the header names column %s twice", column.Name)
			}
		}
		if len(positions) > 0 {
			named[positions[0]] = column.Name
		}
	}
	return header.Table(named)
}

// Errorf returns an error that starts with the header's file and line.
func (h Header) Errorf(format string, args ...any) error {
	return fmt.Errorf("%s:%d: %s", h.Place, max(h.Line, 1), fmt.Sprintf(format, args...))
}
