package linetable

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/internal/sheet"
)

// usualBaseMVA is that of the built-in feeders, so that a table of one of them
// gives the same network.
const usualBaseMVA = 10

// feeder is a network on its way out of its tables.
type feeder struct {
	known        headerReader
	lines, loads *table // may be the same
	kV           float64
	statedMVA    float64 // the base of figures in per unit, or 0
	assumedUnit  unit    // of loads that state none
	ties         int     // how many of the last lines are open, where no column says so
	warnings     []string

	net      *grid.Network
	position map[string]int // of each bus, by its key
	lineOf   []int          // of each branch in the file
	sources  []int          // the positions of the buses that a table marks so
}

func (f *feeder) warn(what error) { f.warnings = append(f.warnings, what.Error()) }

func (f *feeder) build() (*grid.Network, error) {
	if cmp.Or(f.loads.mainLoad().unit, f.loads.columns[reactive].unit).quantity == unstated {
		return f.buildWithLikelyUnit()
	}
	return f.buildAsStated()
}

func (f *feeder) buildAsStated() (*grid.Network, error) {
	for _, step := range []func() error{f.readBases, f.readBuses, f.readLines, f.readRatings, f.readLoads, f.placeSources} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	err := f.net.Validate()
	if fault, ok := errors.AsType[*grid.RowError](err); ok && fault.Table == grid.BranchTable {
		return nil, fmt.Errorf("%s:%d: %s", f.lines.Place, f.lineOf[fault.Index], fault.Reason)
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w", f.loads.Place, err)
	}
	return f.net, nil
}

// readBases finds the one voltage and the one base power that the tables state.
func (f *feeder) readBases() error {
	for _, t := range slices.Compact([]*table{f.lines, f.loads}) {
		for _, c := range t.layout {
			if c.baseMVA > 0 && c.unit.quantity == perUnit {
				if f.statedMVA = cmp.Or(f.statedMVA, c.baseMVA); f.statedMVA != c.baseMVA {
					return t.Errorf("the columns are on different bases, %g and %g MVA", f.statedMVA, c.baseMVA)
				}
			}
			if base := map[role]*float64{voltage: &f.kV, basePower: &f.statedMVA}[c.role]; base != nil {
				if err := t.readConstant(c, base); err != nil {
					return err
				}
			}
		}
	}
	const highestKV = 1200
	if !(f.kV >= 0 && f.kV <= highestKV) {
		return fmt.Errorf("%s: a voltage of %g kV is not plausible: give it in kV, such as 12.66 or 0.4", f.lines.Place, f.kV)
	}
	f.net = &grid.Network{BaseMVA: usualBaseMVA}
	if f.lines.columns[resistance].unit.quantity == perUnit {
		f.net.BaseMVA = f.statedMVA
	}
	return nil
}

func (t *table) readConstant(c column, constant *float64) error {
	if c.unit.quantity == unknownUnit {
		return t.Errorf("the unit of column %q is not known: write it as in base_kv, which is between lines, or base_mva", c.written)
	}
	for row := range t.Rows() {
		if isBlank(row.Text(c.position)) || t.isFooter(row) {
			continue
		}
		value, err := row.NonNegative(c.position)
		if err != nil {
			return err
		}
		value /= c.unit.per
		if *constant = cmp.Or(*constant, value); math.Abs(value-*constant) > 1e-9**constant {
			return row.Errorf(c.position, "%g differs from %g, given earlier or as a flag: a line table has one %s; for several, write a MATPOWER file", value, *constant, c.role)
		}
	}
	return nil
}

// checkUnit refuses a unit that is not known, or per unit on no stated base.
func (f *feeder) checkUnit(t *table, c column, example string) error {
	switch {
	case c.unit.quantity == unknownUnit:
		return t.Errorf("the unit of column %q is not known: write it as in %s", c.written, example)
	case c.unit.quantity == perUnit && f.statedMVA == 0:
		return t.Errorf("column %q is in per unit, on a base that is not given: add it to the name, as in \"R (pu on 100 MVA)\", or add a column base_mva", c.written)
	}
	return nil
}

// isLine is false for a footer, and where a longer load table stands beside the lines.
func (f *feeder) isLine(row sheet.Row) bool {
	t := f.lines
	isEmpty := t.text(row, fromBus)+t.text(row, toBus)+t.text(row, resistance)+t.text(row, reactance) == ""
	return !t.isFooter(row) && (!isEmpty || t == f.loads && t.text(row, loadBus) == "" && t.text(row, active) != "")
}
