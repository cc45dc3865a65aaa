package opendss

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/zogrid/zogrid/grid/circuit"
)

// defaultShape is the day that OpenDSS defines under the name "default".
const defaultShape = ".677 .6256 .6087 .5833 .58028 .6025 .657 .7477 .832 .88 .94 .989 .985 .98 .9898 .999 1 .958 .936 .913 .876 .876 .828 .756"

// shapeNamed returns nil for none. A shape that is not defined has no figures, and fails when it is read.
func (r *reader) shapeNamed(v value) *object {
	name := v.lower()
	if o := r.byName["loadshape."+name]; o != nil || name == "none" {
		return o
	}
	o := r.undefinedShapes[name]
	if o == nil {
		o = &object{classes["loadshape"], name, r.at, newTable(r)}
		if r.undefinedShapes[name] = o; name == "default" {
			o.set("mult", r.value(defaultShape, true))
		}
	}
	return o
}

// shape puts off all reading, so that a run which uses no shape neither waits nor fails for one.
func (b *builder) shape(o *object) *circuit.Shape {
	if o == nil || b.shapes[o] != nil {
		return b.shapes[o]
	}
	side, t := b.aside(), table{}
	side.at, side.subject = o.at, o.fullName()
	t.like(o.settings)
	for property, v := range t.given {
		v.r = side
		t.given[property] = v
	}
	b.shapes[o] = &circuit.Shape{Name: o.name, Read: sync.OnceValues(func() (circuit.Series, error) {
		series := t.series(side)
		return series, side.err
	})}
	return b.shapes[o]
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
	if !t.says("useactual") {
		return 0, 0, false
	}
	if t.x == nil && !t.says("memorymapping") {
		if _, kW, kvar := t.columns(); len(kW) > 0 && v.r.err == nil {
			t.x, t.y = []float64{largest(kW)}, []float64{resized(kvar, len(kW))[max(slices.Index(kW, largest(kW)), 0)]}
		}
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

func largest(figures []float64) float64 {
	return slices.MaxFunc(figures, func(a, b float64) int { return cmp.Compare(math.Abs(a), math.Abs(b)) })
}

func (t *table) says(property string) bool { return t.has(property) && t.given[property].yes() }

func (t *table) spacingSeconds() float64 {
	if !t.has("interval") {
		return 3600
	}
	return t.given["interval"].number() * t.intervalSeconds
}

// columns reads a shape's figures as they are written. With an interval of 0, a file has the hours in its first column.
func (t *table) columns() (hours, active, reactive []float64) {
	var column func(number int) []float64
	first := 1
	if t.spacingSeconds() == 0 {
		first = 2
	}
	switch {
	case t.has("mult"):
		active = t.given["mult"].numbers()
	case t.has("csvfile"):
		column = func(number int) []float64 { return t.given["csvfile"].textColumn(number, false) }
	case t.has("pqcsvfile"):
		column = func(number int) []float64 { return t.given["pqcsvfile"].textColumn(number, false) }
		reactive = column(first + 1)
	case t.has("sngfile"):
		column = interleaved(t.given["sngfile"].binaryFile(false), first)
	case t.has("dblfile"):
		column = interleaved(t.given["dblfile"].binaryFile(true), first)
	}
	if column != nil {
		if active = column(first); first == 2 {
			hours = column(1)
		}
	}
	if t.has("qmult") {
		reactive = t.given["qmult"].numbers()
	}
	return hours, t.cut(active), reactive
}

func interleaved(figures []float64, columns int) func(number int) []float64 {
	return func(number int) (column []float64) {
		for row := range len(figures) / columns {
			column = append(column, figures[row*columns+number-1])
		}
		return column
	}
}

func (t *table) series(r *reader) circuit.Series {
	hours, active, reactive := t.columns()
	s := circuit.Series{SpacingSeconds: t.spacingSeconds(), Actual: t.says("useactual")}
	switch {
	case len(t.given) == 0:
		r.fail("it is not defined before this line")
	case len(active) == 0:
		r.fail("it has no figures")
	case reactive != nil && len(reactive) < len(active):
		r.fail("it has %d figures for kW, and only %d for kvar", len(active), len(reactive))
	case s.SpacingSeconds < 0 || math.IsInf(s.SpacingSeconds, 0):
		r.fail("its interval must be positive")
	}
	if r.err != nil {
		return circuit.Series{}
	}
	if s.Active = t.normalise(active, "pbase"); reactive != nil {
		s.Reactive = t.normalise(reactive[:len(active)], "qbase")
	}
	if s.SpacingSeconds == 0 {
		if t.has("hour") {
			hours = t.given["hour"].numbers()
		}
		spaceEvenly(r, &s, hours[:min(len(hours), len(active))])
	}
	s.Files = slices.Compact(r.files)
	return s
}

func (t *table) normalise(figures []float64, baseProperty string) []float64 {
	if !t.normalised {
		return figures
	}
	base := math.Abs(largest(figures))
	if t.has(baseProperty) && t.given[baseProperty].number() > 0 {
		base = t.given[baseProperty].number()
	}
	for i := range figures {
		figures[i] /= cmp.Or(base, 1)
	}
	return figures
}

// spaceEvenly interpolates figures that stand at the given hours, at about the shortest of their gaps.
func spaceEvenly(r *reader, s *circuit.Series, hours []float64) {
	const mostPoints, mostHours = 1 << 20, 1e7
	if len(hours) < len(s.Active) || !slices.IsSorted(hours) || hours[0] < 0 || !(hours[len(hours)-1] > 0 && hours[len(hours)-1] < mostHours) {
		r.fail("with an interval of 0, it needs a rising hour for each of its %d figures", len(s.Active))
		return
	}
	span := hours[len(hours)-1]
	gap := span
	for i, hour := range hours[1:] {
		if hour > hours[i] {
			gap = min(gap, hour-hours[i])
		}
	}
	points := min(math.Round(span/gap), mostPoints)
	s.SpacingSeconds = 3600 * span / points
	for _, figures := range []*[]float64{&s.Active, &s.Reactive} {
		if curve := (table{x: hours, y: *figures}); *figures != nil {
			*figures = make([]float64, int(points))
			for k := range *figures {
				(*figures)[k] = curve.at(r, max(span*float64(k+1)/points, hours[0]))
			}
		}
	}
}
