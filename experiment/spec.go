// Package experiment runs many methods on many problems under the same
// conditions, scores them, and stores the results.
//
// A [Spec] says what to run, [Prepare] turns it into a [Plan], and
// [Plan.Execute] returns [Results], which [Load] can also read from a folder.
package experiment

import (
	"cmp"
	"fmt"
	"time"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/demand"
)

// A file carries the lowest format that describes it. Fields may be added within
// a format, where a reader that skips them still reads the rest rightly.
const (
	// Format is that of printed JSON, experiment files and most stored results.
	Format = 1
	// NewestFormat is that of stored results with a live or a three-phase problem.
	NewestFormat = 2
)

// What a [Spec] means by its zero values.
const (
	DefaultCase     = "141"
	DefaultScenario = "penalized"
	DefaultTimeout  = time.Minute
)

// ExecPrefix starts the name of a method that is a command.
const ExecPrefix = "exec:"

// Spec describes an experiment: every method, with every seed, on every
// combination of case, scenario, profile, noise level and instance.
type Spec struct {
	Title     string
	Cases     []string // built-in names or files
	Scenarios []string
	// CaseOptions complete the cases that are files.
	CaseOptions cases.Options
	// BlackBox is the command of an outside simulator, in place of cases and scenarios.
	// It runs in BlackBoxDir, if that is set.
	BlackBox, BlackBoxDir string
	// SharedBlackBox has one process of it serve all queries and scoring, one run at a time.
	SharedBlackBox bool

	// Instance is a file of costs. Without one they are drawn, by default from seed 1.
	// An instance seed also draws the weather of a built-in day.
	Instance      string
	InstanceSeeds []uint64
	// At most one of these sets the target.
	CurtailKW, TargetKW *float64
	// VMinPU and VMaxPU replace a grid scenario's voltage limits.
	VMinPU, VMaxPU *float64
	// Noise lists standard deviations of the noise added to each value that a query returns.
	Noise []float64

	// Profile, if it has a name, makes the problems live. Profiles lists names to
	// put in its place, each of which makes problems of its own.
	Profile  demand.ProfileSource
	Profiles []string
	Interval time.Duration // between queries; 0 means a second
	Price    *float64      // of a unit of violation, in place of the derived one

	Methods []MethodSpec
	Budget  int    // queries per run; 0 leaves it to the scenario
	Runs    int    // seeds per method and problem; 0 means 1
	Seed    uint64 // the first of them
	// Checkpoints, if set, limits the scoring of a static run to its start and to the
	// points recommended at that many query counts, the last being its end.
	Checkpoints int

	// Dir is where relative paths start and commands run; "" is the working directory.
	Dir string
	// Timeout bounds the wait for each answer of a command: for a simulator, per point.
	Timeout time.Duration
}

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

// mostRuns refuses a mistyped experiment before it exhausts memory.
const mostRuns = 1_000_000

// combinations returns the swept settings alone, or one empty set without a sweep.
func (s Sweep) combinations() ([]algorithms.Settings, error) {
	type settings = algorithms.Settings
	count := 1.0
	for _, length := range []int{len(s.Block), len(s.DualBlock), len(s.Step), len(s.DualStep), len(s.Radius), len(s.Prox)} {
		count *= float64(max(length, 1))
	}
	if count > mostRuns {
		return nil, fmt.Errorf("a sweep has %.0f combinations: the limit is %d", count, mostRuns)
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
