package demand

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// layout is one kind of instance file.
type layout struct {
	purpose string
	columns []string
}

var (
	userLayout = layout{"the convex scenario", []string{"user", "a", "b", "load_kw", "gamma"}}
	loadLayout = layout{"a grid scenario (penalized or voltage)", []string{"bus", "kind", "a", "b"}}
)

func (l layout) String() string { return strings.Join(l.columns, ",") }

var usualSeparators = []byte{',', ';', '\t', '|', aligned}

// header is a line of a file, read as column names.
type header struct {
	line      int
	separator byte
	names     []string // as given by columnName
	missing   []string // columns of the layout that it lacks
	body      string   // the text below it
}

// findHeader returns the line and separator that show the most of the layout's
// columns. Titles and a "sep=" line above it are thereby passed over.
func findHeader(text string, want layout) header {
	separators := usualSeparators
	best := header{missing: want.columns}
	for number := 1; number <= maxHeaderLine && text != "" && len(best.missing) > 0; number++ {
		line, _, _ := strings.Cut(text, "\n")
		if declared, ok := strings.CutPrefix(strings.ToLower(strings.Trim(line, `" `)), "sep="); ok && declared != "" {
			separators = append([]byte{declared[0]}, usualSeparators...)
		}
		for _, separator := range separators {
			// A line that does not split is a title, not the header.
			names, body, _ := nextRecord(text[:min(len(text), maxHeaderBytes)], separator)
			for i, name := range names {
				names[i] = columnName(name)
			}
			missing := slices.DeleteFunc(slices.Clone(want.columns), func(column string) bool {
				return slices.Contains(names, columnName(column))
			})
			// With spaces for separators, a title's words could pass for columns.
			isProse := separator == aligned && strings.ContainsAny(line, ",;:|")
			if len(missing) < len(best.missing) && !isProse {
				length := min(len(text), maxHeaderBytes) - len(body)
				best = header{number, separator, names, missing, text[length:]}
			}
		}
		text = text[min(len(line)+1, len(text)):]
	}
	return best
}

// columnName makes "Load (kW)" and "load_kw" the same name.
func columnName(cell string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, cell)
}

// locateColumns returns the position of each column of the layout.
func (h header) locateColumns(path string, want layout) (map[string]int, error) {
	positions := make(map[string]int, len(want.columns))
	for _, column := range want.columns {
		position := slices.Index(h.names, columnName(column))
		if slices.Contains(h.names[position+1:], columnName(column)) {
			return nil, fmt.Errorf("%s:%d: the header names column %s twice", path, h.line, column)
		}
		positions[column] = position
	}
	return positions, nil
}

// explainMissing says why an incomplete header will not do.
func (h header) explainMissing(path, text string, want, other layout) error {
	switch {
	case strings.TrimSpace(text) == "":
		return fmt.Errorf("%s: the file is empty: expected the columns %s", path, want)
	case len(findHeader(text, other).missing) == 0:
		return fmt.Errorf("%s: this is an instance of %s, with the columns %s; %s needs %s",
			path, other.purpose, other, want.purpose, want)
	case len(want.columns)-len(h.missing) >= 2:
		return fmt.Errorf("%s:%d: the header lacks %s: expected the columns %s",
			path, h.line, strings.Join(h.missing, " and "), want)
	}
	return fmt.Errorf("%s: found no header row: expected the columns %s", path, want)
}
