package algorithms

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// screen tells which measurements a step cannot take to a limit or a penalty, since |H·d| ≤ ‖H‖·‖d‖.
type screen struct {
	slopes    [][]float64 // those that the lengths belong to
	lengths   []float64
	low, high []float64 // between these a measurement is free
}

// predict writes w + H·step.
func (p *planner) predict(predicted, w, step []float64) {
	if p.screen == nil {
		for k, row := range p.slopes {
			predicted[k] = w[k] + floats.Dot(row, step)
		}
		return
	}
	s, length := p.screen, math.Sqrt(floats.Dot(step, step))
	s.follow(p.slopes, p.structure)
	for k, row := range p.slopes {
		predicted[k] = w[k]
		if most := s.lengths[k]*length + p.margin(k); w[k]+most > s.high[k] || w[k]-most < s.low[k] {
			predicted[k] += floats.Dot(row, step)
		}
	}
}

// follow measures the rows whenever they have been replaced. Learned penalties may move at any time, and only ever narrow the band.
func (s *screen) follow(slopes [][]float64, structure *Structure) {
	if len(s.slopes) == 0 || &s.slopes[0] != &slopes[0] {
		m := len(slopes)
		*s = screen{slopes, make([]float64, m), make([]float64, m), make([]float64, m)}
		for k, row := range slopes {
			s.lengths[k], s.low[k], s.high[k] = math.Sqrt(floats.Dot(row, row)), math.Inf(-1), math.Inf(1)
		}
		for _, limit := range structure.Limits {
			if k := limit.Measurement; limit.AtLeast {
				s.low[k] = max(s.low[k], limit.Bound)
			} else {
				s.high[k] = min(s.high[k], limit.Bound)
			}
		}
	}
	for _, penalty := range structure.Penalties {
		k := penalty.Measurement
		s.low[k], s.high[k] = max(s.low[k], penalty.Low), min(s.high[k], penalty.High)
	}
}
