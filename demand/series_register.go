package demand

import (
	"math"
	"slices"
)

// These match a name as by [wordsOf].
var (
	saysRunningTotal = anyWord(`register|reading|cumul\S*|accumulated|counter|lifetime|so far|to date|index|z[aä]e?hlerstand|meterstand|[12] 8 0|today|daily|total (yield|energy)|e total`)
	saysEnergyUnit   = anyWord(`[kmg]?wh|k?whr|energy|energie|[km]?j`)
)

// movement is how a column's values change from each to the next.
type movement struct {
	rises []float64 // sorted
	falls []int     // the index of each lower value
}

func movementOf(values []float64) (m movement) {
	for i := 1; i < len(values); i++ {
		if step := values[i] - values[i-1]; step > 0 {
			m.rises = append(m.rises, step)
		} else if step < 0 {
			m.falls = append(m.falls, i)
		}
	}
	slices.Sort(m.rises)
	return m
}

// differenceRegister turns a meter's running total into its rise per hour, which stands at the start of each interval.
func (c *columns) differenceRegister(r *reading, times []float64) error {
	m := movementOf(r.values)
	if !c.isRegister(r, m, times) {
		return nil
	}
	rates := make([]float64, len(r.values))
	for i := 1; i < len(r.values); i++ {
		rise := r.values[i] - r.values[i-1]
		if rise < 0 {
			var isKnown bool
			if rise, isKnown = m.riseOverRestart(r.values, i); !isKnown {
				return c.errorAt(r, i, "the column is a meter's running total, and falls from %.10g to %.10g: leave the cell empty if it is a fault, or cut the file where the meter was changed", r.values[i-1], r.values[i])
			}
		}
		rates[i-1] = rise * hour / (times[r.rows[i]] - times[r.rows[i-1]])
		rates[i] = rates[i-1]
	}
	r.values, r.isRegister = rates, true
	r.warnings = append(r.warnings, "is a meter's running total, so its rise per hour is taken; if it is a power, name its unit, as in (kW)")
	return nil
}

// isRegister tells a running total from a power that happens to rise. A doubt becomes a warning.
func (c *columns) isRegister(r *reading, m movement, times []float64) bool {
	words := wordsOf(c.Names[r.position])
	isEnergy, isNamed := saysEnergyUnit().MatchString(words), saysRunningTotal().MatchString(words)
	hasOtherUnit := !isEnergy && c.unit(r.position, valueUnits) != 0 || r.hasPercents
	peak := slices.Max(r.values)
	if len(m.rises) < 2 || len(m.rises) < 3*len(m.falls) || hasOtherUnit || !isEnergy && !isNamed && peak <= largestShare[ofLoad] {
		return false
	}
	restartsDaily, restarts := true, true
	for _, i := range m.falls {
		_, isKnown := m.riseOverRestart(r.values, i)
		sinceFirst := times[r.rows[i]] - times[r.rows[m.falls[0]]]
		restarts = restarts && isKnown
		restartsDaily = restartsDaily && (math.Floor(times[r.rows[i]]/wholeDay) > math.Floor((times[r.rows[i-1]]-1)/wholeDay) || sinceFirst > 0 && math.Mod(sinceFirst, wholeDay) == 0)
	}
	usualRise := m.rises[len(m.rises)/2]
	isLong := times[r.rows[len(r.rows)-1]]-times[r.rows[0]] >= 23*hour && len(m.rises) >= 8
	// A register has mostly been counting for long before the file begins.
	isHigh := r.values[0] > 50*usualRise && (isEnergy && len(m.rises) >= 3 || len(m.rises) >= 4 && r.values[0] > 500*usualRise && m.rises[0] < 0.9*m.rises[len(m.rises)-1])
	// No load that wanders falls as rarely.
	isSteady := isEnergy && len(m.rises) >= 6*len(m.falls) && r.values[0] > 500*usualRise || len(m.rises) >= 50*len(m.falls) && isLong && isHigh
	switch {
	case restarts && (isNamed || isHigh || isLong && restartsDaily && (isEnergy || len(m.falls) == 0 && m.rises[0] < 0.9*m.rises[len(m.rises)-1])), isSteady:
		return true
	case restarts && len(m.rises) >= 4 && (isEnergy || isLong):
		r.warnings = append(r.warnings, "only rises, and is taken as it stands: if it is a meter's running total, call it cumulative")
	}
	return false
}

// riseOverRestart returns what was counted where a register rolls over after its last digit, or is set back to 0.
func (m movement) riseOverRestart(values []float64, i int) (rise float64, isKnown bool) {
	before, after := values[i-1], values[i]
	if after < 0 || after > before/2 || i+1 < len(values) && values[i+1] >= before && before > 5*m.rises[len(m.rises)/2] {
		return 0, false // a slip, or a fault after which the count goes on
	}
	largest := 2 * m.rises[len(m.rises)-1]
	if wrapped := math.Pow(10, math.Ceil(math.Log10(before))) - before + after; wrapped <= largest && before > 50*largest {
		return wrapped, true
	}
	return after, after <= largest
}
