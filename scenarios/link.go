package scenarios

import (
	"cmp"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/zogrid/zogrid/algorithms"
)

// link stands between a plant and a method. Each step's measurements pass through
// it: some are never taken, the rest are noisy, may be lost, and arrive late.
// The method's objective and constraints are computed from what arrives.
type link struct {
	linkRules
	plant algorithms.BlackBox
	// The plant's structure, and the method's, which is over the measurements seen.
	whole, structure *algorithms.Structure
	noise, loss      *rand.Rand

	truth []algorithms.Values // room for the plant's answers
	last  []float64           // each meter's last reading that was not lost
	// inFlight is a ring of the answers of the last delaySteps steps, and oldest the next to arrive.
	inFlight  []algorithms.Values
	oldest    int
	streaming bool
}

// stepsAtOnce bounds the room for the plant's answers.
const stepsAtOnce = 32

func (l *link) Evaluate(points [][]float64, values []algorithms.Values) error {
	values = values[:len(points)]
	if l.streaming {
		err := l.apply(points, func(i int, x []float64, truth *algorithms.Values) {
			copyValues(&values[i], &l.inFlight[l.oldest])
			l.send(x, truth)
		})
		return cmp.Or(err, algorithms.PointFailure(values))
	}
	if err := l.apply(points, func(i int, x []float64, truth *algorithms.Values) { copyValues(&values[i], l.send(x, truth)) }); err != nil {
		return err
	}
	if len(points) > 0 && l.delaySteps > 0 { // the last point stays applied until its reading is in
		held := slices.Repeat(points[len(points)-1:], l.delaySteps)
		if err := l.apply(held, func(_ int, x []float64, truth *algorithms.Values) { l.send(x, truth) }); err != nil {
			return err
		}
	}
	return algorithms.PointFailure(values)
}

// apply takes one step for each point, and hands on the true values. Its error is that of a broken plant.
func (l *link) apply(points [][]float64, each func(i int, x []float64, truth *algorithms.Values)) error {
	for first := 0; first < len(points); first += stepsAtOnce {
		group := points[first:min(first+stepsAtOnce, len(points))]
		for len(l.truth) < len(group) {
			l.truth = append(l.truth, newValues(l.whole))
		}
		truth := l.truth[:len(group)]
		for i := range truth {
			truth[i].Failure = nil
		}
		if err := l.plant.Evaluate(group, truth); err != nil && (!errors.Is(err, algorithms.ErrPointFailed) || algorithms.PointFailure(truth) == nil) {
			return err
		}
		for i, x := range group {
			each(first+i, x, &truth[i])
		}
	}
	return nil
}

// send reads the meters at one step, and puts the answer in flight in place of the oldest.
func (l *link) send(x []float64, truth *algorithms.Values) *algorithms.Values {
	answer := &l.inFlight[l.oldest]
	l.oldest = (l.oldest + 1) % len(l.inFlight)
	if answer.Failure = truth.Failure; answer.Failure != nil {
		return answer
	}
	for k, measurement := range l.seen {
		reading := truth.Measurements[measurement]
		if l.meterNoise > 0 {
			reading += l.meterNoise * l.noise.NormFloat64()
		}
		if l.last != nil && l.dropout > 0 && l.loss.Float64() < l.dropout {
			reading = l.last[k]
		}
		answer.Measurements[k] = reading
	}
	l.last = append(l.last[:0], answer.Measurements...)
	answer.Objective = l.structure.Evaluate(x, answer.Measurements, answer.Constraints)
	return answer
}

func copyValues(to, from *algorithms.Values) {
	to.Objective, to.Failure = from.Objective, from.Failure
	copy(to.Constraints, from.Constraints)
	copy(to.Measurements, from.Measurements)
}

func newValues(s *algorithms.Structure) algorithms.Values {
	return algorithms.Values{Constraints: make([]float64, len(s.Limits)), Measurements: make([]float64, s.Measurements)}
}
