package sheet

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/zogrid/zogrid/internal/lazy"
)

var (
	// Written with a decimal point; a decimal comma is matched by swapping marks.
	plainNumber   = lazy.Regexp(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?%?$`)
	groupedNumber = lazy.Regexp(`^[+-]?[1-9]\d{0,2}([, ']\d{3})+(\.\d*)?%?$`)

	typography = strings.NewReplacer("\u2212", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "\u2019", "'")
	swapMarks  = strings.NewReplacer(".", ",", ",", ".")
	dropGroups = strings.NewReplacer(",", "", " ", "", "'", "")
)

// decimalMarks is what a file's numbers show of its decimal mark. It settles a
// number such as 1,234, which has two readings.
type decimalMarks struct {
	point, comma bool // some number reads with this mark only
	grouped      bool // some such number also groups its thousands
	commaLikely  bool // the separator is the one used beside decimal commas
}

// readings returns the cell in Go's syntax as read with a decimal point and as
// read with a decimal comma, or "" where it has no such reading.
func readings(cell string) (withPoint, withComma string) {
	cell = strings.Replace(typography.Replace(cell), " %", "%", 1)
	return withoutGroups(cell), withoutGroups(swapMarks.Replace(cell))
}

func withoutGroups(cell string) string {
	if !plainNumber().MatchString(cell) && !groupedNumber().MatchString(cell) {
		return ""
	}
	// Shifting the exponent, unlike dividing, gives 6.3% the very bits of 0.063.
	return strings.Replace(dropGroups.Replace(cell), "%", "e-2", 1)
}

func (m *decimalMarks) observe(cell string) {
	withPoint, withComma := readings(cell)
	if (withPoint == "") == (withComma == "") {
		return
	}
	m.point = m.point || withPoint != ""
	m.comma = m.comma || withComma != ""
	m.grouped = m.grouped || strings.Contains(cell, ".") && strings.Contains(cell, ",")
}

// parsePlain reads the usual number, which has one reading, without the cost of
// the patterns.
func parsePlain(cell string) (float64, bool) {
	_, decimals, _ := strings.Cut(cell, ".")
	if len(decimals) == 3 && !strings.HasPrefix(cell, "0") || strings.Trim(cell, "0123456789.+-eE") != "" {
		return 0, false
	}
	value, err := strconv.ParseFloat(cell, 64)
	return value, err == nil && !strings.ContainsAny(cell, "xX_")
}

// IsNumber reports whether a cell reads as a number with either decimal mark.
func IsNumber(cell string) bool {
	if _, ok := parsePlain(cell); ok {
		return true
	}
	withPoint, withComma := readings(cell)
	return withPoint != "" || withComma != ""
}

// parseNumber asks for the table's marks only if the cell has two readings.
func parseNumber(cell string, marks func() decimalMarks) (float64, error) {
	if cell == "" {
		return 0, errors.New("the cell is empty")
	}
	if value, ok := parsePlain(cell); ok {
		return value, nil
	}
	chosen, withComma := readings(cell)
	if chosen == "" {
		chosen = withComma
	} else if withComma != "" && withComma != chosen {
		switch withPoint := chosen; marks().markOf(cell) {
		case ',':
			chosen = withComma
		case 0:
			return 0, fmt.Errorf("%q could be %s or %s: drop the thousands separator, or add a 0 to the decimals", cell, withPoint, withComma)
		}
	}
	value, err := strconv.ParseFloat(chosen, 64)
	if err != nil {
		return 0, fmt.Errorf("%.40q is not a finite number", cell)
	}
	return value, nil
}

// markOf returns the decimal mark for a cell with two readings, or 0 if the
// file does not settle it.
func (m decimalMarks) markOf(cell string) rune {
	var mark rune
	switch {
	case m.comma && !m.point:
		mark = ','
	case !m.comma && (m.point || !m.commaLikely):
		mark = '.'
	}
	// A lone 1,234 among decimal points is as likely a slip as a thousand.
	if !strings.ContainsRune(cell, mark) && !m.grouped {
		return 0
	}
	return mark
}
