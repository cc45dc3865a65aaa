package linetable

import (
	"fmt"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/internal/sheet"
)

// layout is a header, understood.
type layout []column

// headerReader remembers names, as the search for a header meets each many times.
type headerReader map[string]column

func (known headerReader) layout(names []string) (l layout) {
	const mostColumns = 100
	for position, name := range names[:min(len(names), mostColumns)] {
		if !strings.ContainsFunc(name, func(r rune) bool { return r > '9' }) {
			continue
		}
		c, seen := known[name]
		if !seen {
			c = readColumn(name)
			known[name] = c
		}
		c.position = position
		l = append(l, c)
	}
	// After "bus0", "bus1" is the far end.
	if i := slices.IndexFunc(l, func(c column) bool { return c.role == fromBus }); i >= 0 && i+1 < len(l) && l[i+1].role == fromBus && strings.HasSuffix(l[i].written, "0") {
		l[i+1].role = toBus
	}
	// "bus, parent" and "bus i, bus j" each name one end as a plain bus.
	if i := slices.IndexFunc(l, func(c column) bool { return c.role == loadBus }); i >= 0 && l.has(resistance) && l.has(fromBus) != l.has(toBus) {
		l[i].role = map[bool]role{true: toBus, false: fromBus}[l.has(fromBus)]
	}
	// A bus table's "bus_i" and a load table's "to bus" are just the bus.
	if i := slices.IndexFunc(l, func(c column) bool { return c.role == toBus || c.role == fromBus }); i >= 0 && !l.has(resistance) && !l.has(loadBus) && l.has(fromBus) != l.has(toBus) {
		l[i].role = loadBus
	}
	return l
}

func (l layout) has(r role) bool {
	return slices.ContainsFunc(l, func(c column) bool { return c.role == r })
}

func (l layout) missing(roles ...role) []role {
	return slices.DeleteFunc(roles, l.has)
}

func (l layout) missingForLines() []role { return l.missing(fromBus, toBus, resistance, reactance) }

func (l layout) hasLoads() bool { return l.has(active) || l.has(apparent) }

func (l layout) isLoadTable() bool { return l.has(loadBus) && l.hasLoads() }

// score ranks the lines that could be a header, by all that they make known.
func (l layout) score() (points int) {
	for _, c := range l {
		if c.role != "" && c.role != remark {
			points += 2
			if c.unit.quantity > unknownUnit {
				points++
			}
		}
	}
	return points
}

// table is the rows below a header, with the one column chosen for each role.
type table struct {
	*sheet.Table
	layout  layout
	columns map[role]column
}

func newTable(header sheet.Header, l layout) (*table, error) {
	t := &table{layout: l, columns: map[role]column{}}
	for _, c := range l {
		first, taken := t.columns[c.role]
		switch {
		case c.role == "" || c.role == remark:
		case !taken || c.preference() > first.preference():
			t.columns[c.role] = c
		case c.preference() == first.preference() && c.unit == first.unit && c.role != voltage:
			return nil, header.Errorf("the columns %q and %q both seem to hold the %s: rename or remove one", first.written, c.written, c.role)
		}
	}
	inUse := map[int]string{}
	for _, c := range t.columns {
		inUse[c.position] = c.written
	}
	var err error
	t.Table, err = header.Table(inUse)
	return t, err
}

// preference chooses between columns of one role, such as R in ohms and in p.u.
func (c column) preference() int {
	switch c.unit.quantity {
	case unstated, unknownUnit:
		// Of "Bus No." and "Bus Name", the number is what other tables refer to.
		if strings.HasSuffix(sheet.Key(c.written), "name") {
			return -1
		}
		return 0
	case perUnit, ohmsPerKM, siemensPerKM:
		return 1
	}
	return 2
}

// position is -1 for a role that the table lacks, whose cells then read as empty.
func (t *table) position(r role) int {
	if c, ok := t.columns[r]; ok {
		return c.position
	}
	return -1
}

func (t *table) text(row sheet.Row, r role) string { return row.Text(t.position(r)) }

func isBlank(cell string) bool { return strings.Trim(cell, "-–—") == "" }

// optional reads a number, which is 0 for a blank cell or a dash.
func (t *table) optional(row sheet.Row, r role) (float64, error) {
	if isBlank(t.text(row, r)) {
		return 0, nil
	}
	return row.Number(t.position(r))
}

// isFooter reports a row of totals, or a line of prose.
func (t *table) isFooter(row sheet.Row) bool {
	cells := slices.DeleteFunc(slices.Clone(row.Cells()), func(cell string) bool { return strings.Trim(cell, "-=: ") == "" })
	if len(cells) == 0 || len(cells) == 1 && !strings.ContainsAny(cells[0][:1], "0123456789") && strings.ContainsAny(cells[0], " :") {
		return true
	}
	return slices.Contains([]string{"total", "totals", "totalload", "sum"}, sheet.Key(cells[0])) &&
		(isBlank(t.text(row, resistance)) || isBlank(t.text(row, toBus))) ||
		len(cells) == 1 && slices.Contains([]string{"loads", "lines", "branches", "buses", "ties"}, sheet.Key(cells[0]))
}

// ignored warns of the columns with figures that were not understood.
func (t *table) ignored() []string {
	unknown := slices.DeleteFunc(slices.Clone(t.layout), func(c column) bool { return c.role != "" })
	hasFigure := make([]bool, len(unknown))
	for row := range t.Rows() {
		for i, c := range unknown {
			if c.position >= len(row.Cells()) {
				break
			}
			hasFigure[i] = hasFigure[i] || strings.ContainsAny(row.Text(c.position), "123456789")
		}
	}
	var names []string
	for i, c := range unknown {
		if hasFigure[i] && len(names) < 20 {
			names = append(names, fmt.Sprintf("%.40q", c.written))
		}
	}
	if len(names) == 0 {
		return nil
	}
	return []string{t.Errorf("these columns are not known, and are ignored: %s", strings.Join(names, ", ")).Error()}
}
