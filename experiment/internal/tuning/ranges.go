package tuning

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/zogrid/zogrid/algorithms"
)

// Range is the values among which to search one setting.
type Range struct {
	// Name is a setting's flag, such as "step" or "block". Any other is one of [algorithms.Settings.Params].
	Name string `json:"name"`
	// The search is on a log scale if Low is positive.
	Low  float64 `json:"low"`
	High float64 `json:"high"`
	// Whole keeps to whole numbers, as block sizes do without it.
	Whole bool `json:"whole,omitempty"`
}

// setting reads and writes one number of a method's settings.
type setting struct {
	field algorithms.Fields
	whole bool
	get   func(s algorithms.Settings) (value float64, isSet bool)
	set   func(s *algorithms.Settings, value float64)
}

func number[T int | float64](field algorithms.Fields, at func(*algorithms.Settings) *T) setting {
	half := 0.5
	return setting{
		field: field, whole: T(half) == 0,
		get: func(s algorithms.Settings) (float64, bool) { return float64(*at(&s)), *at(&s) != 0 },
		set: func(s *algorithms.Settings, value float64) { *at(s) = T(value) },
	}
}

// schedule goes by its first value, and keeps its shape.
func schedule(field algorithms.Fields, at func(*algorithms.Settings) *algorithms.Schedule) setting {
	return setting{
		field: field,
		get:   func(s algorithms.Settings) (float64, bool) { return at(&s).At(0), !at(&s).IsZero() },
		set: func(s *algorithms.Settings, value float64) {
			if first := at(s).At(0); value > 0 && at(s).At(math.MaxInt32) < first {
				*at(s) = at(s).Times(value / first)
			} else {
				*at(s) = algorithms.Constant(value)
			}
		},
	}
}

func param(name string) setting {
	return setting{
		field: algorithms.FieldParams,
		get: func(s algorithms.Settings) (float64, bool) {
			value, isSet := s.Params[name]
			return value, isSet
		},
		set: func(s *algorithms.Settings, value float64) {
			params := map[string]float64{} // trials share the old one
			maps.Copy(params, s.Params)
			params[name], s.Params = value, params
		},
	}
}

func (r Range) setting() setting {
	type settings = algorithms.Settings
	switch strings.ReplaceAll(r.Name, "_", "-") {
	case "step":
		return schedule(algorithms.FieldSteps, func(s *settings) *algorithms.Schedule { return &s.Step })
	case "dual-step":
		return schedule(algorithms.FieldSteps, func(s *settings) *algorithms.Schedule { return &s.DualStep })
	case "radius":
		return schedule(algorithms.FieldRadius, func(s *settings) *algorithms.Schedule { return &s.Radius })
	case "shrink":
		return schedule(algorithms.FieldShrink, func(s *settings) *algorithms.Schedule { return &s.Shrink })
	case "block":
		return number(algorithms.FieldBlocks, func(s *settings) *int { return &s.Block })
	case "dual-block":
		return number(algorithms.FieldBlocks, func(s *settings) *int { return &s.DualBlock })
	case "dual-cap":
		return number(algorithms.FieldDualCap, func(s *settings) *float64 { return &s.DualCap })
	case "prox":
		return number(algorithms.FieldProx, func(s *settings) *float64 { return &s.Prox })
	case "prox-queries":
		return number(algorithms.FieldProx, func(s *settings) *int { return &s.ProxQueries })
	}
	return param(strings.TrimPrefix(r.Name, "param."))
}

// target is the same for all the names of one setting.
func (r Range) target() string {
	if r.setting().field == algorithms.FieldParams {
		return "param." + strings.TrimPrefix(r.Name, "param.")
	}
	return strings.ReplaceAll(r.Name, "_", "-")
}

func (r Range) whole() bool { return r.Whole || r.setting().whole }

// CheckRanges refuses those that no method could be searched in.
func CheckRanges(ranges []Range) error {
	for i, r := range ranges {
		switch {
		case r.Name == "" || !(r.Low < r.High) || math.IsInf(r.High-r.Low, 0):
			return fmt.Errorf("search %s=%g:%g: it needs a name, and a low end below a high end", r.Name, r.Low, r.High)
		case r.whole() && (r.Low != math.Floor(r.Low) || r.High != math.Floor(r.High)):
			return fmt.Errorf("search %s=%g:%g: its ends must be whole numbers", r.Name, r.Low, r.High)
		case slices.ContainsFunc(ranges[:i], func(other Range) bool { return other.target() == r.target() }):
			return fmt.Errorf("search names %s twice", r.Name)
		}
	}
	return nil
}

// ReadBy reports whether a method may use the range's setting. An outside program may use any.
func ReadBy(r Range, method algorithms.Method) bool {
	return method.Reads == 0 || method.Reads&r.setting().field != 0
}

// at returns the value at a share of the way from Low to High, in few enough digits to quote.
func (r Range) at(share float64) float64 {
	value := r.Low + share*(r.High-r.Low)
	if r.Low > 0 {
		value = math.Exp(math.Log(r.Low) + share*(math.Log(r.High)-math.Log(r.Low)))
	}
	if r.whole() {
		value = math.Round(value)
	} else {
		digits := 3 + max(0, int(math.Log10(max(r.High, -r.Low)/(r.High-r.Low))))
		value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', digits, 64), 64)
	}
	return min(max(value, r.Low), r.High)
}

// shareOf undoes at, for a value within the range.
func (r Range) shareOf(value float64) float64 {
	if r.Low > 0 {
		return (math.Log(value) - math.Log(r.Low)) / (math.Log(r.High) - math.Log(r.Low))
	}
	return (value - r.Low) / (r.High - r.Low)
}

// turn is the range's knob. A factor of 10 moves it by a fifth of the range.
func (r Range) turn(s *algorithms.Settings, factor float64) {
	before, _ := r.setting().get(*s)
	value := r.at(r.shareOf(before) + math.Log10(factor)/5)
	if value == before && r.whole() {
		value = min(max(value+math.Copysign(1, factor-1), r.Low), r.High)
	}
	r.setting().set(s, value)
}
