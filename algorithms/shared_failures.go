package algorithms

import "fmt"

// visited is a point that has been queried.
type visited struct {
	x []float64
	Values
}

// findFooting queries x and, should that fail, random points until one has values.
func (o *Oracle) findFooting(x []float64) (visited, error) {
	const mostTries = 100
	for tries := 1; ; tries++ {
		values, err := o.queryOne(x)
		if err != nil || values.Failure == nil {
			return visited{x, values}, err
		}
		if tries == mostTries || o.Remaining() == 0 && o.failedQueries == o.queries {
			return visited{}, fmt.Errorf("the black box failed at the start and at every other point tried, %d in all: %w", tries, values.Failure)
		}
		x = o.problem.RandomPoint(o.rng)
	}
}
