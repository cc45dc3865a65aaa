package records

import (
	"math"
	"slices"
)

const traceSamples = 200

// Checkpoints returns the query counts at which a trace is exact: the last sample
// at or before one is the point that was recommended then.
func Checkpoints(budget int) []int { return LogSpaced(budget, traceSamples) }

// LogSpaced returns at most count whole numbers from 1 to the budget.
func LogSpaced(budget, count int) []int {
	points := make([]int, count)
	for i := range count - 1 {
		points[i] = int(math.Round(math.Pow(float64(budget), float64(i)/float64(count-1))))
	}
	points[count-1] = budget
	return slices.Compact(points)
}
