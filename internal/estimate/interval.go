package estimate

import (
	"math"
	"slices"
)

// MedianInterval returns the two order statistics that hold the true median with a
// chance of at least 95%, whatever the distribution. With under six values no two
// do, and the interval is infinite. It sorts its argument.
func MedianInterval(values []float64) (low, high float64) {
	const tail = 0.025
	slices.Sort(values)
	low, high = math.Inf(-1), math.Inf(1)
	n := len(values)
	// The median is below values[k] if at most k values are, which is binomial.
	logChance, missed := -float64(n)*math.Ln2, 0.0
	for k := range n {
		if missed += math.Exp(logChance); missed > tail {
			break
		}
		low, high = values[k], values[n-1-k]
		logChance += math.Log(float64(n-k) / float64(k+1))
	}
	return low, high
}
