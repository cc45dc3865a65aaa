// Package specs says what to run: an experiment's options, its file, and the cases that it names.
package specs

import (
	"time"

	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/demand"
)

// What a [Spec] means by its zero values.
const (
	DefaultCase     = "141"
	DefaultScenario = "penalized"
	DefaultTimeout  = time.Minute
)

// Spec describes an experiment: every method, with every seed, on every
// combination of case, scenario, profile, condition, instance and day.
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
	Instance      string
	InstanceSeeds []uint64
	// At most one of these sets the target.
	CurtailKW, TargetKW *float64
	// VMinPU and VMaxPU replace a grid scenario's voltage limits.
	VMinPU, VMaxPU *float64
	// Penetrations lists total peaks of der's plants, over the nominal load.
	Penetrations []float64
	// Starts lists where static runs begin: "default", or "feasible".
	Starts []string

	// Noise lists standard deviations of the noise added to each value that a query returns.
	Noise []float64
	// These list values for the fields of [scenarios.Conditions].
	Delays                             []time.Duration
	Dropouts, MeterNoises, ModelErrors []float64
	Meters                             []string
	// Switchings all happen in each run: see [scenarios.Options.Switch]. With "none"
	// among them, each problem is also run without any.
	Switchings []string

	// Profile, if it has a name, makes the problems live. Profiles lists names to
	// put in its place, each of which makes problems of its own.
	Profile  demand.ProfileSource
	Profiles []string
	DaySeeds []uint64      // draw a built-in day; unset, the instance seed does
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
