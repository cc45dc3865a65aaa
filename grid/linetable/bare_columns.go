package linetable

import (
	"slices"
	"strings"

	"github.com/zogrid/zogrid/internal/lazy"
)

// unread is the name of a column that a reading leaves out.
const unread = "remark"

var (
	nameGap      = lazy.Regexp(`\s*[\t,;|]\s*|\s\s+`)
	spaceAndUnit = lazy.Regexp(`\s+([(\[])`)
	saysPerUnit  = lazy.Regexp(`(?i)\bp\.?u\b|per.unit|/ ?(km|mi)`)
	saysOhms     = lazy.Regexp(`(?i)ohms?\b($|[^/])|Ω($|[^/])|\b[km]w\b`)
)

// namesAbove returns a line above a block that has a name for each column, and that accept understands.
func (b *block) namesAbove(accept func(names []string) bool) (names []string, isOtherHeader bool) {
	for i, line := range slices.Backward(b.above) {
		line = strings.ReplaceAll(line, `"`, "")
		for _, names := range [][]string{nameGap().Split(line, -1), strings.Fields(spaceAndUnit().ReplaceAllString(line, "$1"))} {
			if b.isNamed = len(names) == b.width() && accept(names); b.isNamed {
				return names, false
			}
			isOtherHeader = isOtherHeader || i == len(b.above)-1 && b.isHeaded && len(names) == b.width() && nameGap().MatchString(line)
		}
	}
	return nil, isOtherHeader
}

// checkRows refuses faulty and short rows, and a title that speaks of units which the numbers cannot show.
func (b *block) checkRows(mayBeShort func(row int) bool, names []string, example string) error {
	for i, row := range b.rows {
		if len(row) != b.width() && (len(row) > b.width() || !mayBeShort(i)) {
			b.failf(b.lines[i], "the row has %d numbers, and the first has %d", len(row), b.width())
		}
	}
	title := strings.Join(b.above, " ")
	if b.fault == nil && saysPerUnit().MatchString(title) && !saysOhms().MatchString(title) && !saysPerUnit().MatchString(strings.Join(names, " ")) {
		return b.errorf("the text above speaks of %q: add a first line that names the columns with their units, such as %s", saysPerUnit().FindString(title), example)
	}
	return b.fault
}

// treeAt reports whether two columns, over the chosen rows, join all their buses with no loop
// before any further row closes one. It counts the rows of that tree.
func (b *block) treeAt(from int, isChosen func(row []float64) bool) (size int, ok bool) {
	group := map[float64]float64{}
	root := func(bus float64) float64 {
		if _, known := group[bus]; !known {
			group[bus] = bus
		}
		for ; group[bus] != bus; bus = group[bus] {
			group[bus] = group[group[bus]]
		}
		return bus
	}
	loops := 0
	for _, row := range b.rows {
		if len(row) < from+4 || !all(row[from:from+2], isWhole) || row[from] == row[from+1] {
			return 0, false
		}
		switch near, far := root(row[from]), root(row[from+1]); {
		case !isChosen(row):
		case near == far:
			loops++
		case loops > 0:
			return 0, false
		default:
			group[near], size = far, size+1
		}
	}
	return size, size > 1 && size == len(group)-1 && loops <= max(1, size/4)
}

// lineEnds finds the two columns that form a feeder, and any that says which lines are closed (1) or open (1).
func (b *block) lineEnds() (from, status int, yesIsOpen, ok bool) {
	starts := []int{0, 1} // the second allows for numbers of branches that skip
	if counts(b.column(0)) {
		starts = []int{1, 0}
	}
	for _, from := range starts {
		for status := from + 4; status < b.width(); status++ {
			values := b.column(status)
			if len(values) < len(b.rows) || !all(values, func(v float64) bool { return v == 0 || v == 1 }) || all(values, isZero) {
				continue
			}
			for _, closed := range []float64{1, 0} {
				size, ok := b.treeAt(from, func(row []float64) bool { return row[status] == closed })
				if ok && size == len(slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return v != closed })) {
					return from, status, closed == 0, true
				}
			}
		}
		if _, ok := b.treeAt(from, func([]float64) bool { return true }); ok {
			return from, -1, false, true
		}
	}
	return 0, -1, false, false
}

// asLines names a block's columns by a comment above it, or else by what they hold. It returns
// nil if the block is no table of lines. The ties are the last rows, where no column marks them.
func (b *block) asLines(known headerReader, needsLoads bool) (names []string, ties int, err error) {
	names, isOtherHeader := b.namesAbove(func(names []string) bool { return len(known.layout(names).missingForLines()) == 0 })
	from, status, yesIsOpen, isFeeder := b.lineEnds()
	if isOtherHeader || names == nil && !isFeeder {
		return nil, 0, nil
	}
	if isFeeder && status < 0 {
		size, _ := b.treeAt(from, func([]float64) bool { return true })
		ties = len(b.rows) - size
	}
	isTie := func(row int) bool { return row >= len(b.rows)-ties && len(b.rows[row]) == from+4 }
	if err := b.checkRows(isTie, names, exampleLines); err != nil || names != nil {
		return names, ties, err
	}
	names = slices.Repeat([]string{unread}, b.width())
	copy(names[from:], []string{"from", "to", "R", "X"})
	var rest []int
	for position := from + 4; position < b.width(); position++ {
		switch values := b.column(position); {
		case position == status:
			names[position] = map[bool]string{true: "open", false: "closed"}[yesIsOpen]
		case slices.Equal(values, b.column(from + 1)[:len(values)]): // the bus of the load
		case !needsLoads && len(values) > 3 && all(values, func(v float64) bool { return v == values[0] }): // such as the voltage
		case !all(values, isZero) || needsLoads && len(rest) == 1:
			rest = append(rest, position)
		}
	}
	// A length before R and X would shift them: figures that are far larger can be neither.
	impedance := magnitude(b.column(from+2)) + magnitude(b.column(from+3))
	isLarge := len(rest) > 0 && magnitude(b.column(rest[0])) > 10*impedance
	switch {
	case needsLoads && (len(rest) == 2 && impedance < 20*magnitude(b.column(rest[0])) || len(rest) > 2 && isLarge):
		names[rest[0]], names[rest[1]] = "P", "Q"
	case len(rest) > 0 && (needsLoads || !isLarge):
		return nil, 0, b.errorf("the table has no header, and columns %d and %d form a feeder, but the numbers do not tell which of the others are R, X, P and Q: add a first line that names them, such as %s",
			from+1, from+2, exampleLines)
	}
	return names, ties, nil
}

// asLoads is asLines for a table of loads.
func (b *block) asLoads(known headerReader, isBus func(float64) bool) ([]string, error) {
	listsBuses := func(position int) bool {
		buses := b.column(position)
		slices.Sort(buses)
		return b.width() >= position+3 && all(buses, isBus) && len(slices.Compact(buses)) == len(b.rows)
	}
	bus := 0
	if counts(b.column(0)) && listsBuses(1) {
		bus = 1
	}
	names, isOtherHeader := b.namesAbove(func(names []string) bool { return known.layout(names).hasLoads() })
	if isOtherHeader || !listsBuses(bus) && !known.layout(names).isLoadTable() {
		return nil, nil
	}
	if err := b.checkRows(func(int) bool { return false }, names, exampleLoads); err != nil {
		return nil, err
	}
	if names != nil {
		if !known.layout(names).isLoadTable() {
			names[bus] = "bus"
		}
		return names, nil
	}
	names = slices.Repeat([]string{unread}, b.width())
	copy(names[bus:], []string{"bus", "P", "Q"})
	isClear := magnitude(b.column(bus+2)) <= 2*magnitude(b.column(bus+1))
	for position := bus + 3; position < b.width(); position++ {
		isClear = isClear && all(b.column(position), isZero)
	}
	if !isClear {
		return nil, b.errorf("the table has no header, and column %d lists the buses, but the numbers do not tell which of the others are P and Q: add a first line that names them, such as %s", bus+1, exampleLoads)
	}
	return names, nil
}
