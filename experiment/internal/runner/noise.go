package runner

import (
	"math/rand/v2"
	"time"

	"github.com/zogrid/zogrid/algorithms"
)

// meteredBox adds noise to a black box, and times it.
type meteredBox struct {
	algorithms.BlackBox
	noise   float64
	rng     *rand.Rand
	elapsed time.Duration

	progress   func(queries int)
	unreported int
}

// epoch makes reading the clock cheaper: time.Since reads only the monotonic one.
var epoch = time.Now()

func (m *meteredBox) Evaluate(points [][]float64, values []algorithms.Values) error {
	const reportEvery = 256
	began := time.Since(epoch)
	err := m.BlackBox.Evaluate(points, values)
	if m.noise != 0 {
		for i := range values {
			values[i].Objective += m.noise * m.rng.NormFloat64()
			m.disturb(values[i].Constraints)
			m.disturb(values[i].Measurements)
		}
	}
	m.elapsed += time.Since(epoch) - began
	if m.unreported += len(points); m.unreported >= reportEvery {
		m.progress(m.unreported)
		m.unreported = 0
	}
	return err
}

func (m *meteredBox) disturb(values []float64) {
	for i := range values {
		values[i] += m.noise * m.rng.NormFloat64()
	}
}
