package draw

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Axis is the range of a chart in one direction.
type Axis struct {
	Label     string
	Low, High float64
	Log       bool
	// Clock says that the values are hours since a midnight.
	Clock bool
}

// Reaching raises a logarithmic axis by decades to hold a value, within reason.
func (a Axis) Reaching(value float64) Axis {
	for a.High < min(value, 1e9) {
		a.High *= 10
	}
	return a
}

// Covering widens a linear axis to the next multiples of step around some values.
func (a Axis) Covering(step float64, values ...float64) Axis {
	for _, value := range values {
		a.Low, a.High = min(a.Low, step*math.Floor(value/step)), max(a.High, step*math.Ceil(value/step))
	}
	return a
}

// share is 0 at the low end and 1 at the high one.
func (a Axis) share(value float64) float64 {
	switch {
	case a.High <= a.Low:
		return 0.5
	case a.Log:
		return math.Log(max(value, math.SmallestNonzeroFloat64)/a.Low) / math.Log(a.High/a.Low)
	}
	return (value - a.Low) / (a.High - a.Low)
}

// RoundStep is the least of 1, 2, 5, 10 and so on, in any decade, that is at least a positive value.
func RoundStep(least float64) float64 {
	decade := math.Pow10(int(math.Floor(math.Log10(least))))
	for _, factor := range []float64{1, 2, 5} {
		if factor*decade >= least*(1-1e-9) {
			return factor * decade
		}
	}
	return 10 * decade
}

type tick struct {
	value float64
	label string
}

// ticks makes about the wanted number.
func (a Axis) ticks(wanted float64) (ticks []tick) {
	if !(a.High > a.Low) || math.IsInf(a.High-a.Low, 0) {
		return nil
	}
	if a.Log {
		first, last := int(math.Ceil(math.Log10(a.Low)-1e-9)), int(math.Floor(math.Log10(a.High)+1e-9))
		for power := last; power >= first; power -= 1 + (last-first)/int(wanted+1) {
			ticks = append(ticks, tick{math.Pow10(power), powerOfTen(power)})
		}
		return ticks
	}
	step := RoundStep((a.High - a.Low) / wanted)
	if a.Clock {
		for _, minutes := range []float64{1440, 360, 180, 60, 30, 15, 5, 1} {
			if minutes/60 >= (a.High-a.Low)/wanted {
				step = minutes / 60
			}
		}
	}
	for k := math.Ceil(a.Low/step - 1e-9); k*step <= a.High+1e-9*step && len(ticks) < 20; k++ {
		label := strconv.FormatFloat(k*step, 'g', 6, 64)
		if a.Clock {
			label = Clock(k * step)
		} else if k == 0 {
			label = "0"
		}
		ticks = append(ticks, tick{k * step, label})
	}
	return ticks
}

func powerOfTen(power int) string {
	if power >= -3 && power <= 4 {
		return strconv.FormatFloat(math.Pow10(power), 'f', -1, 64)
	}
	return "10" + strings.Map(func(c rune) rune { return []rune("⁻..⁰¹²³⁴⁵⁶⁷⁸⁹")[c-'-'] }, strconv.Itoa(power))
}

// Clock writes hours since a midnight as a time of day.
func Clock(hours float64) string {
	minutes := int(math.Round(60 * hours))
	return fmt.Sprintf("%02d:%02d", minutes/60%24, minutes%60)
}
