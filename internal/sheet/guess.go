package sheet

import (
	"fmt"
	"iter"
	"slices"
	"strings"
)

// sampleLines is how many lines show a table's shape: any titles, and as many rows.
const sampleLines = 2 * maxHeaderLine

// Guess finds a table of numbers by its shape, when nothing is known of its
// columns: the first sheet's that has one. Its header is the line above the first
// row of figures, and it may have none. Notes below the figures are left out.
func (f *File) Guess() (*Table, error) {
	for header, err := range f.Guesses() {
		if err != nil {
			return nil, err
		}
		return header.Table(nil)
	}
	if f.IsEmpty() {
		return nil, fmt.Errorf("%s: the file is empty", f.path)
	}
	return nil, fmt.Errorf("%s: found no rows of numbers", f.path)
}

// Guesses yields the header that [File.Guess] would find on each sheet that has a table.
func (f *File) Guesses() iter.Seq2[Header, error] {
	return func(yield func(Header, error) bool) {
		for _, p := range f.pages {
			if header, found, err := p.guess(); (found || err != nil) && !yield(header, err) {
				return
			}
		}
	}
}

// sampled is a record near the top of a page, as the header that it would be.
type sampled struct {
	Header
	text string // from its start
	// shape has a letter per cell: n for a number, d for other text that starts
	// like one, such as a date, t for text, and a space for none.
	shape string
}

func (p page) guess() (header Header, found bool, err error) {
	separator, err := p.guessSeparator()
	rows := p.sample(separator)
	usual := usualShape(rows)
	if err != nil || usual == "" {
		return Header{}, false, err
	}
	first := slices.IndexFunc(rows, func(row sampled) bool { return row.shape == usual })
	// The first rows may have gaps or faults, and must not pass for titles.
	for first > 0 && resembles(rows[first-1].shape, usual) || first > 1 && (rows[first-1].sumsUp(usual) || rows[first-1].isFaultyBelow(rows[first-2], usual)) {
		first--
	}
	header = p.headerOf(rows, first, usual)
	header.Preamble = asProse(p.text[:len(p.text)-len(rows[first].text)])
	return header.withoutNotes(usual), true, nil
}

func (p page) headerOf(rows []sampled, first int, usual string) Header {
	// A stray cell may make the usual row wider than its header.
	fitsFirst := first > 0 && filledCells(rows[first].Names) > 1 && len(rows[first-1].shape) == len(rows[first].shape)
	isNamed := fitsFirst || first > 0 && rows[first].InWorkbook() && strings.Count(rows[first-1].shape, "t") > 1 || first > 0 && len(rows[first-1].Names) >= len(usual)
	if !isNamed || len(rows[first-1].Names) != len(rows[first].Names) {
		if header, ok := p.commentedHeader(rows[first]); ok {
			return header
		}
	}
	if isNamed {
		// Units, or the name that pandas gives its index, may take a row of their own.
		last := rows[first-1]
		namesIndex := len(usual) > 1 && last.shape == "t" && first > 1 && len(rows[first-2].shape) >= len(usual)
		if first > 1 && len(rows[first-2].Names) >= len(usual) && (isUnits(last.Names) || namesIndex) {
			return rows[first-2].joinedWith(last.Header)
		}
		return last.Header
	}
	width := len(usual)
	for _, row := range rows[first:] {
		if strings.Contains(usual, " ") || strings.Contains(row.shape, " ") {
			width = max(width, len(row.shape))
		}
	}
	start := rows[first]
	return Header{Place: p.place, Names: make([]string, width), separator: start.separator, body: start.text, bodyLine: start.Line}
}

func (s sampled) sumsUp(usual string) bool {
	return hasFigureAsIn(s.shape, usual) && IsSummary(s.Names[len(s.shape)-len(strings.TrimLeft(s.shape, " "))])
}

// isFaultyBelow reports a first row whose first cell is spoilt, and which would pass for a header.
func (s sampled) isFaultyBelow(header sampled, usual string) bool {
	return len(usual) > 1 && len(s.shape) == len(usual) && s.shape[1:] == usual[1:] && strings.Contains(usual[1:], "n") &&
		header.shape == strings.Repeat("t", len(usual)) && header.bodyLine == s.Line
}

// resembles reports a row that starts as the usual one does, has only numbers,
// or has its date where the usual one has.
func resembles(shape, usual string) bool {
	first := len(usual) - len(strings.TrimLeft(usual, " "))
	if first >= len(shape) || shape[first] == ' ' {
		return false
	}
	if date := strings.IndexByte(usual, 'd'); date > first && date < len(shape) && shape[:date+1] == usual[:date+1] {
		return true
	}
	return shape[first] == usual[first] && usual[first] != 't' || !strings.ContainsAny(shape, "td") && usual[first] != 'd'
}

func (p page) sample(separator byte) (rows []sampled) {
	for number, rest := 1, p.text; number <= sampleLines && rest != ""; {
		header, _ := p.headerAt(number, rest, separator)
		if header.Names == nil {
			_, rest, _ = strings.Cut(rest, "\n")
			number++
			continue
		}
		if !isBlankOrComment(header.Names) {
			rows = append(rows, sampled{header, rest, shapeOf(header.Names)})
		}
		number, rest = header.bodyLine, header.body
	}
	return rows
}

func shapeOf(cells []string) string {
	shape := make([]byte, len(cells))
	for i, cell := range cells {
		switch {
		case cell == "":
			shape[i] = ' '
		case IsNumber(cell) || IsError(cell) || slices.Contains([]string{"nan", "na", "null", "inf"}, Key(cell)):
			shape[i] = 'n'
		case startsLikeNumber(cell):
			shape[i] = 'd'
		default:
			shape[i] = 't'
		}
	}
	return strings.TrimRight(string(shape), " ")
}

// weight is how much a row speaks for its shape being the table's: by its
// figures, and less if it is a name and a value, as metadata is.
func weight(shape string) int {
	switch {
	case !strings.Contains(shape, "n"):
		return 0
	case shape == "tn":
		return 1
	}
	const mostFigures = 4 // or one long line of metadata would outweigh a short table
	return 4 * min(strings.Count(shape, "n")+strings.Count(shape, "d"), mostFigures)
}

// usualShape is the shape with the most weight, the later of equals.
func usualShape(rows []sampled) (usual string) {
	weights := map[string]int{}
	for i, row := range rows {
		// A wider table with dates outranks a list of figures in the metadata, however short it is.
		if i > 0 && i+1 < len(rows) && strings.Trim(rows[i-1].shape, "t ") == "" && len(row.shape) > len(usual) && !strings.Contains(usual, "d") &&
			strings.HasPrefix(row.shape, "dn") && rows[i+1].shape == row.shape {
			clear(weights)
		}
		if added := weight(row.shape); added > 0 {
			if weights[row.shape] += added; weights[row.shape] >= weights[usual] {
				usual = row.shape
			}
		}
	}
	return usual
}
