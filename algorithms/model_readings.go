package algorithms

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms/internal/regress"
)

// reading is an estimate of the outputs at x. Each is as good as a mean of so many queries.
type reading struct{ x, outputs, counts []float64 }

// repeat queries x so many times, and returns the values that did not fail. It gives
// up on a point that fails at first, and again.
func (r *rounds) repeat(x []float64, count int) (good []Values, err error) {
	const patience = 3
	for asked := 0; asked < count || len(good) == 0 && asked < patience && r.Remaining() > 0; {
		size := 1
		if len(good) > 0 {
			size = count - asked
		} else if asked == patience {
			break
		}
		values, err := r.Query(slices.Repeat([][]float64{x}, size)...)
		if err != nil {
			return nil, err
		}
		good, asked = append(good, slices.DeleteFunc(values, func(v Values) bool { return v.Failure != nil })...), asked+size
	}
	return good, nil
}

func (r *rounds) average(x []float64, values []Values) reading {
	sum := slices.Clone(r.model.outputs(values[0]))
	for _, v := range values[1:] {
		floats.Add(sum, r.model.outputs(v))
	}
	floats.Scale(1/float64(len(values)), sum)
	return reading{x, sum, slices.Repeat([]float64{float64(len(values))}, len(sum))}
}

// carry moves a reading to x along the model.
func (r *rounds) carry(from reading, x []float64) reading {
	outputs := r.model.shift(from.x, x)
	floats.Add(outputs, from.outputs)
	return reading{x, outputs, from.counts}
}

// pool adds an older reading to a new one, as far as noise explains their difference.
func (r *rounds) pool(older, newer reading) reading {
	if r.noise == 0 {
		return newer
	}
	for k, expected := range r.carry(older, newer.x).outputs {
		surprise := (expected - newer.outputs[k]) / r.noise
		count := 1 / (1/older.counts[k] + max(surprise*surprise-3*(1/older.counts[k]+1/newer.counts[k]), 0))
		newer.counts[k] += count
		newer.outputs[k] += count / newer.counts[k] * (expected - newer.outputs[k])
	}
	return newer
}

// scatter is the deviation of repeated values about the centre, or 0 if it is only rounding.
func (r *rounds) scatter(values []Values) float64 {
	var squares float64
	for _, v := range values {
		squares += math.Pow(floats.Distance(r.model.outputs(v), r.centre.outputs, 2), 2)
	}
	deviation := math.Sqrt(squares / (float64(len(r.centre.outputs)) * (r.centre.counts[0] - 1)))
	if deviation > 1e-10*floats.Norm(r.centre.outputs, math.Inf(1)) && finite(deviation) {
		return deviation
	}
	return 0
}

// probe returns the change in the outputs at each probe that does not fail. The
// probes went too far if the failed ones were mostly the longer, or were most.
func (r *rounds) probe(count int) (samples []regress.Sample, tooFar bool, err error) {
	const batch = 16
	var lengths, failedLengths float64
	for steps := range slices.Chunk(r.drawProbes(r.centre.x, r.radius, r.doubts, count), batch) {
		points := make([][]float64, len(steps))
		for k, step := range steps {
			points[k] = r.stepped(r.centre.x, step)
		}
		values, err := r.Query(points...)
		if err != nil {
			return nil, false, err
		}
		for k, v := range values {
			length := floats.Distance(points[k], r.centre.x, 1)
			if lengths += length; v.Failure != nil {
				failedLengths += length
				continue
			}
			outputs := r.model.outputs(v)
			floats.Sub(outputs, r.centre.outputs)
			samples = append(samples, regress.Sample{Terms: steps[k], Outputs: outputs})
		}
	}
	failedShare := 1 - float64(len(samples))/float64(count)
	return samples, failedShare > 0.5 || failedLengths > (failedShare+0.1)*lengths, nil
}
