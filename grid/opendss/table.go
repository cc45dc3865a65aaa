package opendss

import (
	"maps"
	"math"
	"slices"
)

// table is a load shape or a curve. A snapshot seldom needs one, so it is kept
// as written, and its files are only opened when it does.
type table struct {
	given map[string]value
	x, y  []float64 // a curve's points, or a shape's peak kW and kvar, once read
	// intervalSeconds is the unit in which a shape's interval was given.
	intervalSeconds float64
	normalised      bool
}

func newTable(*reader) settings { return &table{given: map[string]value{}} }

func (t *table) like(other settings) {
	*t = *other.(*table)
	t.given = maps.Clone(t.given)
}

func (t *table) set(property string, v value) bool {
	switch t.x, t.y = nil, nil; property {
	case "action":
		if v.lower()[0] == 'n' { // normalised figures are no longer kW
			delete(t.given, "useactual")
			t.normalised = true
		}
	case "mult", "pmult":
		t.given["mult"], t.normalised = v, false
	case "interval":
		t.given["interval"], t.intervalSeconds = v, 3600
	case "minterval":
		t.given["interval"], t.intervalSeconds = v, 60
	case "sinterval":
		t.given["interval"], t.intervalSeconds = v, 1
	default:
		t.given[property] = v
	}
	return true
}

func (t *table) has(properties ...string) bool {
	return slices.ContainsFunc(properties, func(property string) bool { return t.given[property].text != "" })
}

// cut keeps as many of the numbers as the table says that it has.
func (t *table) cut(numbers []float64) []float64 {
	if t.has("npts") {
		return numbers[:min(len(numbers), t.given["npts"].integer(0, math.MaxInt32))]
	}
	return numbers
}

func (t *table) readCurve(r *reader) {
	switch {
	case t.has("sngfile", "dblfile", "x", "y"):
	case t.has("points"):
		for pair := range slices.Chunk(t.given["points"].numbers(), 2) {
			t.x, t.y = append(t.x, pair[0]), append(t.y, pair[len(pair)-1])
		}
	case t.has("csvfile"):
		t.x, t.y = t.given["csvfile"].textColumn(1, false), t.given["csvfile"].textColumn(2, false)
	case t.has("xarray") && t.has("yarray"):
		t.x, t.y = t.given["xarray"].numbers(), t.given["yarray"].numbers()
	}
	if t.x, t.y = t.cut(t.x), t.cut(t.y); len(t.x) == 0 || len(t.x) != len(t.y) || !slices.IsSorted(t.x) {
		r.fail("its curve needs points, a csvfile, or an xarray and a yarray of one length, with x rising")
		t.x, t.y = []float64{0}, []float64{1}
	}
}

// at interpolates a curve, and extends its end segments. Without a curve it is 1.
func (t *table) at(r *reader, x float64) float64 {
	if t == nil {
		return 1
	}
	if t.x == nil {
		t.readCurve(r)
	}
	next, _ := slices.BinarySearch(t.x, x)
	next = min(max(next, 1), len(t.x)-1)
	if next == 0 || t.x[next] == t.x[next-1] {
		return t.y[next]
	}
	return t.y[next-1] + (x-t.x[next-1])/(t.x[next]-t.x[next-1])*(t.y[next]-t.y[next-1])
}
