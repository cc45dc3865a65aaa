package pandapower

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
)

const radiansPerDegree = math.Pi / 180

// tapFactor is what a tap changer, "tap" or "tap2", multiplies its side's rated voltage by.
func (r *reader) tapFactor(t row, changer string) complex128 {
	if changer == "tap" && t.is("tap_dependency_table") {
		step := r.tableStep(t, "trafo_characteristic_table", "tap_pos")
		return cmplx.Rect(step.positive("voltage_ratio"), step.number("angle_deg")*radiansPerDegree)
	}
	steps := t.numberOr(changer+"_pos", math.NaN()) - t.numberOr(changer+"_neutral", math.NaN())
	share, angle := t.numberOr(changer+"_step_percent", 0)/100, t.numberOr(changer+"_step_degree", 0)*radiansPerDegree
	if math.IsNaN(steps) || steps == 0 {
		return 1
	}
	switch kind := r.changerType(t, changer, share); {
	case kind == "Ratio" || kind == "Symmetrical":
		factor := 1 + cmplx.Rect(steps*share, angle)
		if real(factor) <= 0 {
			t.fail(changer + "_pos is so far from neutral that no voltage is left")
		}
		return factor
	case kind == "Ideal" && share != 0 && angle != 0:
		t.fail(fmt.Sprintf("an ideal phase shifter has %s_step_percent or %[1]s_step_degree, not both", changer))
	case kind == "Ideal":
		return cmplx.Rect(1, steps*angle+2*math.Asin(steps*share/2))
	case kind != "" && kind != "None" && kind != "nan":
		t.fail(fmt.Sprintf("%s_changer_type is %.40q: it must be Ratio, Symmetrical, Ideal or empty, or have a tap_dependency_table", changer, kind))
	case share != 0 || angle != 0:
		r.warnAbout([]row{t}, fmt.Sprintf("%s_pos is off neutral, but as in pandapower it has no effect while %[1]s_changer_type is empty", changer))
	}
	return 1
}

// changerType is told by the steps in formats before 3.
func (r *reader) changerType(t row, changer string, share float64) string {
	isShifter := t.is(changer + "_phase_shifter")
	switch {
	case r.major >= 3 && (t.has(changer+"_changer_type") || !t.has(changer+"_phase_shifter")):
		return t.text(changer + "_changer_type")
	case share == 0 || r.major >= 3 && isShifter:
		return "Ideal"
	case isShifter:
		r.warnAbout([]row{t}, "a phase shifter with steps in per cent changes the ratio, as it does when pandapower 3.3 loads this format; give its steps in degrees")
	}
	return "Ratio"
}

// tableStep finds the row of a table of characteristics for the step that an element is at.
func (r *reader) tableStep(element row, table, stepColumn string) row {
	id, step := element.number("id_characteristic_table"), element.number(stepColumn)
	for _, candidate := range slices.Backward(r.rows(table)) {
		if candidate.numberOr("id_characteristic", -1) == id && candidate.numberOr("step", math.NaN()) == step {
			return candidate
		}
	}
	element.fail(fmt.Sprintf("%s has no row for characteristic %g at step %g", table, id, step))
	return element
}

// atTap reads a figure that may depend on the tap's position.
func (r *reader) atTap(t row, column string) float64 {
	switch {
	case t.is("tap_dependency_table"):
		return r.tableStep(t, "trafo_characteristic_table", "tap_pos").number(column)
	case t.has("tap_dependency_table") || !t.is("tap_dependent_impedance") || t.cell(column+"_characteristic").isNull():
		return t.number(column)
	}
	index := t.reference(column + "_characteristic")
	characteristic, _ := byIndex(r.rows("characteristic"), index)
	figure, ok := evaluate(characteristic.cell("object"), t.number("tap_pos"))
	if !ok {
		t.fail(fmt.Sprintf("characteristic %d does not give %s at tap %s: give it a point there", index, column, t.text("tap_pos")))
	}
	return figure
}

// evaluate reads a characteristic at one of its points, or between them if it is piecewise
// linear or the parabola through three points.
func evaluate(object value, x float64) (y float64, ok bool) {
	inside, _ := object.contents().embedded()
	fields, class := inside.members(), object.members()["_class"].text()
	xs, ys := numbers(fields["x_vals"]), numbers(fields["y_vals"])
	if len(xs) == 0 || len(xs) != len(ys) {
		return 0, false
	}
	if at := slices.Index(xs, x); at >= 0 {
		return ys[at], true
	}
	kind := cmp.Or(fields["kwargs"].members()["kind"].text(), fields["kind"].text(), "quadratic")
	isSpline := class == "SplineCharacteristic" && cmp.Or(fields["interpolator_kind"].text(), "interp1d") == "interp1d"
	after, _ := slices.BinarySearch(xs, x)
	switch isInside := after > 0 && after < len(xs); {
	case !slices.IsSorted(xs):
	case !isInside:
		return ys[min(after, len(ys)-1)], class == "Characteristic"
	case class == "Characteristic" || isSpline && kind == "linear":
		return polynomialThrough(xs[after-1:after+1], ys[after-1:after+1], x), true
	case isSpline && kind == "quadratic" && len(xs) == 3:
		return polynomialThrough(xs, ys, x), true
	}
	return 0, false
}

func polynomialThrough(xs, ys []float64, x float64) (y float64) {
	for i, term := range ys {
		for j, other := range xs {
			if j != i {
				term *= (x - other) / (xs[i] - other)
			}
		}
		y += term
	}
	return y
}

// numbers is nil unless every element is one.
func numbers(list value) (all []float64) {
	for element := range list.contents().elements() {
		number, ok := element.number()
		if !ok {
			return nil
		}
		all = append(all, number)
	}
	return all
}
