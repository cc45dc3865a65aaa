package runner

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment/internal/records"
	"github.com/zogrid/zogrid/scenarios"
)

// judge evaluates points on a black box of its own, so that scoring is not
// counted, has no noise, and cannot disturb what the method sees.
type judge struct {
	*scenarios.Scenario
	box     algorithms.BlackBox
	release func()
	point   [1][]float64
	values  [1]algorithms.Values
}

func newJudge(ctx context.Context, scenario *scenarios.Scenario) (*judge, error) {
	box, release, err := scenario.NewBlackBox(ctx)
	return &judge{Scenario: scenario, box: box, release: release}, err
}

func (j *judge) measurements() int {
	if j.Problem.Structure == nil {
		return 0
	}
	return j.Problem.Structure.Measurements
}

func (j *judge) newValues() algorithms.Values {
	return algorithms.Values{Constraints: make([]float64, j.Problem.Constraints), Measurements: make([]float64, j.measurements())}
}

// evaluateAll keeps a fault in a user's black box from ending a whole experiment.
func (j *judge) evaluateAll(points [][]float64, values []algorithms.Values) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	return j.box.Evaluate(points, values)
}

func (j *judge) evaluate(x []float64, into *algorithms.Values) error {
	j.point[0], j.values[0] = x, *into
	if err := j.evaluateAll(j.point[:], j.values[:]); err != nil {
		return err
	}
	*into = j.values[0]
	return failureOf(into)
}

// broke reports whether a black box failed as a whole, and not at some points of a batch.
func broke(err error, values []algorithms.Values) bool {
	return err != nil && (!errors.Is(err, algorithms.ErrPointFailed) || algorithms.PointFailure(values) == nil)
}

func failureOf(values *algorithms.Values) error {
	if values.Failure == nil && !values.Finite() {
		return errors.New("the black box returned NaN or infinity")
	}
	return values.Failure
}

// voltages are by meter, and nil for a problem that is not on a grid.
func (j *judge) voltages(values algorithms.Values) []float64 {
	if j.Plant == nil || j.Plant.Grid == nil || len(values.Measurements) == 0 {
		return nil
	}
	return j.Plant.Grid.Voltages(values.Measurements)
}

func (j *judge) score(values algorithms.Values) records.Score {
	score := records.Score{Objective: new(values.Objective), Violation: new(values.Violation())}
	if j.Reference != nil && j.Live == nil {
		score.Gap = new(min(j.Reference.Gap(values.Objective), math.MaxFloat64))
	}
	if j.Plant != nil && len(values.Measurements) > 0 {
		score.TotalKW = new(values.Measurements[0] * j.Plant.KWPerUnit)
	}
	for meter, vmPU := range j.voltages(values) {
		g := j.Plant.Grid
		bus := g.MeterBus(meter)
		if (score.LowestVmPU == nil || vmPU < *score.LowestVmPU) && !slices.Contains(g.Isolated, bus) {
			if score.LowestVmPU, score.LowestBusID = new(vmPU), g.BusIDs[bus]; g.BusNames != nil {
				score.LowestBusName = g.BusName(bus)
			}
		}
		if score.HighestVmPU == nil || vmPU > *score.HighestVmPU {
			if score.HighestVmPU, score.HighestBusID = new(vmPU), g.BusIDs[bus]; g.BusNames != nil {
				score.HighestBusName = g.BusName(bus)
			}
		}
	}
	if j.voltages(values) != nil && len(j.Plant.Grid.Rated) > 0 {
		weighted := j.Plant.Grid.WeightedLoadings(values.Measurements)
		worst := floats.MaxIdx(weighted)
		score.WorstLoading, score.WorstLoadingElement = new(weighted[worst]/scenarios.LoadingWeight), j.Plant.Grid.Rated[worst].Name
	}
	return score
}
