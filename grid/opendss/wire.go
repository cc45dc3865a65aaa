package opendss

import "math"

type screen int

const (
	bare screen = iota
	concentricNeutral
	tapeShield
)

// wire is a conductor, or a cable with its screen. Figures that were not given are negative.
type wire struct {
	screen                         screen
	rdc, rac                       float64
	gmr, radius, capacitanceRadius float64
	resistanceUnit                 unit
	gmrUnit, radiusUnit            unit
	normalAmps                     float64

	permittivity, insulation, overInsulation, overCable float64
	strands, strandDiameter, strandGMR, strandOhms      float64
	overShield, tape, tapeLapPercent                    float64
}

// gmrPerRadius holds for a solid round conductor.
const gmrPerRadius = 0.7788

func newWire(kind screen) func(*reader) settings {
	return func(*reader) settings {
		return &wire{
			screen: kind, rdc: -1, rac: -1, gmr: -1, radius: -1, capacitanceRadius: -1, normalAmps: -1,
			permittivity: 2.3, strands: 2, strandGMR: -1, strandOhms: -1, tapeLapPercent: 20,
		}
	}
}

func (w *wire) like(other settings) { *w = *other.(*wire) }

// suggest sets a figure that has not been given or suggested before.
func suggest(figure *float64, x float64) {
	if *figure < 0 {
		*figure = x
	}
}

func (w *wire) set(property string, v value) bool {
	const acPerDC, emergencyPerNormal = 1.02, 1.5
	switch property {
	case "rdc":
		w.rdc = v.number()
		suggest(&w.rac, w.rdc*acPerDC)
	case "rac":
		w.rac = v.number()
		suggest(&w.rdc, w.rac/acPerDC)
	case "gmrac":
		w.gmr = v.number()
		suggest(&w.radius, w.gmr/gmrPerRadius)
	case "radius", "diam":
		if w.radius = v.number(); property == "diam" {
			w.radius /= 2
		}
		suggest(&w.gmr, w.radius*gmrPerRadius)
		suggest(&w.capacitanceRadius, w.radius)
	case "diastrand":
		w.strandDiameter = v.number()
		suggest(&w.strandGMR, w.strandDiameter/2*gmrPerRadius)
	case "normamps":
		w.normalAmps = v.number()
	case "emergamps":
		suggest(&w.normalAmps, v.number()/emergencyPerNormal)
	case "runits":
		w.resistanceUnit = v.unit()
	case "gmrunits":
		if w.gmrUnit = v.unit(); w.radiusUnit == 0 {
			w.radiusUnit = w.gmrUnit
		}
	case "radunits":
		if w.radiusUnit = v.unit(); w.gmrUnit == 0 {
			w.gmrUnit = w.radiusUnit
		}
	default:
		return numberFields{
			"capradius": &w.capacitanceRadius, "epsr": &w.permittivity, "inslayer": &w.insulation, "diains": &w.overInsulation,
			"diacable": &w.overCable, "k": &w.strands, "gmrstrand": &w.strandGMR, "rstrand": &w.strandOhms,
			"diashield": &w.overShield, "tapelayer": &w.tape, "tapelap": &w.tapeLapPercent,
		}.set(property, v)
	}
	return true
}

func (w *wire) lacksCableFigures() bool {
	if w.screen == bare {
		return false
	}
	ohms, gmr, radius := w.screenFigures()
	return w.insulation <= 0 || w.overInsulation <= 2*w.insulation || !(ohms >= 0 && gmr > 0 && radius > 0) || math.IsInf(ohms, 0)
}

// screenFigures returns the resistance per metre of a cable's screen, and its GMR and radius in metres.
func (w *wire) screenFigures() (ohms, gmr, radius float64) {
	metres := w.radiusUnit.metres()
	if w.screen == tapeShield {
		const copperOhmMetres = 2.3718e-8
		radius = (w.overShield - w.tape) * metres / 2
		return 0.3183 * copperOhmMetres / (w.overShield * w.tape * metres * metres * math.Sqrt(50/(100-w.tapeLapPercent))), radius, radius
	}
	k := w.strands
	radius = (w.overCable - w.strandDiameter) * metres / 2
	gmr = radius * math.Pow(w.strandGMR*w.gmrUnit.metres()*k/radius, 1/k)
	return w.strandOhms / w.resistanceUnit.metres() / k, gmr, radius
}

var wireClasses = map[string]string{
	"wire": "wiredata", "wires": "wiredata", "cncable": "cndata", "cncables": "cndata", "tscable": "tsdata", "tscables": "tsdata",
}

// placeWires fills the positions from an array. After cables, bare wires are the neutrals.
func placeWires(positions []*wire, phases int, property string, v value) {
	names := v.items()
	if property == "wires" && phases <= len(positions) && len(names) == len(positions)-phases {
		positions = positions[phases:]
	}
	if len(names) > len(positions) || property == "wires" && len(names) != len(positions) {
		v.r.fail("%d are given for %d positions", len(names), len(positions))
		return
	}
	for i, name := range names {
		positions[i] = referred[*wire](name, wireClasses[property])
	}
}
