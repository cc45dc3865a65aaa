package sheet

import (
	"slices"
	"strconv"
	"strings"

	"github.com/zogrid/zogrid/internal/lazy"
)

var twoWholeNumbers = lazy.Regexp(`^(-?\d+),\d+$`)

// guessSeparator takes the first that splits the rows. The comma comes late, as
// it may be a decimal mark, and spaces last, as they may be part of a time. A
// later one wins only on other lines, as when the metadata has tabs and the table commas.
func (p page) guessSeparator() (byte, error) {
	if !slices.Equal(p.separators, usualSeparators) {
		return p.separators[0], nil
	}
	best, bestWeight := byte('\t'), 0
	var bestRows []sampled
	var bestLines []int
	for _, separator := range []byte{'\t', ';', '|', ',', aligned} {
		rows := p.sample(separator)
		usual := usualShape(rows)
		var lines []int
		for _, row := range rows {
			if row.shape == usual {
				lines = append(lines, row.Line)
			}
		}
		overlaps := slices.ContainsFunc(lines, func(line int) bool { return slices.Contains(bestLines, line) })
		switch total := len(lines) * weight(usual); {
		case len(usual) == 1 && bestWeight == 0:
			bestWeight, bestLines = total/4, nil // one column, unless its cells can be split
		case len(usual) > 1 && !overlaps && total > bestWeight && (separator != aligned || bestRows == nil):
			best, bestWeight, bestRows, bestLines = separator, total, rows, lines
		}
	}
	switch best {
	case ',':
		return p.commaOrNone(bestRows)
	case '\t':
		if areLinedUp(bestRows) {
			return tabRuns, nil
		}
	}
	return best, nil
}

// areLinedUp reports rows that all have as many cells, behind different numbers of tabs.
func areLinedUp(rows []sampled) (differ bool) {
	first := slices.IndexFunc(rows, func(row sampled) bool { return filledCells(row.Names) > 1 })
	if first < 0 {
		return false
	}
	for _, row := range rows[first:] {
		if filledCells(row.Names) != filledCells(rows[first].Names) {
			return false
		}
		differ = differ || len(row.shape) != len(rows[first].shape)
	}
	return differ
}

// realigned splits at runs of tabs, or of tabs and spaces, if single tabs do not put the cells below their names.
func (h Header) realigned() Header {
	const rowsTried = 20
	names := slices.DeleteFunc(slices.Clone(h.Names), func(name string) bool { return name == "" })
	fits := func(h Header) (full, strays bool) {
		tried := 0
		for row := range (&Table{Header: h}).Rows() {
			if !slices.ContainsFunc(row.cells, startsLikeNumber) {
				continue
			}
			for position := range row.Filled() {
				strays = strays || position >= len(h.Names) || h.Names[position] == ""
			}
			full = full || tried == 0 && filledCells(row.cells) == len(names)
			if tried++; tried == rowsTried {
				break
			}
		}
		return full, strays
	}
	if h.separator != '\t' {
		return h
	}
	full, strays := fits(h)
	for _, separator := range []byte{tabRuns, aligned} {
		other := h
		other.Names, other.separator = names, separator
		// A blank cell and a space within another must not pass for a full row.
		mayDiffer := strays || !full && separator == aligned && wideGap().MatchString(strings.ReplaceAll(firstLine(h.body), "\t", "x"))
		if otherFull, otherStrays := fits(other); mayDiffer && otherFull && !otherStrays {
			return other
		}
	}
	return h
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}

// commaOrNone tells two columns of whole numbers from one with a decimal comma.
func (p page) commaOrNone(rows []sampled) (byte, error) {
	first := slices.IndexFunc(rows, func(row sampled) bool { return row.shape[0] == 'n' })
	if first < 0 || first > 0 && len(rows[first-1].Names) > 1 {
		return ',', nil
	}
	rising, small, ragged, last := true, true, false, 0
	for i, row := range rows[first:] {
		match := twoWholeNumbers().FindStringSubmatch(strings.TrimSpace(firstLine(row.text)))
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
