package linetable

import (
	"cmp"
	"math"

	"github.com/zogrid/zogrid/internal/sheet"
)

// powers is what one row puts at a bus, in MW and MVAr.
type powers struct{ p, q, generatedP, generatedQ, capacitor float64 }

// mainLoad is the column of the active load, or else of the apparent one.
func (t *table) mainLoad() column {
	if p, hasP := t.columns[active]; hasP && (!p.isEmpty || t.position(apparent) < 0) {
		return p
	}
	return t.columns[apparent]
}

func (f *feeder) settlePowerUnits() error {
	t := f.loads
	p, hasP := t.mainLoad(), t.position(active) >= 0
	if t.leavesOutZeros() {
		f.warn(t.Errorf("there is no column q_set, so the loads draw no reactive power"))
	} else if len(t.layout.missing(active, reactive, apparent, powerFactor)) > 2 {
		return t.Errorf("column %q does not give both the active and the reactive load: add a column %s (0 is allowed), or a column pf",
			p.written, map[bool]string{true: "q_kvar", false: "p_kw and a column q_kvar"}[hasP])
	}
	shared := cmp.Or(p.unit, t.columns[reactive].unit, f.assumedUnit)
	for _, r := range []role{active, reactive, apparent, activeGen, reactiveGen, capacitor} {
		if c, ok := t.columns[r]; ok {
			c.unit = cmp.Or(c.unit, shared)
			if err := f.checkUnit(t, c, "p_kw or q_mvar"); err != nil && !c.isEmpty {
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

// leavesOutZeros reports PyPSA's loads without q_set, as it writes no column that holds only defaults.
func (t *table) leavesOutZeros() bool {
	return sheet.Key(t.columns[active].written) == "pset" && len(t.layout.missing(reactive, apparent, powerFactor)) == 3
}

func (f *feeder) readPowers(row sheet.Row) (given powers, err error) {
	t := f.loads
	read := func(r role) float64 {
		value, fault := t.optional(row, r)
		err = cmp.Or(err, fault)
		return value / cmp.Or(t.columns[r].unit.per, 1)
	}
	given = powers{read(active), read(reactive), read(activeGen), read(reactiveGen), read(capacitor)}
	hasP, hasQ := !isBlank(t.text(row, active)), !isBlank(t.text(row, reactive))
	hasBothColumns := t.position(active) >= 0 && t.position(reactive) >= 0
	// A short row may have lost a cell anywhere, and then the rest are shifted.
	if last := max(t.position(active), t.position(reactive)); hasBothColumns && err == nil && row.Width() <= last && given != (powers{}) && !t.InWorkbook() {
		err = row.Errorf(last, "the row ends before this column")
	}
	if given.p == 0 && given.q == 0 {
		hasP, hasQ = false, false // zeros may only hold the place of a load that is given in kVA
	}
	if err != nil || hasP && hasQ {
		return given, err
	}
	size := read(apparent)
	hasFactor := !isBlank(t.text(row, powerFactor))
	switch {
	case err != nil, !hasP && !hasQ && size == 0, hasBothColumns && size == 0 && !hasFactor, t.leavesOutZeros():
		return given, err
	case hasFactor || t.position(powerFactor) >= 0 && (size == 0 || !hasP && !hasQ):
		return t.byFactor(row, given, size)
	case !hasP && !hasQ || size < math.Abs(given.p+given.q):
		return given, row.Errorf(t.position(apparent), "this does not settle the load: give two of P, Q, an apparent power that is no smaller, and a power factor")
	case hasP:
		given.q = math.Sqrt(size*size - given.p*given.p)
	default:
		given.p = math.Sqrt(size*size - given.q*given.q)
	}
	return given, nil
}

// byFactor completes a load of which P, the apparent power or Q is known.
func (t *table) byFactor(row sheet.Row, given powers, size float64) (powers, error) {
	factor, err := row.Number(t.position(powerFactor))
	if err == nil && (factor <= 0 || factor > 1) {
		err = row.Errorf(t.position(powerFactor), "%g is no power factor: it must be above 0 and at most 1, and is taken as lagging", factor)
	}
	sine := math.Sqrt(1 - factor*factor)
	switch {
	case given.p != 0:
		size = given.p / factor
	case size == 0 && sine > 0:
		size = math.Abs(given.q) / sine
	}
	given.p, given.q = cmp.Or(given.p, size*factor), cmp.Or(given.q, size*sine)
	return given, err
}
