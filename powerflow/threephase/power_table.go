package threephase

import "math"

// A powerTable cuts [1/2, 2) into cells by the leading bits of a float.
const (
	cellBits  = 8
	cellShift = 52 - cellBits
	firstCell = 0x3fe << cellBits
)

// powerTable raises a number to two fixed exponents, to rounding and several times faster than
// math.Pow. The loads of real feeders have such laws, and would take most of a solve's time.
type powerTable struct {
	series [5][2]float64 // the binomial coefficients of each exponent, from the first
	cells  [2 << cellBits]struct{ middle, perMiddle, first, second float64 }
}

// newPowerTable returns nil for exponents at which its short series would not do.
func newPowerTable(first, second float64) *powerTable {
	const largest = 2
	if !(max(math.Abs(first), math.Abs(second)) <= largest) {
		return nil
	}
	t := new(powerTable)
	for i, exponent := range [2]float64{first, second} {
		coefficient := 1.0
		for k := range t.series {
			coefficient *= (exponent - float64(k)) / float64(k+1)
			t.series[k][i] = coefficient
		}
	}
	for i := range t.cells {
		cell := &t.cells[i]
		cell.middle = math.Float64frombits(uint64(firstCell+i)<<cellShift | 1<<(cellShift-1))
		cell.perMiddle, cell.first, cell.second = 1/cell.middle, math.Pow(cell.middle, first), math.Pow(cell.middle, second)
	}
	return t
}

func (t *powerTable) at(x float64) (first, second float64, listed bool) {
	i := math.Float64bits(x)>>cellShift - firstCell
	if t == nil || i >= uint64(len(t.cells)) {
		return 0, 0, false
	}
	cell, s := &t.cells[i], &t.series
	r := (x - cell.middle) * cell.perMiddle
	square := r * r
	first = r*s[0][0] + square*(s[1][0]+r*s[2][0]+square*(s[3][0]+r*s[4][0]))
	second = r*s[0][1] + square*(s[1][1]+r*s[2][1]+square*(s[3][1]+r*s[4][1]))
	return cell.first + cell.first*first, cell.second + cell.second*second, true
}
