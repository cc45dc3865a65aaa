package algorithms

import (
	"encoding/json"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// Schedule is a quantity that may fall with the iteration k, counted from 0:
// min(scale/(k+offset)^power, ceiling). The zero Schedule is unset, which is not
// the same as Constant(0).
//
// As text it is "0.01", "0.01/sqrt(k+1)", "50/(k+1)" or "min(5/(k+1)^1.1,0.001)".
type Schedule struct {
	scale, offset, power, ceiling float64
	set                           bool
}

// Constant returns a schedule that never changes.
func Constant(value float64) Schedule { return Decaying(value, 1, 0) }

// Decaying returns scale/(k+offset)^power.
func Decaying(scale, offset, power float64) Schedule {
	return Schedule{scale, offset, power, math.Inf(1), true}
}

// Capped returns the schedule held at or below ceiling.
func (s Schedule) Capped(ceiling float64) Schedule {
	s.ceiling = ceiling
	return s
}

// Times returns the schedule multiplied by a positive factor and rounded to
// three digits, so that a derived or tuned setting can be quoted exactly.
func (s Schedule) Times(factor float64) Schedule {
	if !s.set {
		return s
	}
	round := func(value float64) float64 {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', 3, 64), 64)
		return rounded
	}
	s.scale, s.ceiling = round(s.scale*factor), round(s.ceiling*factor)
	return s
}

// IsZero reports whether the schedule is unset.
func (s Schedule) IsZero() bool { return !s.set }

// At returns the value at iteration k, or 0 if the schedule is unset.
func (s Schedule) At(k int) float64 {
	switch s.power {
	case 0:
		return min(s.scale, s.ceiling)
	case 0.5:
		return min(s.scale/math.Sqrt(float64(k)+s.offset), s.ceiling)
	}
	return min(s.scale/math.Pow(float64(k)+s.offset, s.power), s.ceiling)
}

func (s Schedule) String() string {
	var text string
	switch {
	case !s.set:
		return ""
	case s.power == 0:
		text = fmt.Sprint(s.scale)
	case s.power == 0.5:
		text = fmt.Sprintf("%v/sqrt(k+%v)", s.scale, s.offset)
	case s.power == 1:
		text = fmt.Sprintf("%v/(k+%v)", s.scale, s.offset)
	default:
		text = fmt.Sprintf("%v/(k+%v)^%v", s.scale, s.offset, s.power)
	}
	if math.IsInf(s.ceiling, 1) {
		return text
	}
	return fmt.Sprintf("min(%s,%v)", text, s.ceiling)
}

// MarshalText returns the form that [Schedule.UnmarshalText] reads.
func (s Schedule) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

var (
	cappedForm   = regexp.MustCompile(`^min\((.+),([^,]+)\)$`)
	decayingForm = regexp.MustCompile(`^([^/]+)/(?:sqrt\(k\+([^)]+)\)|\(k\+([^)]+)\)(?:\^(.+))?)$`)
)

// UnmarshalText reads a number or one of the formulas.
func (s *Schedule) UnmarshalText(text []byte) error {
	formula := strings.ToLower(strings.Join(strings.Fields(string(text)), ""))
	ceiling, offset, power := "inf", "1", "0"
	if parts := cappedForm.FindStringSubmatch(formula); parts != nil {
		formula, ceiling = parts[1], parts[2]
	}
	if parts := decayingForm.FindStringSubmatch(formula); parts != nil {
		formula, offset, power = parts[1], parts[2]+parts[3], parts[4]
		if parts[2] != "" {
			power = "0.5"
		} else if power == "" {
			power = "1"
		}
	}
	var numbers [4]float64
	for i, word := range [4]string{formula, offset, power, ceiling} {
		var err error
		if numbers[i], err = strconv.ParseFloat(word, 64); err != nil {
			return fmt.Errorf("%q is neither a number nor a schedule such as 0.01/sqrt(k+1) or min(5/(k+1)^1.1,0.001)", text)
		}
	}
	*s = Decaying(numbers[0], numbers[1], numbers[2]).Capped(numbers[3])
	return nil
}

// UnmarshalJSON reads a number or a string.
func (s *Schedule) UnmarshalJSON(data []byte) error {
	var text string
	if json.Unmarshal(data, &text) != nil {
		text = string(data)
	}
	if text == "" {
		*s = Schedule{}
		return nil
	}
	return s.UnmarshalText([]byte(text))
}

// wellFormed reports whether the schedule is finite, not negative and never rises.
func (s Schedule) wellFormed() bool {
	return allFinite([]float64{s.scale, s.offset, s.power, s.At(0)}) && s.offset > 0 && s.power >= 0 && s.At(0) >= 0
}
