package opendss

import (
	"math"
	"slices"
)

const mostWindings = 8

type winding struct {
	delta               bool
	kV, kVA, percentR   float64
	neutralR, neutralX  float64 // a negative resistance leaves the neutral to its node
	tap, minTap, maxTap float64
	taps                int
}

func (w *winding) tapStep() float64 { return (w.maxTap - w.minTap) / float64(w.taps) }

// design is what a transformer and a transformer code share.
type design struct {
	windings []winding
	active   int
	// percentX has the reactance between each pair of windings. The three named
	// ones replace its first entries at the end of a statement that gives one of them.
	percentX                 []float64
	named                    [3]float64
	namedChanged             bool
	percentIron, percentImag float64
	antifloatPPM             float64
	// normalKVA follows the first winding's kVA, until it is given itself.
	normalKVA    float64
	ratingStated bool
}

const normalPerRated = 1.1

func newDesign() design {
	d := design{percentX: []float64{7}, named: [3]float64{7, 35, 30}, antifloatPPM: 1, normalKVA: 1000 * normalPerRated}
	d.setWindings(2)
	return d
}

func (d *design) setWindings(n int) {
	standard := winding{kV: 12.47, kVA: 1000, percentR: 0.2, neutralR: -1, tap: 1, minTap: 0.9, maxTap: 1.1, taps: 32}
	d.windings, d.active = slices.Repeat([]winding{standard}, n), min(d.active, n-1)
	pairs := slices.Repeat([]float64{30}, n*(n-1)/2)
	copy(pairs, d.percentX)
	d.percentX = pairs
}

func (d *design) copyFrom(other *design) {
	active := min(d.active, len(other.windings)-1)
	*d = *other
	d.windings, d.percentX, d.active = slices.Clone(other.windings), slices.Clone(other.percentX), active
}

var namedReactances = map[string]int{"xhl": 0, "x12": 0, "xht": 1, "x13": 1, "xlt": 2, "x23": 2}

func (d *design) set(property string, v value) bool {
	switch property {
	case "windings":
		d.setWindings(v.integer(2, mostWindings))
	case "wdg":
		d.active = v.integer(1, len(d.windings)) - 1
	case "conns", "kvs", "kvas", "taps", "%rs":
		d.eachWinding(v, func(i int, item value) { d.windings[i].set(property[:len(property)-1], item) })
		if property == "kvas" {
			d.normalKVA, d.ratingStated = normalPerRated*d.windings[0].kVA, true
		}
	case "normhkva":
		d.normalKVA, d.ratingStated = max(v.number(), 0), v.number() > 0
	case "kva":
		kVA := v.positive()
		for i := range d.windings {
			if i == d.active || d.active == 0 || len(d.windings) == 2 {
				d.windings[i].kVA = kVA
			}
		}
		if d.active == 0 {
			d.normalKVA, d.ratingStated = normalPerRated*kVA, true
		}
	case "xhl", "x12", "xht", "x13", "xlt", "x23":
		d.named[namedReactances[property]], d.namedChanged = v.number(), true
	case "xscarray":
		d.percentX = resized(v.numbers(), len(d.percentX))
	case "%loadloss":
		d.windings[0].percentR, d.windings[1].percentR = v.number()/2, v.number()/2
	default:
		return d.windings[d.active].set(property, v) ||
			numberFields{"%noloadloss": &d.percentIron, "%imag": &d.percentImag, "ppm_antifloat": &d.antifloatPPM}.set(property, v)
	}
	return true
}

// eachWinding passes on an array's items, and leaves the last winding active.
func (d *design) eachWinding(v value, set func(winding int, item value)) {
	items := v.items()
	for i, item := range items[:min(len(items), len(d.windings))] {
		set(i, item)
	}
	d.active = len(d.windings) - 1
}

func (w *winding) set(property string, v value) bool {
	switch property {
	case "conn":
		w.delta = v.isDelta()
	case "kv":
		w.kV = v.positive()
	case "kva":
		w.kVA = v.positive()
	case "tap":
		w.tap = v.positive()
	case "numtaps":
		w.taps = v.integer(0, 1_000_000)
	default:
		return numberFields{"%r": &w.percentR, "rneut": &w.neutralR, "xneut": &w.neutralX, "mintap": &w.minTap, "maxtap": &w.maxTap}.set(property, v)
	}
	return true
}

func (d *design) finish(*reader) {
	if d.namedChanged && len(d.windings) <= 3 {
		copy(d.percentX, d.named[:])
	}
	d.namedChanged = false
}

type transformerCode struct {
	design
	phases int
}

func newTransformerCode(*reader) settings { return &transformerCode{newDesign(), 3} }

func (c *transformerCode) like(other settings) {
	o := other.(*transformerCode)
	c.phases = o.phases
	c.copyFrom(&o.design)
}

func (c *transformerCode) set(property string, v value) bool {
	if property == "phases" {
		c.phases = v.conductors()
		return true
	}
	return c.design.set(property, v)
}

type transformer struct {
	wiring
	design
	leads      bool // the low side of a delta-wye leads by 30°
	constantXR bool
}

func newTransformer(r *reader) settings {
	return &transformer{wiring: r.newWiring(), design: newDesign()}
}

func (t *transformer) like(other settings) {
	o, magnetising, ppm := other.(*transformer), t.percentImag, t.antifloatPPM
	t.copyFrom(&o.design)
	t.wiring, t.percentImag, t.antifloatPPM, t.constantXR = t.liked(&o.wiring), magnetising, ppm, o.constantXR
}

func (t *transformer) set(property string, v value) bool {
	switch property {
	case "bus":
		t.buses[t.active] = v.lower()
	case "buses":
		t.eachWinding(v, func(i int, item value) { t.buses[i] = item.lower() })
	case "xfmrcode":
		if code := referred[*transformerCode](v, "xfmrcode"); code != nil {
			t.phases = code.phases
			t.copyFrom(&code.design)
		}
	case "leadlag":
		word := v.choice("lag", "lead", "ansi", "euro")
		t.leads = word == "lead" || word == "euro"
	case "xhl", "x12", "xht", "x13", "xlt", "x23":
		if t.design.set(property, v); v.number() == 0 {
			t.named[namedReactances[property]] = math.NaN() // refused later, if the windings need it
		}
	case "xrconst":
		t.constantXR = v.yes()
	default:
		return t.wiring.set(property, v) || t.design.set(property, v)
	}
	return true
}
