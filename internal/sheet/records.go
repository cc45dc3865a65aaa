package sheet

import (
	"errors"
	"slices"
	"strings"
	"unicode"

	"github.com/zogrid/zogrid/internal/lazy"
)

// aligned is the separator of columns that are lined up with spaces.
const aligned = ' '

var errUnclosedQuote = errors.New("a quote is not closed at the end of its cell")

// nextRecord cuts the first record off text. It stands in for encoding/csv,
// which either refuses spaces around quotes or lets a stray quote swallow rows.
func nextRecord(text string, separator byte) (cells []string, rest string, err error) {
	padding := " \t"
	if separator == '\t' {
		padding = " "
	}
	cellEnds := string([]byte{separator, '\n'})
	for {
		var cell string
		text = strings.TrimLeft(text, padding)
		quoted := strings.HasPrefix(text, `"`)
		if quoted {
			if cell, text, err = cutQuoted(text); err != nil {
				return nil, "", err
			}
		}
		end := strings.IndexAny(text, cellEnds)
		if end < 0 {
			end = len(text)
		}
		if !quoted {
			cell = text[:end]
		} else if trimCell(text[:end]) != "" {
			return nil, "", errUnclosedQuote
		}
		if len(cells) == maxColumns {
			return nil, "", errors.New("the row has more cells than a spreadsheet has columns")
		}
		cells = append(cells, trimCell(cell))
		if end == len(text) || text[end] == '\n' {
			return cells, text[min(end+1, len(text)):], nil
		}
		text = text[end+1:]
	}
}

func cutQuoted(text string) (cell, rest string, err error) {
	for i := 1; i < len(text); i++ {
		if text[i] != '"' {
			continue
		}
		if !strings.HasPrefix(text[i+1:], `"`) {
			return strings.ReplaceAll(text[1:i], `""`, `"`), text[i+1:], nil
		}
		i++
	}
	return "", "", errUnclosedQuote
}

// trimCell drops white space, invisible characters, and the marks with which a
// spreadsheet keeps a number as text: '8 and ="8".
func trimCell(cell string) string {
	cell = strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
	if strings.HasPrefix(cell, `="`) {
		return strings.Trim(cell[1:], `"`)
	}
	return strings.Trim(cell, "'")
}

var (
	wideGap    = lazy.Regexp(`\s\s+|\t`)
	beforeUnit = lazy.Regexp(`\s+([(\[])`)
)

// alignedNames splits a header that is lined up with spaces into as many names as
// the row below has cells, if there is a way: a name may hold spaces itself, and
// the line may start with the mark of a comment.
func alignedNames(words []string, line, below string) []string {
	cells, _, _ := nextRecord(below, aligned)
	cells = slices.DeleteFunc(cells, func(cell string) bool { return cell == "" })
	if len(cells) >= filledCells(words) || slices.ContainsFunc(words, IsNumber) {
		return words
	}
	line = strings.TrimSpace(strings.TrimLeft(line, " \t#%"))
	for _, names := range [][]string{strings.Fields(line), wideGap().Split(line, -1), strings.Fields(beforeUnit().ReplaceAllString(line, "$1"))} {
		if len(names) == len(cells) && slices.ContainsFunc(cells, IsNumber) {
			return names
		}
	}
	return words
}
