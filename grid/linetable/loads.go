package linetable

import (
	"cmp"
	"math"

	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/internal/sheet"
)

// powers is what one row puts at a bus, in MW and MVAr.
type powers struct{ p, q, generatedP, generatedQ, capacitor float64 }

var (
	saysSource     = whole(`(slack|ref|reference|swing|source|substation|sl|vθ)(bus|node)?`)
	saysRegulating = whole(`pv(bus)?`)
)

func (f *feeder) readLoads() error {
	t := f.loads
	if err := f.settlePowerUnits(); err != nil {
		return err
	}
	busColumn := t.position(loadBus)
	if busColumn < 0 {
		busColumn = t.position(toBus)
	} else if t == f.lines && busColumn < t.position(fromBus) && t.position(fromBus) < t.position(active) {
		f.warn(t.Errorf("each load is put at the bus in column %q, not at the receiving bus: remove that column if it only numbers the rows", t.columns[loadBus].written))
	}
	type entry struct {
		powers
		line int
	}
	first, switches := map[int]entry{}, newSwitches(t)
	var repeats, blanks int
	for row := range t.Rows() {
		given, err := f.readPowers(row)
		switch {
		case t.isFooter(row), err == nil && given == powers{} && row.Text(busColumn) == "":
			continue
		case err != nil:
			return err
		}
		i, err := f.findBus(row, busColumn)
		if err != nil {
			return err
		}
		if t != f.lines {
			if err := f.noteKind(row, i); err != nil {
				return err
			}
			if isOff, err := switches.isOpen(row); err != nil {
				return err
			} else if isOff {
				continue
			}
		}
		switch earlier, seen := first[i]; {
		case given == powers{}:
			continue
		case !seen:
			first[i] = entry{given, row.Line}
		case t.position(loadBus) >= 0:
			if repeats++; repeats == 1 {
				f.warn(row.Errorf(busColumn, "bus %.40s is also on line %d: the loads of a bus are added up", row.Text(busColumn), earlier.line))
			}
		case given == earlier.powers:
			continue // a second line to a bus repeats its load
		default:
			return row.Errorf(busColumn, "bus %.40s already has another load on line %d: give the load of a bus once, and leave it blank on other lines to it", row.Text(busColumn), earlier.line)
		}
		for _, column := range []int{t.position(active), t.position(reactive)} {
			if column >= 0 && row.Text(column) == "" && (given.p != 0 || given.q != 0) {
				if blanks++; blanks == 1 {
					f.warn(row.Errorf(column, "this cell, and any other blank load, is read as 0"))
				}
			}
		}
		f.add(i, given)
	}
	return nil
}

func (f *feeder) add(i int, given powers) {
	bus := &f.net.Buses[i]
	bus.LoadMW, bus.LoadMVAr, bus.ShuntMVAr = bus.LoadMW+given.p, bus.LoadMVAr+given.q, bus.ShuntMVAr+given.capacitor
	if given.generatedP != 0 || given.generatedQ != 0 {
		f.net.Generators = append(f.net.Generators, grid.Generator{
			Bus: bus.ID, MW: given.generatedP, MVAr: given.generatedQ, SetpointPU: 1, MinMVAr: math.Inf(-1), MaxMVAr: math.Inf(1),
		})
	}
}

// noteKind goes by words alone, as programs number the types of bus differently.
func (f *feeder) noteKind(row sheet.Row, bus int) error {
	switch kind := sheet.Key(f.loads.text(row, busKind)); {
	case saysSource().MatchString(kind):
		f.sources = append(f.sources, bus)
	case saysRegulating().MatchString(kind):
		return row.Errorf(f.loads.position(busKind), "a line table has no buses that hold their voltage, other than sources: write a MATPOWER file")
	}
	return nil
}

func (f *feeder) settlePowerUnits() error {
	t := f.loads
	p, hasP := t.columns[active]
	q, hasQ := t.columns[reactive]
	if !hasP {
		p = t.columns[apparent]
	}
	if _, hasFactor := t.columns[powerFactor]; !hasFactor && (!hasP || !hasQ) {
		return t.Errorf("column %q does not give both the active and the reactive load: add a column %s (0 is allowed), or a column pf",
			p.written, map[bool]string{true: "q_kvar", false: "p_kw and a column q_kvar"}[hasP])
	}
	shared := cmp.Or(p.unit, q.unit)
	if shared.quantity == unstated {
		return t.Errorf("column %q has no unit, and could be kW or MW: name the loads p_kw and q_kvar, or p_mw and q_mvar", p.written)
	}
	for _, r := range []role{active, reactive, apparent, activeGen, reactiveGen, capacitor} {
		if c, ok := t.columns[r]; ok {
			c.unit = cmp.Or(c.unit, shared)
			if err := f.checkUnit(t, c, "p_kw or q_mvar"); err != nil {
				return err
			}
			if c.unit.quantity == perUnit {
				c.unit.per = 1 / f.statedMVA
			}
			t.columns[r] = c
		}
	}
	return nil
}

func (f *feeder) readPowers(row sheet.Row) (given powers, err error) {
	t := f.loads
	read := func(r role) float64 {
		value, fault := t.optional(row, r)
		err = cmp.Or(err, fault)
		return value / cmp.Or(t.columns[r].unit.per, 1)
	}
	given = powers{read(active), read(reactive), read(activeGen), read(reactiveGen), read(capacitor)}
	if t.position(active) >= 0 && t.position(reactive) >= 0 {
		// A short row may have lost a cell anywhere, and then the rest are shifted.
		if last := max(t.position(active), t.position(reactive)); err == nil && len(row.Cells()) <= last && given != (powers{}) && !t.InWorkbook() {
			err = row.Errorf(last, "the row ends before this column")
		}
		return given, err
	}
	size := cmp.Or(given.p, read(apparent))
	if size == 0 || err != nil {
		return given, err
	}
	factor, err := row.Number(t.position(powerFactor))
	if err == nil && (factor <= 0 || factor > 1) {
		err = row.Errorf(t.position(powerFactor), "%g is no power factor: it must be above 0 and at most 1, and is taken as lagging", factor)
	}
	if given.p != 0 {
		size /= factor
	}
	given.p, given.q = cmp.Or(given.p, size*factor), size*math.Sqrt(1-factor*factor)
	return given, err
}
