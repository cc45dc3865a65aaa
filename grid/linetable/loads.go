package linetable

import (
	"math"

	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/internal/sheet"
)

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
		for k, value := range []float64{given.p, given.q} {
			if column := t.position([]role{active, reactive}[k]); column >= 0 && row.Text(column) == "" && value == 0 && (given.p != 0 || given.q != 0) {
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
