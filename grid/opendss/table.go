package opendss

import (
	"cmp"
	"maps"
	"math"
	"slices"
)

// table is a load shape or a curve. A snapshot seldom needs one, so it is kept
// as written, and its files are only opened when it does.
type table struct {
	given map[string]value
	x, y  []float64 // a curve's points, or a shape's kW and kvar, once read
}

func newTable(*reader) settings { return &table{given: map[string]value{}} }

func (t *table) like(other settings) { *t = table{given: maps.Clone(other.(*table).given)} }

func (t *table) set(property string, v value) bool {
	switch t.x, t.y = nil, nil; property {
	case "action":
		if v.lower()[0] == 'n' { // normalised figures are no longer kW
			delete(t.given, "useactual")
		}
	case "pmult":
		t.given["mult"] = v
	case "sinterval", "minterval":
		t.given["interval"] = v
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

// actualPeak returns the peak of the shape that v names, if its figures are kW
// and not multipliers. OpenDSS then takes that peak as the device's power.
func actualPeak(v value) (kW, kvar float64, actual bool) {
	o := v.r.byName["loadshape."+v.lower()]
	if o == nil {
		if name := v.lower(); name != "default" && name != "none" {
			v.r.warn("the shape %.60q is not defined before this line, and is taken to be one of multipliers", v.text)
		}
		return 0, 0, false
	}
	t := o.settings.(*table)
	if !t.has("useactual") || !t.given["useactual"].yes() {
		return 0, 0, false
	}
	if t.x == nil {
		t.readShape(v.r)
	}
	if len(t.x) == 0 {
		v.r.fail("the peak of the shape %.60q, which is in kW, cannot be read in that form; give it as mult=", v.text)
		return 0, 0, false
	}
	if t.has("qmax") {
		return t.x[0], t.given["qmax"].number(), true
	}
	return t.x[0], t.y[0], true
}

// readShape keeps the point of the highest power alone.
func (t *table) readShape(r *reader) {
	var kW, kvar []float64
	column := 1
	if t.has("interval") && t.given["interval"].number() == 0 {
		column = 2 // after the hours
	}
	switch {
	case t.has("memorymapping") && t.given["memorymapping"].yes():
	case t.has("mult"):
		kW = t.given["mult"].numbers()
	case t.has("csvfile"):
		kW = t.given["csvfile"].textColumn(column, false)
	case t.has("pqcsvfile"):
		kW, kvar = t.given["pqcsvfile"].textColumn(column, false), t.given["pqcsvfile"].textColumn(column+1, false)
	case t.has("sngfile") && column == 1:
		kW = t.given["sngfile"].binaryFile(false)
	case t.has("dblfile") && column == 1:
		kW = t.given["dblfile"].binaryFile(true)
	}
	if t.has("qmult") {
		kvar = t.given["qmult"].numbers()
	}
	if kW = t.cut(kW); len(kW) > 0 && r.err == nil {
		peak := slices.MaxFunc(kW, func(a, b float64) int { return cmp.Compare(math.Abs(a), math.Abs(b)) })
		t.x, t.y = []float64{peak}, []float64{resized(kvar, len(kW))[max(slices.Index(kW, peak), 0)]}
	}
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
