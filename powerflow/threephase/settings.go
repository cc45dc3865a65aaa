package threephase

import (
	"slices"

	"github.com/zogrid/zogrid/grid/circuit"
)

// settings are the taps of all windings and the steps of all capacitors.
type settings struct {
	first []int32 // where each element's begin; shared between copies
	taps  []float64
	steps []bool
}

func settingsOf(c *circuit.Circuit) settings {
	s := settings{first: make([]int32, len(c.Elements))}
	for i := range c.Elements {
		if e := &c.Elements[i]; e.Kind == circuit.Capacitor {
			s.first[i], s.steps = int32(len(s.steps)), append(s.steps, e.Steps...)
		} else {
			s.first[i], s.taps = int32(len(s.taps)), append(s.taps, e.Taps...)
		}
	}
	return s
}

func (s *settings) clone() settings {
	return settings{s.first, slices.Clone(s.taps), slices.Clone(s.steps)}
}

func (s *settings) tapsOf(element int) []float64 { return s.taps[s.first[element]:] }

func (s *settings) stepsOf(c *circuit.Circuit, element int) []bool {
	return s.steps[s.first[element]:][:len(c.Elements[element].Steps)]
}

func (s *settings) inService(element int, coupling *circuit.Coupling) bool {
	return coupling.Step == 0 || s.steps[int(s.first[element])+coupling.Step-1]
}

// multiplier returns what the settings multiply entry (i, j) of a coupling by.
func (s *settings) multiplier(element int, coupling *circuit.Coupling, i, j int) float64 {
	switch {
	case coupling.Coils:
		taps := s.tapsOf(element)
		return 1 / (taps[i] * taps[j])
	case s.inService(element, coupling):
		return 1
	}
	return 0
}
