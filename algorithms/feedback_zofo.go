package algorithms

import (
	"cmp"
	"math"
	"slices"

	"github.com/zogrid/zogrid/algorithms/internal/regress"
)

// zofo is the [controller] for a black box. A constraint is a reading like any
// other, so it learns their slopes as [adaptiveOFO] does, and the objective as a [costModel].
var zofo = Method{
	Name:          "zofo",
	Summary:       "feedback for a black box: learns the costs and the constraints' slopes as it steers",
	Reads:         fieldNone,
	HearsFailures: true,
	Run: func(o *Oracle, start Point, _ Settings) error {
		n := len(start.X)
		if err := checkModelSize(2*n, o.Constraints()); err != nil {
			return err
		}
		opening, err := o.open(start.X)
		if err != nil {
			return err
		}
		structure, read := metersBehind(opening)
		model := regress.NewOnline(n, structure.Measurements)
		c := newController(o, structure, model.Slopes, opening[len(opening)-1], read)
		c.cost = newCostModel(o, structure, opening, read)
		c.learn(model, true)
		c.lookAhead()
		return c.run()
	},
}

// openingShare is how far the opening moves a variable, as a share of its range.
const openingShare = 0.05

// open holds x, which shows the noise, moves all variables a little two ways, and
// returns to x. It leaves out the points that fail.
func (o *Oracle) open(x []float64) ([]visited, error) {
	first, err := o.findFooting(x)
	if err != nil {
		return nil, err
	}
	points := [][]float64{first.x, first.x, slices.Clone(first.x), slices.Clone(first.x), first.x}
	for _, point := range points[2:4] {
		for i := range point {
			point[i] += openingShare * o.width(i) * (2*o.rng.Float64() - 1)
		}
		o.Project(point)
	}
	values, err := o.Query(points...)
	opening := []visited{first}
	for k, v := range values {
		if v.Failure == nil {
			opening = append(opening, visited{points[k], v})
		}
	}
	return opening, err
}

// metersBehind returns the constraints as limits on measurements, and how to read those.
// Two constraints that mirror each other throughout the opening are the two limits of one
// meter. Counting it once halves the work, and keeps the meters' noises independent.
func metersBehind(opening []visited) (*Structure, func(Values) []float64) {
	first, n := opening[0].Constraints, len(opening[0].x)
	s := &Structure{Quadratic: make([]float64, n), Linear: make([]float64, n), Limits: make([]Limit, len(first))}
	var sources []int
	for j, twin := range mirrorImages(opening) {
		if twin < j {
			s.Limits[j] = Limit{Measurement: s.Limits[twin].Measurement, Bound: first[j] + first[twin], AtLeast: true}
		} else {
			s.Limits[j], sources = Limit{Measurement: len(sources)}, append(sources, j)
		}
	}
	s.Measurements = max(len(sources), 1) // with no constraints, one meter reads 0
	return s, func(v Values) []float64 {
		measured := make([]float64, s.Measurements)
		for k, j := range sources {
			measured[k] = v.Constraints[j]
		}
		return measured
	}
}

// mirrorImages returns for each constraint the one that moved exactly against it, or else itself.
func mirrorImages(opening []visited) []int {
	first := opening[0].Constraints
	swings := make([]float64, len(first))
	for j := range swings {
		for _, v := range opening {
			swings[j] += math.Abs(v.Constraints[j] - first[j])
		}
	}
	mirror := func(j, k int) bool {
		var mismatch float64
		for _, v := range opening {
			mismatch += math.Abs(v.Constraints[j] - first[j] + v.Constraints[k] - first[k])
		}
		return mismatch < 1e-7*swings[j]
	}
	// In the order of how far they moved, a constraint's mirror image is close by.
	order := indices(len(first))
	slices.SortStableFunc(order, func(j, k int) int { return cmp.Compare(swings[j], swings[k]) })
	twins := indices(len(first))
	for place, j := range order {
		for _, k := range order[place+1:] {
			if twins[j] != j || swings[k] >= swings[j]*(1+1e-7) {
				break
			}
			if twins[k] == k && mirror(j, k) {
				twins[j], twins[k] = k, j
			}
		}
	}
	return twins
}
