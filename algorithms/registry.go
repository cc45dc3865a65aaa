package algorithms

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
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

var (
	registryLock sync.RWMutex
	registry     = []Method{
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
		nelderMead,
		cmaES,
		none,
		droop,
	}
	methodName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9._+-]*$`)
)

// Register makes a method known by its name, to the command line too.
func Register(m Method) error {
	registryLock.Lock()
	defer registryLock.Unlock()
	switch {
	case !methodName.MatchString(m.Name):
		return fmt.Errorf("the method name %q must be made of letters, digits and . _ + -", m.Name)
	case m.Run == nil:
		return fmt.Errorf("the method %q has no Run function", m.Name)
	case slices.ContainsFunc(registry, func(known Method) bool { return strings.EqualFold(known.Name, m.Name) }):
		return fmt.Errorf("the method %q is already registered", m.Name)
	}
	registry = append(registry, m)
	return nil
}

// Methods lists the built-in methods, then the registered ones.
func Methods() []Method {
	registryLock.RLock()
	defer registryLock.RUnlock()
	return slices.Clone(registry)
}

// Lookup finds a method by its name, in any letter case.
func Lookup(name string) (Method, error) {
	var names []string
	for _, m := range Methods() {
		if strings.EqualFold(m.Name, name) {
			return m, nil
		}
		names = append(names, m.Name)
	}
	return Method{}, fmt.Errorf("unknown method %q: use one of %s", name, strings.Join(names, ", "))
}
