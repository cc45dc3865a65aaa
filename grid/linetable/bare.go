package linetable

import (
	"fmt"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/internal/sheet"
)

// isBare reports a table that had no header of its own.
func (t *table) isBare() bool { return t.Line == 0 }

// bareLines finds the one block of a file that forms a feeder.
func (f *feeder) bareLines(file *sheet.File, mayHaveLoads bool) (sheet.Header, *block, error) {
	blocks := findBlocks(file)
	// Two rows of some other matrix of a script may form a tree by chance.
	slices.SortStableFunc(blocks, func(a, b *block) int { return len(b.rows) - len(a.rows) })
	for i, b := range blocks {
		hasLoadsApart := slices.ContainsFunc(blocks, func(other *block) bool { return other != b && other.width() >= 3 && 2*len(other.rows) >= len(b.rows) })
		names, ties, err := b.asLines(f.known, mayHaveLoads && !hasLoadsApart)
		if err != nil {
			return sheet.Header{}, nil, err
		}
		if names == nil {
			continue
		}
		for _, other := range blocks[i+1:] {
			if _, _, _, isFeeder := other.lineEnds(); len(other.rows) > 2 && isFeeder || other.place == b.place && other.lines[0] > b.lines[0] && other.width() >= 4 && !hasLoadsApart {
				f.warn(other.errorf("these rows are not read: the lines are those from line %d of %s", b.lines[0], b.place))
				break
			}
		}
		f.ties = ties
		return b.header(names), b, nil
	}
	return sheet.Header{}, nil, nil
}

// bareLoads finds the one block that lists buses of the lines.
func (f *feeder) bareLoads(file *sheet.File, lines *block) (header sheet.Header, found bool, err error) {
	buses := map[float64]bool{}
	for row := range f.lines.Rows() {
		for _, end := range []role{fromBus, toBus} {
			if id, err := row.Number(f.lines.position(end)); err == nil {
				buses[id] = true
			}
		}
	}
	var chosen *block
	for _, b := range findBlocks(file) {
		isLines := b.place == f.lines.Place && (lines == nil && b.width() >= 4 || lines != nil && b.lines[0] == lines.lines[0] && slices.Equal(b.rows[0], lines.rows[0]))
		if isLines || chosen != nil && 2*len(b.rows) < len(chosen.rows) {
			continue
		}
		names, fault := b.asLoads(f.known, func(id float64) bool { return buses[id] })
		switch {
		case fault != nil && (chosen == nil || len(b.rows) >= len(chosen.rows)) && 2*len(b.rows) >= len(buses):
			return header, false, fault
		case fault != nil:
			err = fault
		case names != nil && chosen != nil && len(b.rows) < 2*len(chosen.rows):
			return header, false, b.errorf("these rows and those from line %d could both be the loads: give the right ones with -loads", chosen.lines[0])
		case names != nil:
			header, chosen = b.header(names), b
		}
	}
	if chosen == nil {
		return header, false, err
	}
	return header, true, nil
}

// openTies opens the last lines of a bare table, which close loops in the tree of the others.
func (f *feeder) openTies() {
	if f.ties == 0 || f.lines.position(status) >= 0 {
		return
	}
	first := len(f.net.Branches) - f.ties
	for i := first; i < len(f.net.Branches); i++ {
		f.net.Branches[i].OutOfService = true
	}
	f.warn(fmt.Errorf("%s:%d: the last %d line(s) close loops, and are taken as open ties: to close them, add a header", f.lines.Place, f.lineOf[first], f.ties))
}

// describe says how a block was read, in the order of its columns.
func (f *feeder) describe(t *table) string {
	unitNames := map[quantity]string{ohms: "ohms", ohmsPerKM: "per length", perUnit: "p.u.", megawatts: "W", megavars: "var"}
	parts := slices.Repeat([]string{"not used"}, len(t.Names))
	for r, c := range t.columns {
		unit := unitNames[c.unit.quantity]
		if (r == reactive || r == reactiveGen || r == capacitor) && c.unit.quantity == megawatts {
			unit = "var"
		}
		if parts[c.position] = string(r); unit == "W" || unit == "var" {
			unit = map[float64]string{1: "M", 1e3: "k"}[c.unit.per] + unit
		} else if unit == "ohms" && c.unit.per != 1 {
			unit = "milliohms"
		}
		if unit != "" {
			parts[c.position] += " (" + unit + ")"
		}
	}
	return fmt.Sprintf("%s: the table has no header, and its columns are read as: %s; if that is wrong, add a first line such as %s",
		t.Place, strings.Join(parts, ", "), map[bool]string{true: exampleLines, false: exampleLoads}[t == f.lines])
}
