package tuning

import "github.com/zogrid/zogrid/algorithms"

// knob multiplies some of the settings.
type knob func(s *algorithms.Settings, factor float64)

func turnStep(s *algorithms.Settings, factor float64) { s.Step = s.Step.Times(factor) }

func turnDualStep(s *algorithms.Settings, factor float64) { s.DualStep = s.DualStep.Times(factor) }

func turnRadius(s *algorithms.Settings, factor float64) { s.Radius = s.Radius.Times(factor) }

func turnBothSteps(s *algorithms.Settings, factor float64) {
	turnStep(s, factor)
	turnDualStep(s, factor)
}

func turnShrink(s *algorithms.Settings, factor float64) {
	if shrink := s.Shrink.Times(factor); shrink.At(0) < 1 {
		s.Shrink = shrink
	}
}

// knobsOf leaves the radius alone where values are exact and still: any small one serves.
func knobsOf(s algorithms.Settings, unsteady bool) (knobs []knob) {
	if unsteady && !s.Radius.IsZero() {
		knobs = append(knobs, turnRadius)
	}
	if !s.Step.IsZero() {
		knobs = append(knobs, turnBothSteps, turnStep, turnDualStep)
	}
	if unsteady && !s.Shrink.IsZero() {
		knobs = append(knobs, turnShrink)
	}
	return knobs
}
