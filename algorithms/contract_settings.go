package algorithms

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// DefaultDualCap bounds the multipliers when [Settings.DualCap] is not set.
const DefaultDualCap = 100

// Settings tune a method. A zero field leaves the choice to the method.
type Settings struct {
	// Step is the step in x. If it is set and DualStep is not, it serves for y too.
	Step     Schedule `json:"step,omitzero" toml:"step,omitempty"`
	DualStep Schedule `json:"dual_step,omitzero" toml:"dual_step,omitempty"`
	// Balance multiplies each multiplier's step by a factor for its constraint's
	// slope, which the method measures first. Derived steps turn it on.
	Balance bool `json:"balance,omitzero" toml:"balance,omitempty"`
	// Radius is the distance of a probe.
	Radius Schedule `json:"radius,omitzero" toml:"radius,omitempty"`
	// Shrink is the share δ by which random-direction methods shrink the box about its centre.
	Shrink Schedule `json:"shrink,omitzero" toml:"shrink,omitempty"`
	// Block and DualBlock are the numbers of coordinates of x and of y in a step.
	Block     int `json:"block,omitzero" toml:"block,omitempty"`
	DualBlock int `json:"dual_block,omitzero" toml:"dual_block,omitempty"`
	// DualCap bounds the multipliers.
	DualCap float64 `json:"dual_cap,omitzero" toml:"dual_cap,omitempty"`
	// Average recommends the average of the iterates instead of the last one.
	Average bool `json:"average,omitzero" toml:"average,omitempty"`
	// Prox is the weight μ of the proximal-point outer loop, and ProxQueries
	// the length of each of its rounds: a tenth of the budget by default.
	Prox        float64 `json:"prox,omitzero" toml:"prox,omitempty"`
	ProxQueries int     `json:"prox_queries,omitzero" toml:"prox_queries,omitempty"`
	// Params holds the settings of users' own methods.
	Params map[string]float64 `json:"params,omitempty" toml:"params,omitempty"`
}

// Fields is a set of the fields of [Settings].
type Fields uint

// The fields that a method may read.
const (
	FieldSteps Fields = 1 << iota // Step, DualStep and Balance
	FieldRadius
	FieldShrink
	FieldBlocks // Block and DualBlock
	FieldDualCap
	FieldAverage
	FieldProx // Prox and ProxQueries
	FieldParams
)

// fieldNone is for a method that reads no setting, since 0 means all.
const fieldNone Fields = 1 << 31

// Only returns the settings with all other fields unset.
func (s Settings) Only(fields Fields) (kept Settings) {
	if fields&FieldSteps != 0 {
		kept.Step, kept.DualStep, kept.Balance = s.Step, s.DualStep, s.Balance
	}
	if fields&FieldRadius != 0 {
		kept.Radius = s.Radius
	}
	if fields&FieldShrink != 0 {
		kept.Shrink = s.Shrink
	}
	if fields&FieldBlocks != 0 {
		kept.Block, kept.DualBlock = s.Block, s.DualBlock
	}
	if fields&FieldDualCap != 0 {
		kept.DualCap = s.DualCap
	}
	if fields&FieldAverage != 0 {
		kept.Average = s.Average
	}
	if fields&FieldProx != 0 {
		kept.Prox, kept.ProxQueries = s.Prox, s.ProxQueries
	}
	if fields&FieldParams != 0 {
		kept.Params = s.Params
	}
	return kept
}

// Or returns the settings with each unset field taken from defaults. A Step
// that is set keeps the default DualStep out, and Balance comes only with that DualStep.
func (s Settings) Or(defaults Settings) Settings {
	if s.Step.IsZero() {
		s.Balance = s.Balance || defaults.Balance && s.DualStep.IsZero()
		s.Step, s.DualStep = defaults.Step, cmp.Or(s.DualStep, defaults.DualStep)
	}
	s.Radius, s.Shrink = cmp.Or(s.Radius, defaults.Radius), cmp.Or(s.Shrink, defaults.Shrink)
	s.Block, s.DualBlock = cmp.Or(s.Block, defaults.Block), cmp.Or(s.DualBlock, defaults.DualBlock)
	s.DualCap, s.Average = cmp.Or(s.DualCap, defaults.DualCap), s.Average || defaults.Average
	s.Prox, s.ProxQueries = cmp.Or(s.Prox, defaults.Prox), cmp.Or(s.ProxQueries, defaults.ProxQueries)
	if len(defaults.Params) > 0 {
		merged := maps.Clone(defaults.Params)
		maps.Copy(merged, s.Params)
		s.Params = merged
	}
	return s
}

// String lists the fields that are set, as "step=0.01 block=5".
func (s Settings) String() string {
	var words []string
	add := func(name, value string) {
		if value != "" && value != "0" && value != "false" {
			words = append(words, name+"="+value)
		}
	}
	add("block", fmt.Sprint(s.Block))
	add("dual-block", fmt.Sprint(s.DualBlock))
	add("step", s.Step.String())
	add("dual-step", s.DualStep.String())
	add("balance", fmt.Sprint(s.Balance))
	add("radius", s.Radius.String())
	if !s.Shrink.IsZero() {
		words = append(words, "shrink="+s.Shrink.String())
	}
	add("dual-cap", fmt.Sprint(s.DualCap))
	add("average", fmt.Sprint(s.Average))
	add("prox", fmt.Sprint(s.Prox))
	add("prox-queries", fmt.Sprint(s.ProxQueries))
	for _, name := range slices.Sorted(maps.Keys(s.Params)) {
		words = append(words, fmt.Sprintf("%s=%v", name, s.Params[name]))
	}
	return strings.Join(words, " ")
}

// Validate names the first setting that cannot work on the problem.
func (s Settings) Validate(p Problem) error {
	for i, schedule := range []Schedule{s.Step, s.DualStep, s.Radius} {
		if !schedule.IsZero() && (!schedule.wellFormed() || schedule.At(0) == 0) {
			return fmt.Errorf("%s is %s: it must be positive and finite, and must not rise", []string{"step", "dual-step", "radius"}[i], schedule)
		}
	}
	switch {
	case !s.Shrink.IsZero() && (!s.Shrink.wellFormed() || s.Shrink.At(0) >= 1):
		return fmt.Errorf("shrink is %s: it must be at least 0 and below 1, and must not rise", s.Shrink)
	case s.Block < 0 || s.Block > len(p.Lower):
		return fmt.Errorf("block is %d: it must be between 1 and the dimension, %d", s.Block, len(p.Lower))
	case s.DualBlock < 0 || s.DualBlock > p.Constraints:
		return fmt.Errorf("dual-block is %d: it must be between 1 and the number of constraints, %d", s.DualBlock, p.Constraints)
	case !finite(s.DualCap) || s.DualCap < 0:
		return fmt.Errorf("dual-cap is %g: it must be positive and finite", s.DualCap)
	case !finite(s.Prox) || s.Prox < 0:
		return fmt.Errorf("prox is %g: it must be positive and finite", s.Prox)
	case s.ProxQueries < 0:
		return fmt.Errorf("prox-queries is %d: it must be positive", s.ProxQueries)
	case s.ProxQueries > 0 && s.Prox == 0:
		return fmt.Errorf("prox-queries is %d, but prox is not set", s.ProxQueries)
	}
	for _, name := range slices.Sorted(maps.Keys(s.Params)) {
		if !finite(s.Params[name]) {
			return fmt.Errorf("param %s is %g: it must be finite", name, s.Params[name])
		}
	}
	return nil
}
