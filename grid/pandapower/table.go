package pandapower

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// frame is a pandas table as its "split" layout holds it.
type frame struct {
	columns     []string
	index, data value
}

func parseFrame(v value) (f frame, err error) {
	inside, err := v.contents().embedded()
	if err != nil {
		return f, err
	}
	parts := inside.members()
	if parts["columns"] == "" || parts["data"] == "" {
		return f, errors.New("it is not a table with columns, index and data")
	}
	for column := range parts["columns"].elements() {
		f.columns = append(f.columns, column.text())
	}
	f.index, f.data = parts["index"], parts["data"]
	return f, nil
}

// column says where a figure is, and what turns it into today's unit and sign.
type column struct {
	position int
	factor   float64
	written  string // its name in the file
}

// row is one element. Reading a cell that is unfit records a fault, and gives NaN or a zero.
type row struct {
	table   string
	index   int
	columns map[string]column
	cells   []value
	fault   *error // keeps the first
}

// rows returns a table's rows by ascending index. An absent table has none.
func (r *reader) rows(table string) []row {
	if rows, known := r.tables[table]; known || r.net[table].isNull() {
		return rows
	}
	rows, err := parseRows(table, r.net[table], &r.fault)
	if err != nil {
		r.fail("table %s: %v", table, err)
	}
	r.tables[table] = rows
	return rows
}

func parseRows(table string, v value, fault *error) (rows []row, err error) {
	f, err := parseFrame(v)
	if err != nil {
		return nil, err
	}
	columns, indices := modernColumns(table, f.columns), slices.Collect(f.index.elements())
	for cells := range f.data.elements() {
		if len(rows) == min(len(indices), MaxRows) {
			return nil, fmt.Errorf("it has more rows than indices, or than the limit of %d", MaxRows)
		}
		index, ok := whole(indices[len(rows)])
		if !ok {
			return nil, fmt.Errorf("the index %.40s is not a whole number from 0 to %d", indices[len(rows)], largestIndex)
		}
		next := row{table, index, columns, slices.AppendSeq(make([]value, 0, len(f.columns)), cells.elements()), fault}
		if len(next.cells) != len(f.columns) {
			return nil, fmt.Errorf("row %d has %d cells for %d columns", index, len(next.cells), len(f.columns))
		}
		rows = append(rows, next)
	}
	if len(rows) < len(indices) && len(f.columns) > 0 {
		return nil, fmt.Errorf("it has %d rows for %d indices", len(rows), len(indices))
	}
	slices.SortStableFunc(rows, func(a, b row) int { return cmp.Compare(a.index, b.index) })
	for i := 1; i < len(rows); i++ {
		if rows[i].index == rows[i-1].index {
			return nil, fmt.Errorf("the index %d is used twice", rows[i].index)
		}
	}
	return rows, nil
}

const largestIndex = min(1<<52, math.MaxInt/2)

func whole(v value) (int, bool) {
	number, ok := v.number()
	return int(number), ok && number >= 0 && number <= largestIndex && number == math.Trunc(number)
}

var oldWords = strings.NewReplacer("tp_st_", "tap_step_", "tp_mid", "tap_neutral", "tp_", "tap_", "vsc", "vk")

// modernColumns gives the columns of every format the names and units of the newest.
// Format 1 has kW, kVAr and kVA, and counts generation as negative.
func modernColumns(table string, names []string) map[string]column {
	columns := make(map[string]column, len(names))
	for position, written := range names {
		name, factor := written, 1.0
		if strings.HasPrefix(name, "tp_") || strings.HasPrefix(name, "vsc") {
			name = oldWords.Replace(name)
		}
		for kilo, mega := range map[string]string{"_kw": "_mw", "_kvar": "_mvar", "_kva": "_mva"} {
			if stem, ok := strings.CutSuffix(name, kilo); ok && name != "pfe_kw" {
				name, factor = stem+mega, 1e-3
			}
		}
		if factor != 1 && name != "sn_mva" && (table == "gen" || table == "sgen") {
			name, factor = strings.NewReplacer("min_", "max_", "max_", "min_").Replace(name), -factor
		}
		if name == written || !slices.Contains(names, name) {
			columns[name] = column{position, factor, written}
		}
	}
	return columns
}

// name is what the element is called outside, such as "line.3".
func (r row) name() string { return fmt.Sprint(r.table, ".", r.index) }

func (r row) String() string { return fmt.Sprint(r.table, " ", r.index) }

func (r row) fail(reason string) {
	if *r.fault == nil {
		*r.fault = fmt.Errorf("%s: %s", r, reason)
	}
}

func (r row) has(name string) bool { return r.columns[name].factor != 0 }

func (r row) cell(name string) value {
	if !r.has(name) {
		return ""
	}
	return r.cells[r.columns[name].position]
}

func (r row) text(name string) string { return r.cell(name).contents().text() }

// numberOr returns the fallback for an empty cell or an absent column. The result may be infinite.
func (r row) numberOr(name string, fallback float64) float64 {
	number, ok := r.cell(name).number()
	if !ok {
		r.fail(fmt.Sprintf("%s is %.40s, which is not a number", r.columns[name].written, r.cell(name)))
		return math.NaN()
	}
	if math.IsNaN(number) {
		return fallback
	}
	return number * r.columns[name].factor
}

func (r row) number(name string) float64 {
	number := r.numberOr(name, math.NaN())
	if math.IsNaN(number) || math.IsInf(number, 0) {
		r.fail(cmp.Or(r.columns[name].written, name) + " is missing or not finite")
	}
	return number
}

func (r row) positive(name string) float64 {
	number := r.number(name)
	if number <= 0 {
		r.fail(fmt.Sprintf("%s is %s: it must be positive", r.columns[name].written, r.text(name)))
	}
	return number
}

// positiveOr is for a factor that older formats lack.
func (r row) positiveOr(name string, fallback float64) float64 {
	if r.cell(name).isNull() {
		return fallback
	}
	return r.positive(name)
}

func (r row) is(name string) bool { return r.numberOr(name, 0) != 0 }

func (r row) inService() bool { return !r.has("in_service") || r.number("in_service") != 0 }

// reference reads the index of a row of another table.
func (r row) reference(name string) int {
	index, ok := whole(r.cell(name))
	if !ok {
		r.fail(fmt.Sprintf("%s is %.40s, which is not an index", name, cmp.Or(r.cell(name), "missing")))
	}
	return index
}
