package sheet

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/zogrid/zogrid/internal/lazy"
)

// sampleLines is how many lines show a table's shape: any titles, and as many rows.
const sampleLines = 2 * maxHeaderLine

var twoWholeNumbers = lazy.Regexp(`^(-?\d+),\d+$`)

// Guess finds a table of numbers by its shape, when nothing is known of its
// columns: the first sheet's that has one. Its header is the line above the first
// row of figures, and it may have none.
func (f *File) Guess() (*Table, error) {
	for _, p := range f.pages {
		header, found, err := p.guess()
		if err != nil {
			return nil, err
		}
		if found {
			return header.Table(nil)
		}
	}
	if f.IsEmpty() {
		return nil, fmt.Errorf("%s: the file is empty", f.path)
	}
	return nil, fmt.Errorf("%s: found no rows of numbers", f.path)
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
	for first > 0 && rows[first-1].resembles(usual) {
		first--
	}
	if first > 0 && len(rows[first-1].Names) >= len(usual) {
		if first > 1 && len(rows[first-2].Names) >= len(usual) && isUnits(rows[first-1].Names) {
			return rows[first-2].joinedWith(rows[first-1].Header), true, nil
		}
		return rows[first-1].Header, true, nil
	}
	width := len(usual)
	for _, row := range rows[first:] {
		if strings.Contains(usual, " ") || strings.Contains(row.shape, " ") {
			width = max(width, len(row.shape))
		}
	}
	return Header{Place: p.place, Names: make([]string, width), separator: separator, body: rows[first].text, bodyLine: rows[first].Line}, true, nil
}

// resembles reports a row that starts as the usual one does, or has only numbers.
func (s sampled) resembles(usual string) bool {
	first := len(usual) - len(strings.TrimLeft(usual, " "))
	if first >= len(s.shape) || s.shape[first] == ' ' {
		return false
	}
	return s.shape[first] == usual[first] && usual[first] != 't' || !strings.ContainsAny(s.shape, "td") && usual[first] != 'd'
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
		case IsNumber(cell) || slices.Contains([]string{"nan", "na", "null", "inf"}, Key(cell)):
			shape[i] = 'n'
		case startsLikeNumber(cell):
			shape[i] = 'd'
		default:
			shape[i] = 't'
		}
	}
	return strings.TrimRight(string(shape), " ")
}

// usualShape is the commonest shape with a number in it, the later of equals.
func usualShape(rows []sampled) (usual string) {
	counts := map[string]int{}
	for _, row := range rows {
		if strings.Contains(row.shape, "n") {
			if counts[row.shape]++; counts[row.shape] >= counts[usual] {
				usual = row.shape
			}
		}
	}
	return usual
}

// guessSeparator takes the first that splits the rows. The comma comes late, as
// it may be a decimal mark, and spaces last, as they may be part of a time.
func (p page) guessSeparator() (byte, error) {
	if !slices.Equal(p.separators, usualSeparators) {
		return p.separators[0], nil
	}
	for _, separator := range []byte{'\t', ';', '|', ',', aligned} {
		rows := p.sample(separator)
		if len(usualShape(rows)) < 2 {
			continue
		}
		if separator == ',' {
			return p.commaOrNone(rows)
		}
		return separator, nil
	}
	return '\t', nil
}

// commaOrNone tells two columns of whole numbers from one with a decimal comma.
func (p page) commaOrNone(rows []sampled) (byte, error) {
	first := slices.IndexFunc(rows, func(row sampled) bool { return row.shape[0] == 'n' })
	if first < 0 || first > 0 && len(rows[first-1].Names) > 1 {
		return ',', nil
	}
	rising, small, ragged, last := true, true, false, 0
	for i, row := range rows[first:] {
		line, _, _ := strings.Cut(row.text, "\n")
		match := twoWholeNumbers().FindStringSubmatch(strings.TrimSpace(line))
		if match == nil && len(row.Names) > 1 {
			return ',', nil
		}
		whole, _ := strconv.Atoi(row.Names[0])
		rising, small, ragged, last = rising && (i == 0 || whole > last), small && whole*whole <= 1, ragged || match == nil, whole
	}
	switch {
	case rising && !ragged:
		return ',', nil
	case small || ragged || first > 0:
		return ';', nil
	}
	return 0, rows[first].Errorf("%s could be two columns, or one number with a decimal comma: add a header", strings.Join(rows[first].Names, ","))
}
