package specs

import (
	"cmp"
	"fmt"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment/internal/formats"
)

// ExecPrefix starts the name of a method that is a command.
const ExecPrefix = "exec:"

// MethodSpec is a method with its settings.
type MethodSpec struct {
	// Name is that of a registered method, or [ExecPrefix] and a command.
	Name  string `toml:"name"`
	Label string `toml:"label,omitempty"` // in tables and plots
	algorithms.Settings
	Sweep Sweep `toml:"sweep,omitempty"`
	// Method, if set, is run in place of looking up Name. It need not be registered.
	Method *algorithms.Method `toml:"-"`
	// Dir, if set, is where a command runs, in place of [Spec.Dir].
	Dir string `toml:"-"`
}

// Sweep lists values of settings. The method enters once with each combination.
type Sweep struct {
	Block     []int                 `toml:"block,omitempty"`
	DualBlock []int                 `toml:"dual_block,omitempty"`
	Step      []algorithms.Schedule `toml:"step,omitempty"`
	DualStep  []algorithms.Schedule `toml:"dual_step,omitempty"`
	Radius    []algorithms.Schedule `toml:"radius,omitempty"`
	Prox      []float64             `toml:"prox,omitempty"`
}

// Combinations returns the swept settings alone, or one empty set without a sweep.
func Combinations(s Sweep) ([]algorithms.Settings, error) {
	type settings = algorithms.Settings
	count := 1.0
	for _, length := range []int{len(s.Block), len(s.DualBlock), len(s.Step), len(s.DualStep), len(s.Radius), len(s.Prox)} {
		count *= float64(max(length, 1))
	}
	if count > formats.MostRuns {
		return nil, fmt.Errorf("a sweep has %.0f combinations: the limit is %d", count, formats.MostRuns)
	}
	all := cross([]settings{{}}, s.Block, func(s *settings, v int) { s.Block = v })
	all = cross(all, s.DualBlock, func(s *settings, v int) { s.DualBlock = v })
	all = cross(all, s.Step, func(s *settings, v algorithms.Schedule) { s.Step = v })
	all = cross(all, s.DualStep, func(s *settings, v algorithms.Schedule) { s.DualStep = v })
	all = cross(all, s.Radius, func(s *settings, v algorithms.Schedule) { s.Radius = v })
	return cross(all, s.Prox, func(s *settings, v float64) { s.Prox = v }), nil
}

func cross[V int | float64 | algorithms.Schedule](all []algorithms.Settings, values []V, set func(*algorithms.Settings, V)) (crossed []algorithms.Settings) {
	if len(values) == 0 {
		return all
	}
	for _, settings := range all {
		for _, value := range values {
			set(&settings, value)
			crossed = append(crossed, settings)
		}
	}
	return crossed
}

// With returns the method with the settings that are set in changes replaced, and no longer swept.
func (m MethodSpec) With(changes algorithms.Settings) MethodSpec {
	m.Sweep = Sweep{
		unless(changes.Block, m.Sweep.Block), unless(changes.DualBlock, m.Sweep.DualBlock),
		unless(changes.Step, m.Sweep.Step), unless(changes.DualStep, m.Sweep.DualStep),
		unless(changes.Radius, m.Sweep.Radius), unless(changes.Prox, m.Sweep.Prox),
	}
	changes.DualStep = cmp.Or(changes.DualStep, m.DualStep)
	m.Settings = changes.Or(m.Settings)
	return m
}

func unless[V int | float64 | algorithms.Schedule](fixed V, swept []V) []V {
	var unset V
	if fixed != unset {
		return nil
	}
	return swept
}
