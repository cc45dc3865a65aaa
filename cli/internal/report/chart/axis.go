package chart

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Scale is how an axis places and labels its values.
type Scale int

// The scales.
const (
	// Linear has ticks at round numbers, and Whole only at whole ones.
	Linear Scale = iota
	Whole
	// Log spans decades. It begins no lower than the axis's Floor.
	Log
	// Clock counts seconds from a midnight.
	Clock
)

// Axis is one direction of a chart. A value beyond its range is drawn on its edge.
type Axis struct {
	Label string
	Scale Scale
	// Min and Max fix the range if they differ. Otherwise it follows the data.
	Min, Max float64
	Floor    float64
	// FromZero makes a linear range that follows the data reach 0.
	FromZero bool
	// Snug makes a log range begin at the data, and not at a whole decade.
	Snug bool
	// Marks, if set, are the values to put ticks at.
	Marks []float64
	// Zero, on a log scale, is the place at which 0 is drawn and labelled.
	Zero float64

	cut bool // some of the data lie below Min
}

// Tick is a mark on an axis. One without a label is a minor one.
type Tick struct {
	Value float64
	Label string
	power string // raised, after the label
}

// An axis follows the data no further than this, nor closer than its inverse.
const largest = 1e100

// fitted returns the axis with a range that holds the data, and a share of it to spare.
func (a Axis) fitted(least, most, spare float64) Axis {
	if a.Min != a.Max {
		return a
	}
	if least > most {
		least, most = 0, 1
	}
	least, most = min(max(least, -largest), largest), min(max(most, -largest), largest)
	if a.Scale == Log {
		if least == 0 {
			least = a.Zero
		}
		lowest := least
		least = max(least, a.Floor, 1/largest)
		most = max(most, least)
		room := math.Pow(max(most/least, 10), spare)
		a.Min, a.Max = least/room, most*room
		if !a.Snug || lowest < least {
			a.Min = math.Pow10(int(math.Floor(math.Log10(least) + 1e-9)))
			a.Max, a.cut = max(a.Max, 10*a.Min), lowest < a.Min*(1-1e-9)
		}
		return a
	}
	if a.FromZero {
		least, most = min(least, 0), max(most, 0)
	}
	room := spare * (most - least)
	switch {
	case a.Scale == Whole:
		room = max(room, 0.5)
	case most-least <= 1e-9*math.Abs(most)+1/largest:
		room = max(0.01*math.Abs(most), 1e-3)
	}
	if a.Min, a.Max = least-room, most+room; a.FromZero && least == 0 {
		a.Min = -room / 3
	}
	return a
}

// share is how far along the axis a value lies, from 0 to 1.
func (a Axis) share(value float64) float64 {
	if a.Scale == Log && value == 0 {
		value = a.Zero
	}
	if value = min(max(value, a.Min), a.Max); a.Scale == Log {
		return (math.Log(value) - math.Log(a.Min)) / (math.Log(a.Max) - math.Log(a.Min))
	}
	return (value - a.Min) / (a.Max - a.Min)
}

// Ticks returns about most labelled ticks, or fewer.
func (a Axis) Ticks(most int) (ticks []Tick) {
	switch {
	case a.Marks != nil:
		stride, raised := 1+(len(a.Marks)-1)/most, slices.ContainsFunc(a.Marks, func(value float64) bool { return value > 0 && value < 1e-4 })
		for i, value := range a.Marks {
			if ticks = append(ticks, Tick{Value: value}); i%stride == 0 {
				ticks[i] = numberTick(value, raised && value != 0)
			}
		}
		return ticks
	case a.Scale == Log:
		return a.decadeTicks(most)
	}
	step := a.roundStep(most)
	size := max(math.Abs(a.Min), math.Abs(a.Max))
	for i := range most + 1 {
		value := (math.Ceil(a.Min/step-1e-9) + float64(i)) * step
		if value > a.Max+1e-9*step {
			break
		}
		if ticks = append(ticks, numberTick(value, value != 0 && (size < 1e-3 || size >= 1e6))); a.Scale == Clock {
			ticks[i] = Tick{Value: value, Label: ClockText(value)}
		}
	}
	return ticks
}

const secondsPerDay = 86400

// roundStep is 1, 2 or 5 times a power of ten, or a round time.
func (a Axis) roundStep(most int) float64 {
	least := (a.Max - a.Min) / float64(most)
	if a.Scale == Clock {
		for _, step := range []float64{1, 2, 5, 10, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200} {
			if step >= least {
				return step
			}
		}
		return secondsPerDay * math.Ceil(least/secondsPerDay)
	}
	step := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range []float64{2, 2.5, 2} {
		if step < least {
			step *= factor
		}
	}
	if a.Scale == Whole {
		return max(step, 1)
	}
	return step
}

func (a Axis) decadeTicks(most int) (ticks []Tick) {
	first, last := int(math.Floor(math.Log10(a.Min)+1e-9)), int(math.Floor(math.Log10(a.Max)+1e-9))
	stride, raised := 1+(last-first)/most, first < -2 || last > 4
	for power := first; power <= last; power++ {
		for digit := 1; digit == 1 || digit < 10 && last-first < most; digit++ {
			tick := Tick{Value: float64(digit) * math.Pow10(power)}
			if digit == 1 && (power-first)%stride == 0 || (digit == 2 || digit == 5) && a.Max/a.Min < 200 && most >= 6 {
				tick = numberTick(tick.Value, raised)
			}
			if a.cut && power == first && digit == 1 {
				tick.Label = "≤" + tick.Label
			}
			if tick.Value >= a.Min*(1-1e-9) && tick.Value <= a.Max*(1+1e-9) {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}

// numberTick writes a value plainly, or with a raised power of ten.
func numberTick(value float64, raised bool) Tick {
	minus := func(text string) string { return strings.Replace(text, "-", "−", 1) }
	digits, power, _ := strings.Cut(strconv.FormatFloat(value, 'e', 9, 64), "e")
	if !raised {
		rounded, _ := strconv.ParseFloat(digits+"e"+power, 64)
		return Tick{Value: value, Label: minus(strconv.FormatFloat(rounded, 'f', -1, 64))}
	}
	exponent, _ := strconv.Atoi(power)
	label := strings.TrimSuffix(strings.TrimRight(digits, "0"), ".") + "×10"
	if label == "1×10" {
		label = "10"
	}
	return Tick{value, minus(label), minus(strconv.Itoa(exponent))}
}

// ClockText shows seconds only where there are some, and counts the days after the first.
func ClockText(seconds float64) string {
	whole := int64(math.Round(seconds))
	day, inDay := whole/secondsPerDay, whole%secondsPerDay
	text := fmt.Sprintf("%02d:%02d", inDay/3600, inDay/60%60)
	if inDay%60 != 0 {
		text += fmt.Sprintf(":%02d", inDay%60)
	}
	if day > 0 {
		text += fmt.Sprintf(" +%dd", day)
	}
	return text
}
