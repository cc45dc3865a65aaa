package linetable

import (
	"fmt"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/internal/sheet"
)

// table is the rows below a header, with the one column chosen for each role.
type table struct {
	*sheet.Table
	layout  layout
	columns map[role]column
	isBus   func(name string) bool // false until the lines are read
}

func newTable(header sheet.Header, l layout, isBus func(string) bool) (*table, error) {
	t := &table{columns: map[role]column{}, isBus: isBus}
	filled := header.FilledColumns()
	for _, c := range l {
		// An empty column must not stand in the way of a filled one. Only a load can be blank throughout.
		c.isEmpty = filled[c.position] == 0
		if c.isEmpty && slices.Contains([]role{loadBus, status, length, apparent, powerFactor}, c.role) && (c.role != loadBus || l.has(toBus)) {
			continue
		}
		t.layout = append(t.layout, c)
		first, taken := t.columns[c.role]
		switch {
		case c.role == "" || c.role == remark:
		case !taken || c.preference() > first.preference():
			t.columns[c.role] = c
		case c.preference() == first.preference() && c.unit == first.unit && c.role != voltage && c.role != rating && !c.isEmpty:
			return nil, header.Errorf("the columns %q and %q both seem to hold the %s: rename or remove one", first.written, c.written, c.role)
		}
	}
	inUse := map[int]string{}
	for _, c := range t.columns {
		if c.role != rating { // so that it has no say in how the others are read
			inUse[c.position] = c.written
		}
	}
	var err error
	if t.Table, err = header.Table(inUse); err != nil {
		return nil, err
	}
	return t, t.checkRivals()
}

// checkRivals refuses a blank that would be read as 0 while another column has the figure.
func (t *table) checkRivals() error {
	for _, rival := range t.layout {
		chosen := t.columns[rival.role]
		if rival.isEmpty || rival.position == chosen.position || !slices.Contains([]role{active, reactive, apparent, activeGen, reactiveGen, capacitor, susceptance}, rival.role) {
			continue
		}
		for row := range t.Rows() {
			if isBlank(row.Text(chosen.position)) && strings.ContainsAny(row.Text(rival.position), "123456789") && !t.isFooter(row) {
				return row.Errorf(chosen.position, "the cell is blank, and column %q has the %s: keep it in one column", rival.written, rival.role)
			}
		}
	}
	return nil
}

// preference chooses between columns of one role, such as R in ohms and in p.u.
func (c column) preference() int {
	if c.isEmpty {
		return -2
	}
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
	var cells []string
	for _, cell := range row.Filled() {
		if strings.Trim(cell, "-=: ") != "" && len(cells) < 2 {
			cells = append(cells, cell)
		}
	}
	if len(cells) == 0 || len(cells) == 1 && !strings.ContainsAny(cells[0][:1], "0123456789") && strings.ContainsAny(cells[0], " :") {
		return true
	}
	return sheet.IsSummary(cells[0]) && t.lacksBuses(row) ||
		len(cells) == 1 && slices.Contains([]string{"loads", "lines", "branches", "buses", "ties"}, sheet.Key(cells[0]))
}

// lacksBuses tells a row of totals from a line or a load that is called "Max" or "Peak Road".
func (t *table) lacksBuses(row sheet.Row) bool {
	if !t.layout.has(toBus) {
		bus := t.text(row, loadBus)
		return isBlank(bus) || sheet.IsSummary(bus) && !t.isBus(bus)
	}
	from, to := t.text(row, fromBus), t.text(row, toBus)
	return (isBlank(from) || isBlank(to)) && !t.isBus(t.text(row, loadBus))
}

// ignored warns of the columns with figures that were not understood.
func (t *table) ignored() []string {
	unknown := slices.DeleteFunc(slices.Clone(t.layout), func(c column) bool { return c.role != "" })
	hasFigure := make([]bool, len(unknown))
	for row := range t.Rows() {
		for i, c := range unknown {
			if c.position >= row.Width() {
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
