package demand

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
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

var (
	// valueHeader is a quantity, perhaps with a unit, or with the bus that it overrides.
	valueHeader = lazy.Regexp(`(?i)^(load|solar)(?:[\s_]*[(\[].*[)\]]|[\s_](?:[km]?w|kva|kwh|p\.?u\.?|%|-|pct|percent|mult|multiplier|factor|share)|[\s_]+(.+?)(?:\s*[(\[].*[)\]])?|(\d+))?$`)
	timeHeader  = lazy.Regexp(`^(?:t|time|timestamp|datetime|timeofday|clock|elapsed)?(?:|s|secs?|seconds?|ms|mins?|minutes?|h|hrs?|hours?|hourending|hourofday)$`)
)

// valueColumn is a column of multipliers.
type valueColumn struct {
	position int
	quantity quantity
	places   []int // nil for all that no other column overrides
}

// columns say what is where in a profile's table.
type columns struct {
	*sheet.Table
	time, date int // -1 for none
	values     []valueColumn
	warnings   []string
}

func findColumns(table *sheet.Table, source ProfileSource, places []Place) (*columns, error) {
	c := &columns{Table: table, time: -1, date: -1}
	if err := c.findTime(source); err != nil {
		return nil, err
	}
	chosen := map[quantity]string{ofLoad: source.LoadColumn, ofSolar: source.SolarColumn}
	for _, q := range []quantity{ofLoad, ofSolar} {
		if chosen[q] != "" {
			position, err := c.named(string(q)+"-column", chosen[q])
			if err != nil {
				return nil, err
			}
			if position == c.time || position == c.date {
				return nil, c.Errorf("%s-column is %q, which holds the times", q, chosen[q])
			}
			c.values = append(c.values, valueColumn{position: position, quantity: q})
		}
	}
	known, unused := newDirectory(places), []int{}
	for position, name := range c.Names {
		parts := valueHeader().FindStringSubmatch(name)
		switch {
		case position == c.time || position == c.date || slices.ContainsFunc(c.values, func(v valueColumn) bool { return v.position == position }):
		case parts == nil || parts[2]+parts[3] == "" && chosen[quantity(strings.ToLower(parts[1]))] != "":
			if name != "" || c.Line == 0 {
				unused = append(unused, position)
			}
		default:
			if err := c.add(position, quantity(strings.ToLower(parts[1])), parts[2]+parts[3], known); err != nil {
				return nil, err
			}
		}
	}
	switch {
	case len(c.values) == 0 && len(unused) == 1 && c.Line == 0:
		c.values = []valueColumn{{position: unused[0], quantity: ofLoad}}
		c.warnf("it has no header, so its values are taken as load; give solar-column %d if they are solar", unused[0]+1)
	case len(c.values) == 0:
		return nil, c.Errorf("no column is called load or solar: choose among %s with load-column or solar-column", c.list(unused))
	case len(unused) > 0 && source.LoadColumn+source.SolarColumn == "":
		c.warnf("not used: %s; choose a column with load-column or solar-column", c.list(unused))
	}
	return c, nil
}

func (c *columns) add(position int, q quantity, bus string, known directory) error {
	column := valueColumn{position: position, quantity: q}
	if bus != "" {
		if column.places = known.all(bus); column.places == nil {
			return c.Errorf("column %s: %v If the column is for all buses, choose it with %s-column", c.name(position), known.unknown(bus), q)
		}
	}
	for _, other := range c.values {
		shared := slices.ContainsFunc(column.places, func(place int) bool { return slices.Contains(other.places, place) })
		if other.quantity == q && (shared || other.places == nil && column.places == nil) {
			return c.Errorf("the columns %s and %s give the same %s: remove one", c.name(other.position), c.name(position), q)
		}
	}
	c.values = append(c.values, column)
	return nil
}

// findTime goes by the flag, else by the headers, else by what the first row holds.
func (c *columns) findTime(source ProfileSource) (err error) {
	var first sheet.Row
	for first = range c.Rows() {
		break
	}
	holds := func(pattern lazy.Pattern) int {
		for position := range c.Names {
			if pattern().MatchString(inISOOrder(first.Text(position))) {
				return position
			}
		}
		return -1
	}
	switch {
	case source.TimeColumn != "" && source.Spacing != 0:
		return fmt.Errorf("%s: time-column and spacing both give the times: use one of them", c.Place)
	case source.TimeColumn != "":
		if c.time, err = c.named("time-column", source.TimeColumn); err != nil {
			return err
		}
	default:
		c.time = slices.IndexFunc(c.Names, func(name string) bool {
			return sheet.Key(name) != "" && timeHeader().MatchString(sheet.Key(name)) || strings.HasPrefix(sheet.Key(name), "time") && sheet.Key(name) != "timezone"
		})
		for _, pattern := range []lazy.Pattern{clockTime, timestamp} {
			if c.time < 0 {
				c.time = holds(pattern)
			}
		}
	}
	if date := holds(timestamp); date >= 0 && date != c.time && !timestamp().MatchString(first.Text(c.time)) && c.time >= 0 && !strings.Contains(first.Text(date), ":") {
		c.date = date
	}
	switch {
	case source.Spacing < 0:
		return fmt.Errorf("spacing is %v: it must be positive", source.Spacing)
	case c.time < 0 && source.Spacing == 0:
		return c.Errorf("there is no column of times: state the time between rows with spacing, such as 15m, or choose a column with time-column")
	case c.time >= 0 && source.Spacing != 0:
		c.warnf("spacing replaces the times in column %s", c.name(c.time))
	}
	return nil
}

// The units that a header may state, in seconds and as the value that means 1. A power's is its peak.
var (
	timeUnits = map[string]float64{
		"ms": 1e-3, "millisecond": 1e-3, "s": 1, "sec": 1, "second": 1, "min": 60, "minute": 60,
		"h": hour, "hr": hour, "hour": hour, "d": wholeDay, "day": wholeDay,
	}
	valueUnits = map[string]float64{"%": 100, "percent": 100, "pct": 100, "pu": 1, "w": byPeak, "kw": byPeak, "mw": byPeak, "kva": byPeak, "kwh": byPeak, "watt": byPeak}
	headerWord = lazy.Regexp(`%|[a-z]+`)
)

const byPeak = -1

// unit returns the first of the units that a column's header names, or 0.
func (c *columns) unit(position int, units map[string]float64) float64 {
	header := strings.NewReplacer("of_day", "", "of day", "", "ofday", "", "p.u", "pu").Replace(strings.ToLower(c.Names[position]))
	for _, word := range headerWord().FindAllString(header, -1) {
		for _, word := range []string{word, strings.TrimPrefix(word, "time")} {
			if unit := cmp.Or(units[word], units[strings.TrimSuffix(word, "s")]); unit != 0 {
				return unit
			}
		}
	}
	return 0
}

// named finds a column by its header, or by its number from 1.
func (c *columns) named(flag, name string) (int, error) {
	position := slices.Index(c.Names, name)
	if position < 0 {
		position = c.Column(name)
	}
	if number, err := strconv.Atoi(name); position < 0 && err == nil && number >= 1 && number <= len(c.Names) {
		position = number - 1
	}
	if position < 0 {
		all := make([]int, len(c.Names))
		for i := range all {
			all[i] = i
		}
		return 0, c.Errorf("%s is %q, and the columns are %s", flag, name, c.list(all))
	}
	return position, nil
}

func (c *columns) name(position int) string {
	if c.Names[position] == "" {
		return strconv.Itoa(position + 1)
	}
	return fmt.Sprintf("%.40q", c.Names[position])
}

func (c *columns) list(positions []int) string {
	const most = 12
	names := []string{}
	for _, position := range positions[:min(len(positions), most)] {
		names = append(names, c.name(position))
	}
	if len(positions) > most {
		names = append(names, fmt.Sprintf("and %d more", len(positions)-most))
	}
	return strings.Join(names, ", ")
}

func (c *columns) warnf(format string, args ...any) {
	c.warnings = append(c.warnings, c.Place+": "+fmt.Sprintf(format, args...))
}
