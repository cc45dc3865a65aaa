package demand

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/internal/sheet"
)

// content is what kind of time a column holds, if any.
type content int

const (
	holdsOther content = iota
	holdsNumbers
	holdsClocks
	holdsDates // and no time of day, or always the same
	holdsStamps
)

// contentOf goes by the first rows, of which some may be faulty.
func (c *columns) contentOf(position int) content {
	first := c.firstRows[0].Text(position)
	if first == "" || !strings.ContainsAny(first, "0123456789") {
		return holdsOther
	}
	scale := c.scaleFor(position)
	var moments []moment
	for _, row := range c.firstRows {
		m, err := c.parseCell(row, position, scale)
		if err != nil && !sheet.IsNumber(first) {
			m, err = c.parseCell(row, position, &timeScale{dayFirst: true})
		}
		if err == nil {
			moments = append(moments, m)
		} else if len(moments) == 0 || sheet.IsNumber(row.Text(position)) && !scale.digitsAreDates && sheet.IsNumber(first) && len(first) < len("202406011000") {
			moments = nil // a spreadsheet's whole days may have fractions below them
			break
		}
	}
	switch {
	case len(moments) == 0 && sheet.IsNumber(first):
		return holdsNumbers
	case len(moments) == 0:
		return holdsOther
	case moments[0].form == asClock:
		return holdsClocks
	case slices.ContainsFunc(moments, func(m moment) bool { return m.wallSeconds != moments[0].wallSeconds }):
		return holdsStamps
	case moments[0].wallSeconds != 0 && len(moments) > 1 && moments[0].date.Equal(moments[len(moments)-1].date):
		return holdsOther // such as the time of the export
	}
	return holdsDates
}

// scaleFor settles whether a column's digits are dates: by its name, or as the first column.
func (c *columns) scaleFor(position int) *timeScale {
	if position < 0 {
		return &timeScale{}
	}
	isDate := func(row sheet.Row) bool {
		return compactStamp().MatchString(row.Text(position)) && row.Text(position) > "1920"
	}
	first, last := c.firstRows[0], c.firstRows[len(c.firstRows)-1]
	mayBeDates := dateHeader().MatchString(sheet.Key(c.Names[position])) || position == 0 && first.Text(0) != last.Text(0) && !valueHeader().MatchString(c.Names[0])
	return &timeScale{digitsAreDates: mayBeDates && isDate(first) && isDate(c.firstRows[min(2, len(c.firstRows)-1)])}
}

// figures returns a column's numbers in the first rows, or nil if some are none.
func (c *columns) figures(position int) (values []float64) {
	for _, row := range c.firstRows {
		value, err := row.Number(position)
		if err != nil {
			return nil
		}
		values = append(values, value)
	}
	return values
}

func (c *columns) holdsWhole(position int, most float64) bool {
	values := c.figures(position)
	return values != nil && !slices.ContainsFunc(values, func(v float64) bool { return v < 0 || v > most || v != math.Trunc(v) })
}

func (c *columns) rises(position int) bool {
	values := c.figures(position)
	return values != nil && slices.IsSorted(values)
}

func (c *columns) stepsEvenly(position int) bool {
	v := c.figures(position)
	return len(v) > 1 && v[1] > v[0] && (len(v) == 2 || math.Abs(v[2]-2*v[1]+v[0]) < 0.01*(v[1]-v[0])) && (len(v) < 4 || math.Abs(v[3]-2*v[2]+v[1]) < 0.01*(v[1]-v[0]))
}

// keepsPace reports a column of numbers that counts the very time that the timestamps do.
func (c *columns) keepsPace(counter, stamps int) bool {
	scale, unit := c.scaleFor(stamps), cmp.Or(c.unit(counter, timeUnits), 1)
	var offset float64
	for i, row := range []sheet.Row{c.firstRows[0], c.firstRows[len(c.firstRows)-1], c.lastRow} {
		number, err := row.Number(counter)
		m, fault := scale.parse(row.Text(stamps))
		if i == 0 {
			scale.origin, offset = m, m.wallSeconds-number*unit
		}
		if err != nil || fault != nil || math.Abs(scale.seconds(m)-number*unit-offset) > 0.5 {
			return false
		}
	}
	return true
}
