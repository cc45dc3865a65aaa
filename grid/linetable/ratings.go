package linetable

import (
	"github.com/zogrid/zogrid/grid"
)

// readRatings gives lines their limits. A blank or a 0 is none. No fault here stops
// the reading, as a rating does not change the power flow.
func (f *feeder) readRatings() error {
	t := f.lines
	c, hasRatings := t.columns[rating]
	switch {
	case !hasRatings || c.isEmpty:
		return nil
	case c.unit.quantity != amperes && c.unit.quantity != megavoltamperes:
		f.warn(t.Errorf("column %q is not used, as its unit is not known: name it rating_amps, rating_kva or rating_mva", c.written))
		return nil
	case c.unit.quantity == amperes && f.kV == 0:
		f.warn(t.Errorf("column %q is not used, as amperes need the voltage: add -kv", c.written))
		return nil
	}
	i, faults := 0, 0
	for row := range t.Rows() {
		if !f.isLine(row) {
			continue
		}
		branch := &f.net.Branches[i]
		i++
		if isBlank(row.Text(c.position)) {
			continue
		}
		switch value, err := row.NonNegative(c.position); {
		case err != nil || value > 1e12:
			if faults++; faults == 1 {
				f.warn(row.Errorf(c.position, "%.40q is no rating, so this line and any like it have none", row.Text(c.position)))
			}
		case value == 0:
		case c.unit.quantity == amperes:
			branch.Rating = grid.CurrentRating(value/c.unit.per, f.kV)
		default:
			branch.Rating = grid.PowerRating(value / c.unit.per)
		}
	}
	return nil
}
