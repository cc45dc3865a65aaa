package demand

import (
	"slices"
	"strings"

	"github.com/zogrid/zogrid/internal/lazy"
	"github.com/zogrid/zogrid/internal/sheet"
)

// quantity is what a column of a profile moves.
type quantity string

const (
	ofLoad  quantity = "load"
	ofSolar quantity = "solar"
)

// valueHeader is a quantity, perhaps with a unit, or with the bus that it overrides.
var valueHeader = lazy.Regexp(`(?i)^(load|solar)(?:[\s_]*[(\[].*[)\]]|[\s_](?:[km]?w|kva|kwh|p\.?u\.?|%|-|pct|percent|mult|multiplier|factor|share)|[\s_]+(.+?)(?:\s*[(\[].*[)\]])?|(\d+))?$`)

// valueColumn is a column of multipliers.
type valueColumn struct {
	position int
	quantity quantity
	places   []int // nil for all that no other column overrides
	addends  []int // the columns with the other parts of a sum
}

// findValues takes the columns that the flags choose, then those called load and solar.
// Without flags, it looks among the rest for a quantity that is still missing.
func (c *columns) findValues(source ProfileSource, places []Place, times []float64) error {
	chosen := map[quantity]string{ofLoad: source.LoadColumn, ofSolar: source.SolarColumn}
	for _, q := range []quantity{ofLoad, ofSolar} {
		if chosen[q] != "" {
			position, err := c.named(string(q)+"-column", chosen[q])
			if err != nil {
				return err
			}
			if slices.Contains(c.positions(), position) {
				return c.Errorf("%s-column is %q, which holds the times", q, chosen[q])
			}
			c.values = append(c.values, valueColumn{position: position, quantity: q})
		}
	}
	unused, empty, err := c.addNamed(chosen, newDirectory(places))
	if err != nil {
		return err
	}
	if source.LoadColumn+source.SolarColumn == "" {
		if err := c.infer(unused, empty, times); err != nil {
			return err
		}
	}
	if len(empty) > 0 {
		c.warnf("not used, as there are no values: %s", c.list(empty))
	}
	return nil
}

// addNamed takes the columns called load or solar, and returns the others, and those of them that are empty.
func (c *columns) addNamed(chosen map[quantity]string, known directory) (unused, empty []int, err error) {
	taken := map[int]bool{}
	for _, position := range c.positions() {
		taken[position] = true
	}
	for _, v := range c.values {
		taken[v.position] = true
	}
	hasFlags := len(c.values) > 0
	givenBy := map[quantity]map[int]int{ofLoad: {}, ofSolar: {}} // the position for each place, and at -1 for all
	var strangers []int
	for position, name := range c.Names {
		parts := valueHeader().FindStringSubmatch(name)
		if parts == nil || taken[position] {
			if !taken[position] && c.filled[position] > 0 {
				unused = append(unused, position)
			}
			continue
		}
		q, bus := quantity(strings.ToLower(parts[1])), parts[2]+parts[3]
		column, keys := valueColumn{position: position, quantity: q}, []int{-1}
		if bus != "" {
			column.places = known.all(bus)
			keys = column.places
		}
		switch {
		case q != ofLoad && q != ofSolar, bus == "" && chosen[q] != "": // a letter such as ſ matches s
		case c.filled[position] == 0:
			empty = append(empty, position)
		case keys == nil && sheet.IsNumber(bus) && !hasFlags:
			return nil, nil, c.Errorf("column %s: %v If the column is for all buses, choose it with %s-column", c.name(position), known.unknown(bus), q)
		case keys == nil && sheet.IsNumber(bus):
			strangers = append(strangers, position)
		case keys == nil:
			unused = append(unused, position)
		default:
			for _, key := range keys {
				if other, given := givenBy[q][key]; given {
					return nil, nil, c.Errorf("the columns %s and %s give the same %s: remove one, or choose one with %s-column", c.name(other), c.name(position), q, q)
				}
				givenBy[q][key] = position
			}
			c.values = append(c.values, column)
		}
	}
	if len(strangers) > 0 {
		c.warnf("not used, as the network has no such bus: %s", c.list(strangers))
	}
	return unused, empty, nil
}

// warnOfIdleColumns names overrides of what is not there, and a file that moves nothing.
func (c *columns) warnOfIdleColumns(places []Place) {
	var idle []int
	moving := false
	for _, column := range c.values {
		moves := func(p Place) bool {
			return column.quantity == ofLoad && p.Loaded || column.quantity == ofSolar && p.Solar
		}
		switch {
		case column.places == nil:
			moving = moving || slices.ContainsFunc(places, moves)
		case slices.ContainsFunc(column.places, func(i int) bool { return moves(places[i]) }):
			moving = true
		default:
			idle = append(idle, column.position)
		}
	}
	if len(idle) > 0 {
		c.warnf("there is no such load or solar plant for %s", c.list(idle))
	}
	if !moving {
		c.warnf("none of its columns moves anything in this scenario")
	}
}
