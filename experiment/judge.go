package experiment

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/scenarios"
)

const (
	replayFrames   = 60
	mostFrameBuses = 2500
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

func (j *judge) replayable() bool {
	return j.Plant != nil && j.Plant.Grid != nil && len(j.Plant.Grid.BusIDs) <= mostFrameBuses
}

// voltages are by meter, and nil for a problem that is not on a grid.
func (j *judge) voltages(values algorithms.Values) []float64 {
	if j.Plant == nil || j.Plant.Grid == nil || len(values.Measurements) == 0 {
		return nil
	}
	return values.Measurements[1:]
}

func (j *judge) score(values algorithms.Values) Score {
	score := Score{Objective: new(values.Objective), Violation: new(values.Violation())}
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
	return score
}

func (j *judge) frame(sample Sample, x []float64, values algorithms.Values) Frame {
	g := j.Plant.Grid
	frame := Frame{sample, g.BusVoltages(j.voltages(values)), make([]float64, len(g.BusIDs)), make([]float64, len(g.BusIDs))}
	for i, bus := range g.LoadBuses {
		curtailed := frame.CurtailedKVAr
		if i < g.ActiveLoads {
			curtailed = frame.CurtailedKW
		}
		curtailed[bus] += x[i] * j.Plant.KWPerUnit
	}
	round := func(values []float64, perUnit float64) {
		for i, value := range values {
			values[i] = math.Round(value*perUnit) / perUnit
		}
	}
	round(frame.VmPU, 1e5)
	round(frame.CurtailedKW, 1e3)
	round(frame.CurtailedKVAr, 1e3)
	return frame
}

// survey records what reports need to know of a problem: the standing of its
// optimum and, for two variables and a known structure, its landscape.
func survey(ctx context.Context, problem *Problem, scenario *scenarios.Scenario) error {
	hasOptimum := scenario.Reference != nil && scenario.Reference.X != nil
	drawable := problem.Variables == 2 && scenario.Problem.Structure != nil
	if !hasOptimum && !drawable {
		return nil
	}
	j, err := newJudge(ctx, scenario)
	if err != nil {
		return err
	}
	defer j.release()
	if hasOptimum {
		values := j.newValues()
		if err := j.evaluate(scenario.Reference.X, &values); err != nil {
			return err
		}
		problem.ReferenceScore = new(j.score(values))
		problem.ReferenceScore.Gap = new(0.0)
	}
	if drawable {
		problem.Landscape = j.landscape()
	}
	return nil
}

// landscape returns nil if the black box fails anywhere in the box.
func (j *judge) landscape() *Landscape {
	const side = 41
	l := &Landscape{Lower: [2]float64(j.Problem.Lower), Upper: [2]float64(j.Problem.Upper), Side: side}
	values := j.newValues()
	for cell := range side * side {
		x := make([]float64, 2)
		for i, index := range [2]int{cell % side, cell / side} {
			x[i] = min(l.Lower[i]+(l.Upper[i]-l.Lower[i])*float64(index)/(side-1), l.Upper[i])
		}
		if j.evaluate(x, &values) != nil {
			return nil
		}
		l.Objective = append(l.Objective, values.Objective)
		if len(values.Constraints) > 0 {
			l.Constraint = append(l.Constraint, slices.Max(values.Constraints))
		}
	}
	return l
}
