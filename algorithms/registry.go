package algorithms

import (
	"fmt"

	"github.com/zogrid/zogrid/internal/named"
)

// Method is an optimisation method. Its functions may be called for several
// runs at once, so they keep their state in local variables.
type Method struct {
	Name    string
	Summary string

	// Run queries the oracle and recommends points, until it is done or the
	// oracle returns an error, which it passes on. It may change start.
	Run func(o *Oracle, start Point, s Settings) error

	// Defaults, if set, fills in unset settings before Run. Its queries count.
	Defaults func(o *Oracle, s Settings) (Settings, error)
	// Reads names the settings that matter to the method; 0 means all.
	Reads Fields
	// GreyBox gives the method the problem's [Structure] and its measurements.
	// Reports mark such a method, as it is told more than the others.
	GreyBox bool
	// Told, if set, says what the method is told, in place of GreyBox.
	Told Told
	// HearsFailures lets the run outlive a point that has no values: see [Oracle.HearFailures].
	HearsFailures bool
	// StepsOnLateReadings says that Run takes the stream, so that settings tuned
	// without a delay can be unstable under one. A method that waits is only slowed.
	StepsOnLateReadings bool

	// Revision rises when a correction changes the method's numbers for the same
	// seed and settings, and DefaultsRevision when Defaults chooses differently.
	// Runs that differ in one that they depend on must not be pooled.
	Revision, DefaultsRevision int
}

// Accepted returns the settings without those that the method does not read.
func (m Method) Accepted(s Settings) Settings {
	if m.Reads == 0 {
		return s
	}
	return s.Only(m.Reads)
}

// Check reports why the method cannot run on the problem with these settings.
func (m Method) Check(p Problem, s Settings) error {
	if m.Run == nil {
		return fmt.Errorf("the method %q has no Run function", m.Name)
	}
	if err := p.Validate(); err != nil {
		return err
	}
	if err := p.checkKnowledge(m); err != nil {
		return err
	}
	return s.Validate(p)
}

var registry = named.NewList("method", func(m Method) string { return m.Name },
	zoeg,
	zoceg,
	zobceg,
	zogda,
	szoConex,
	zoogda,
	zocgda,
	zobGDA,
	zobSGDA,
	residual,
	spsa,
	zosqp,
	surrogate,
	regression,
	zotr,
	ofo,
	learnedOFO,
	robustOFO,
	adaptiveOFO,
	zofo,
	nelderMead,
	cmaES,
	none,
	droop,
	primalDual,
	extremumSeeking,
	szoQQ,
	lbSGD,
)

// Register makes a method known by its name, to the command line too.
func Register(m Method) error {
	if m.Run == nil {
		return fmt.Errorf("the method %q has no Run function", m.Name)
	}
	return registry.Add(m)
}

// Methods lists the built-in methods, then the registered ones.
func Methods() []Method { return registry.All() }

// Lookup finds a method by its name, in any letter case.
func Lookup(name string) (Method, error) { return registry.Find(name) }
