package demand

import "slices"

// nights is what a series does at night.
type nights int

const (
	noNights nights = iota // it is too short, or too unclear, to tell
	darkNights
	dimNights // as of an office, or of a plant whose meter has faults
	litNights
)

// nights looks at the mean day for one stretch without power. It may be anywhere, as the times may be in UTC.
func (r *reading) nights(times []float64) nights {
	if len(r.rows) < 2 || r.peak == 0 {
		return noNights
	}
	var sums, counts [24]float64
	for i, k := range r.rows {
		h := (int(times[k]/hour)%24 + 24) % 24
		sums[h], counts[h] = sums[h]+r.values[i], counts[h]+1
	}
	span := times[r.rows[len(r.rows)-1]] - times[r.rows[0]]
	// An inverter may write nothing while it sleeps.
	sleeps := span >= 2*wholeDay && span/float64(len(r.rows)) < 2*hour && times[1]-times[0] <= hour
	var day []float64
	for h, count := range counts {
		if count > 0 || sleeps {
			day = append(day, sums[h]/max(count, 1))
		}
	}
	darkBelow := 0.02 * slices.Max(day)
	dark, dusks, dim, bright := 0, 0, 0, 0
	for h, mean := range day {
		if mean < 0.2*slices.Max(day) {
			dim++
		} else if mean > 0.5*slices.Max(day) {
			bright++
		}
		if mean <= darkBelow {
			dark++
		} else if day[(h+1)%len(day)] <= darkBelow {
			dusks++
		}
	}
	switch lit := len(day) - dark; {
	case span >= 8*hour && dusks == 1 && 5*dark >= len(day) && 4*lit >= len(day):
		return darkNights
	case dim >= 10 && bright >= 5:
		return dimNights
	case span >= 20*hour && len(day) >= 4 && 10*dark < len(day):
		return litNights
	}
	return noNights
}
