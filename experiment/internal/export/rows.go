package export

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment/internal/records"
	"github.com/zogrid/zogrid/scenarios"
)

// rows is the plant of one run, and writes down each point that it evaluates.
type rows struct {
	algorithms.BlackBox
	witness  scenarios.Witness // nil unless the plant has controls
	scenario *scenarios.Scenario

	out     *bufio.Writer
	heading string
	places  []int
	cells   []float64 // by column; NaN is an empty cell
	step    int
	optima  []scenarios.StepOptimum // those still ahead

	measurements int
	truth        []algorithms.Values // with the measurements, which a black-box method does not ask for
	line         []byte
}

func newRows(out io.Writer, c *columns, run *records.Run, on *scenarios.Scenario) *rows {
	const bufferBytes = 1 << 16
	r := &rows{
		scenario: on, out: bufio.NewWriterSize(out, bufferBytes), heading: textCells(run.Problem, run.Label, fmt.Sprint(run.Seed)),
		places: c.places[on], cells: make([]float64, len(c.names)), measurements: len(measurements(on)),
	}
	if on.Live != nil {
		r.optima = on.Live.Optima
	}
	return r
}

// watch returns a black box that answers as the plant does.
func (r *rows) watch(plant algorithms.BlackBox) algorithms.BlackBox {
	r.BlackBox = plant
	witness, tells := plant.(scenarios.Witness)
	if !tells {
		return r
	}
	if controls(r.scenario) != nil {
		r.witness = witness
		witness.KeepStates()
	}
	return struct {
		algorithms.BlackBox
		scenarios.Witness
	}{r, witness}
}

func (r *rows) Evaluate(points [][]float64, values []algorithms.Values) error {
	for len(r.truth) < len(points) {
		r.truth = append(r.truth, algorithms.Values{Measurements: make([]float64, r.measurements)})
	}
	truth := r.truth[:len(points)]
	for i := range truth {
		truth[i].Constraints, truth[i].Failure = values[i].Constraints, nil
	}
	err := r.BlackBox.Evaluate(points, truth)
	for i := range truth {
		values[i].Objective, values[i].Failure = truth[i].Objective, truth[i].Failure
		copy(values[i].Measurements, truth[i].Measurements)
	}
	if err == nil || errors.Is(err, algorithms.ErrPointFailed) && algorithms.PointFailure(truth) != nil {
		for i, x := range points {
			r.fill(i, x, &truth[i])
			r.write()
			r.step++
		}
	}
	return err
}

// fill sets the cells for one point of the last batch.
func (r *rows) fill(point int, x []float64, truth *algorithms.Values) {
	for i := range r.cells {
		r.cells[i] = math.NaN()
	}
	places := r.places
	put := func(values ...float64) {
		for i, value := range values {
			r.cells[places[i]] = value
		}
		places = places[len(values):]
	}
	seconds, optimum := r.moment()
	objective, violation := math.NaN(), math.NaN()
	if put(x...); truth.Failure == nil && truth.Finite() {
		objective, violation = truth.Objective, truth.Violation()
		if put(truth.Measurements...); r.witness != nil {
			for _, position := range r.witness.States()[point].Positions {
				put(float64(position))
			}
		}
		places = r.places[len(r.places)-len(truth.Constraints):]
		put(truth.Constraints...)
	}
	copy(r.cells[len(runColumns):], []float64{float64(r.step), seconds, objective, violation, optimum})
}

// moment returns NaN for what the present step lacks.
func (r *rows) moment() (seconds, optimum float64) {
	seconds, optimum = math.NaN(), math.NaN()
	live := r.scenario.Live
	if live == nil {
		if r.scenario.Reference != nil {
			optimum = r.scenario.Reference.Objective
		}
		return seconds, optimum
	}
	for len(r.optima) > 0 && r.optima[0].Step <= r.step {
		optimum, r.optima = r.optima[0].Objective, r.optima[1:]
	}
	return math.Round(1e9*(live.StartSeconds+float64(r.step)*live.IntervalSeconds)) / 1e9, optimum
}

func (r *rows) write() {
	r.line = append(r.line[:0], r.heading...)
	for _, value := range r.cells[len(runColumns):] {
		switch r.line = append(r.line, ','); {
		case value == math.Trunc(value) && math.Abs(value) < 1e15:
			r.line = strconv.AppendInt(r.line, int64(value), 10)
		case !math.IsNaN(value):
			r.line = strconv.AppendFloat(r.line, value, 'g', -1, 64)
		}
	}
	r.line = append(r.line, '\n')
	_, _ = r.out.Write(r.line) // a full disk is not the method's fault: Flush reports it
}
