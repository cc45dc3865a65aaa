package experiment

import (
	"math"
	"slices"
)

const traceSamples = 200

// Checkpoints returns the query counts at which a trace is exact: the last sample
// at or before one is the point that was recommended then.
func Checkpoints(budget int) []int { return logSpaced(budget, traceSamples) }

// logSpaced returns at most count whole numbers from 1 to the budget.
func logSpaced(budget, count int) []int {
	points := make([]int, count)
	for i := range count - 1 {
		points[i] = int(math.Round(math.Pow(float64(budget), float64(i)/float64(count-1))))
	}
	points[count-1] = budget
	return slices.Compact(points)
}

// thinner picks the standing that is in force at each checkpoint.
type thinner struct{ ahead []int }

// passes reports whether a standing that lasts until the given count covers a checkpoint.
func (t *thinner) passes(until int) (passed bool) {
	for len(t.ahead) > 0 && t.ahead[0] < until {
		t.ahead, passed = t.ahead[1:], true
	}
	return passed
}
