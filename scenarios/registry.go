package scenarios

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/internal/named"
)

// Options choose an instance of a scenario.
type Options struct {
	// A scenario on a grid needs a Network, or a three-phase Circuit in its place.
	Network *grid.Network
	Circuit *circuit.Circuit
	// InstanceFile is a CSV file of costs. Without one, they are drawn from InstanceSeed.
	InstanceFile string
	InstanceSeed uint64
	// At most one of these sets the target: the load to shed, or the total to reach.
	CurtailKW, TargetKW *float64
	// VMinPU and VMaxPU replace a grid scenario's voltage limits.
	VMinPU, VMaxPU *float64
	// Penetration sizes the plants of der: their total peak over the nominal load.
	Penetration *float64
	// Conditions are those of the link between the plant and a method.
	Conditions Conditions

	// Profile makes a grid scenario live. The next five fields then apply.
	Profile   demand.ProfileSource
	Interval  time.Duration // between queries; 0 means [DefaultInterval]
	MostSteps int           // ends the run before the profile does
	Price     *float64      // of a unit of violation, in place of the derived one
	DaySeed   *uint64       // draws a built-in day; nil means InstanceSeed
	// Switch opens and closes lines, as in "11:30 open 6-7 close 18-33". Semicolons
	// part several switchings. "auto" draws an exchange of branches from InstanceSeed.
	Switch string

	// SkipReference saves the search for an optimum, where nothing is to be scored.
	SkipReference bool
}

// Kind is a family of problems.
type Kind struct {
	Name    string
	Summary string
	OnGrid  bool // whether Build needs [Options.Network]
	Build   func(ctx context.Context, options Options) (*Scenario, error)
	// OnCircuit says that Build also takes [Options.Circuit].
	OnCircuit bool
}

var registry = named.NewList("scenario", func(kind Kind) string { return kind.Name },
	onGrid("penalized", "curtail a grid's loads, with penalties on total load and voltages", definePenalized),
	onGrid("voltage", "curtail a grid's loads, with every voltage as a constraint", defineVoltage),
	Kind{Name: "convex", Summary: "curtail 100 users under a linear model of total load", Build: buildConvex},
	Kind{Name: "two-user", Summary: "convex with two users, small enough to draw", Build: buildTwoUser},
	onGrid("solar", "curtail solar plants and set their reactive power, against high voltages", defineSolar),
	onOperatedGrid("der", "solar plants on a feeder as it is run: standard limits, ratings and regulators", defineDER),
)

// Register makes a kind of scenario known by its name, to the command line too.
func Register(kind Kind) error {
	if kind.Build == nil {
		return fmt.Errorf("the scenario %q has no Build function", kind.Name)
	}
	return registry.Add(kind)
}

// Kinds lists the built-in scenarios, then the registered ones.
func Kinds() []Kind { return registry.All() }

// Lookup finds a kind of scenario by its name, in any letter case.
func Lookup(name string) (Kind, error) { return registry.Find(name) }

// New builds an instance of the named scenario, with its reference optimum.
func New(ctx context.Context, name string, options Options) (*Scenario, error) {
	kind, err := Lookup(name)
	if err != nil {
		return nil, err
	}
	switch {
	case options.Network != nil && options.Circuit != nil:
		return nil, errors.New("a scenario takes a network or a circuit, not both")
	case kind.OnGrid && options.Circuit != nil && !kind.OnCircuit:
		return nil, fmt.Errorf("the scenario %s needs a balanced network, and %s is a three-phase circuit", kind.Name, options.Circuit.Name)
	case kind.OnGrid && options.Network == nil && options.Circuit == nil:
		return nil, errors.New("the scenario " + kind.Name + " needs a network")
	}
	if options.Penetration != nil && kind.Name != "der" {
		return nil, fmt.Errorf("penetration sizes the plants of the scenario der, and this is %s", kind.Name)
	}
	moves := options.Profile != demand.ProfileSource{}
	if !moves && (options.Interval != 0 || options.Price != nil) {
		return nil, errors.New("interval and price are for live runs: give a profile too")
	}
	if !moves && (options.DaySeed != nil || options.Switch != "") {
		return nil, errors.New("day-seed and switch are for live runs: give a profile too")
	}
	if err := options.Conditions.check(moves); err != nil { // before the slow part
		return nil, err
	}
	scenario, err := kind.Build(ctx, options)
	if err != nil {
		return nil, err
	}
	if moves && scenario.Live == nil {
		return nil, fmt.Errorf("the scenario %s cannot follow a profile: use der, solar, penalized or voltage", kind.Name)
	}
	if !kind.OnGrid && (options.VMinPU != nil || options.VMaxPU != nil) {
		scenario.Warnings = append(scenario.Warnings, kind.Name+" has no voltages, so vmin and vmax do nothing")
	}
	if err := scenario.Validate(); err != nil {
		return nil, fmt.Errorf("scenario %s: %w", kind.Name, err)
	}
	scenario.instanceSeed = options.InstanceSeed
	return scenario.Under(options.Conditions)
}
