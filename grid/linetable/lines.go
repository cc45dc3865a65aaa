package linetable

import (
	"cmp"
	"strings"

	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/internal/lazy"
	"github.com/zogrid/zogrid/internal/sheet"
)

func (f *feeder) readLines() error {
	t := f.lines
	if err := f.settleImpedanceUnits(); err != nil {
		return err
	}
	switches := newSwitches(t)
	for row := range t.Rows() {
		if !f.isLine(row) {
			continue
		}
		from, _ := f.findBus(row, t.position(fromBus))
		to, _ := f.findBus(row, t.position(toBus))
		b := grid.Branch{From: f.net.Buses[from].ID, To: f.net.Buses[to].ID}
		var errs [5]error
		b.OutOfService, errs[0] = switches.isOpen(row)
		b.RPU, errs[1] = f.readSeries(row, resistance, b.OutOfService)
		b.XPU, errs[2] = f.readSeries(row, reactance, b.OutOfService)
		b.ChargingPU, errs[3] = f.readSeries(row, susceptance, true)
		if b.Ratio, errs[4] = t.optional(row, ratio); b.Ratio == 1 {
			b.Ratio = 0
		}
		if err := cmp.Or(errs[:]...); err != nil {
			return err
		}
		if b.RPU < 0 {
			return row.Errorf(t.position(resistance), "a resistance must not be negative")
		}
		f.net.Branches, f.lineOf = append(f.net.Branches, b), append(f.lineOf, row.Line)
	}
	f.openTies()
	return nil
}

func (f *feeder) settleImpedanceUnits() error {
	t := f.lines
	r, x := t.columns[resistance], t.columns[reactance]
	r.unit, x.unit = cmp.Or(r.unit, x.unit), cmp.Or(x.unit, r.unit)
	distance, hasLength := t.columns[length]
	if r.unit.quantity == unstated {
		if hasLength {
			return t.Errorf("%q and %q have no unit, and may be per length or for the whole line: name them r_ohm_per_km and x_ohm_per_km, or r_ohm and x_ohm", r.written, x.written)
		}
		r.unit, x.unit = units["ohm"], units["ohm"]
		if !t.isBare() {
			f.warn(t.Errorf("%q and %q have no unit, and are read as ohms: name them r_ohm and x_ohm, or as in \"R (pu on 100 MVA)\"", r.written, x.written))
		}
	}
	t.columns[resistance], t.columns[reactance] = r, x
	for _, c := range []column{r, x, t.columns[susceptance]} {
		if err := f.checkUnit(t, c, "r_ohm or r_ohm_per_km"); err != nil {
			return err
		}
		switch q := c.unit.quantity; {
		case (q == ohmsPerKM || q == siemensPerKM) && distance.unit.quantity != kilometres:
			return t.Errorf("column %q is per length, so the table needs a length with its unit, such as length_km or length_m", c.written)
		case q != perUnit && q != unstated && f.kV == 0:
			return t.Errorf("the table needs its voltage: add -kv with the line-to-line voltage in kV, such as -kv 12.66, or a column base_kv")
		}
	}
	return nil
}

// readSeries returns a line's resistance, reactance or susceptance in per unit.
func (f *feeder) readSeries(row sheet.Row, r role, mayBeBlank bool) (float64, error) {
	t, c := f.lines, f.lines.columns[r]
	if mayBeBlank && isBlank(t.text(row, r)) {
		return 0, nil
	}
	value, err := row.Number(c.position)
	if err != nil || value == 0 {
		return 0, err
	}
	value /= c.unit.per
	if c.unit.quantity == ohmsPerKM || c.unit.quantity == siemensPerKM {
		distance, err := row.NonNegative(t.position(length))
		if err != nil {
			return 0, err
		}
		value *= distance / t.columns[length].unit.per
	}
	switch baseOhms := f.kV * f.kV / f.net.BaseMVA; c.unit.quantity {
	case ohms, ohmsPerKM:
		return value / baseOhms, nil
	case siemens, siemensPerKM:
		return value * baseOhms, nil
	case unstated:
		return 0, row.Errorf(c.position, "the column has no unit: name it b_us for microsiemens, or b_pu")
	}
	if r == susceptance {
		return value * f.statedMVA / f.net.BaseMVA, nil
	}
	return value * f.net.BaseMVA / f.statedMVA, nil
}

// switches reads a status column, whose name says what 1 and "yes" mean.
type switches struct {
	*table
	yesIsOpen, yesIsUnclear bool
	blankIsUnclear, usesNC  bool
}

var (
	legendOpen   = lazy.Regexp(`1(is|for)?open|0(is|for)?close`)
	legendClosed = lazy.Regexp(`0(is|for)?open|1(is|for)?close`)
	legendAfter  = lazy.Regexp(`^[a-z]*(open|closed?)[01]`)

	saysOpen   = whole(`open|opened|o|off|out|normallyopen|tie|tieline|tieswitch|outofservice|disconnected`)
	saysClosed = whole(`closed?|c|on|in|nc|normallyclosed|sectionali[sz]ing(switch)?|inservice|connected`)
)

func newSwitches(t *table) switches {
	s := switches{table: t}
	name := sheet.Key(t.columns[status].written)
	hasOpen, hasClosed := strings.Contains(name, "open"), strings.Contains(name, "close")
	switch {
	case legendAfter().MatchString(name) && strings.Count(name, "0")+strings.Count(name, "1") == 2 && strings.ContainsAny(name[len(name)-1:], "01"):
		s.yesIsOpen = strings.Contains(name, "open1")
	case legendOpen().MatchString(name) || legendClosed().MatchString(name):
		s.yesIsOpen = legendOpen().MatchString(name)
	case hasOpen && hasClosed || name == "switch" || name == "isswitch":
		s.yesIsUnclear = true
	default:
		s.yesIsOpen = hasOpen || strings.Contains(name, "tie") || strings.Contains(name, "outof")
	}
	// Where only the open lines are marked, a blank is a closed one.
	for row := range t.Rows() {
		s.usesNC = s.usesNC || sheet.Key(t.text(row, status)) == "nc"
		if yes, isFlag := flag(row, t.position(status)); isFlag && yes && !s.yesIsOpen {
			s.blankIsUnclear = true
		}
	}
	return s
}

func flag(row sheet.Row, column int) (yes, isFlag bool) {
	switch key := strings.ToLower(row.Text(column)); key {
	case "1", "true", "yes", "y", "x":
		return true, true
	case "0", "false", "no", "n":
		return false, true
	case "":
		return false, false
	}
	value, err := row.Number(column)
	return value == 1, err == nil && (value == 0 || value == 1)
}

func (s switches) isOpen(row sheet.Row) (bool, error) {
	column := s.position(status)
	if column < 0 {
		if sheet.IsError(s.text(row, busKind)) {
			return false, row.Errorf(s.position(busKind), "%.40q is no type", s.text(row, busKind))
		}
		kind := sheet.Key(s.text(row, busKind))
		return kind == "open" || strings.HasPrefix(kind, "tie"), nil
	}
	text := row.Text(column)
	switch yes, isFlag := flag(row, column); {
	case s.usesNC && sheet.Key(text) == "no":
		return true, nil
	case isFlag && !s.yesIsUnclear:
		return yes == s.yesIsOpen, nil
	case saysOpen().MatchString(sheet.Key(text)):
		return true, nil
	case saysClosed().MatchString(sheet.Key(text)), isBlank(text) && !s.blankIsUnclear:
		return false, nil
	}
	return false, row.Errorf(column, "%.40q could mean open or closed: write open or closed, or name the column closed and write 1 or 0", text)
}
