package records

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/experiment/internal/formats"
	"github.com/zogrid/zogrid/scenarios"
)

// Condition is an option under which a problem was run, at a value other than its default.
type Condition struct {
	Name string `json:"name"` // the flag's, such as "delay"
	Text string `json:"text"` // as the flag takes it, such as "5s"
	// Value is the text as a number in Unit, for the axis of a plot. It is nil for a word.
	Value *float64 `json:"value,omitempty"`
	Unit  string   `json:"unit,omitempty"`
}

func (c Condition) String() string { return c.Name + " " + c.Text }

// noise is the one condition that is stored in a field of its own.
const noise = "noise"

// Under returns all of the problem's conditions, the noise too.
func (p *Problem) Under() []Condition {
	if p.Noise == 0 {
		return p.Conditions
	}
	return append(slices.Clip(p.Conditions), Condition{Name: noise, Text: fmt.Sprint(p.Noise), Value: new(p.Noise)})
}

// Noisy reports whether there is noise on the values or on the meters.
func (p *Problem) Noisy() bool {
	return slices.ContainsFunc(p.Under(), func(c Condition) bool { return strings.HasSuffix(c.Name, noise) })
}

// PutUnder notes a problem's conditions, and adds them to the name of its group.
func PutUnder(p *Problem, conditions []Condition) {
	for _, c := range conditions {
		if p.Group += ", " + c.String(); c.Name == noise {
			p.Noise = *c.Value
		} else {
			p.Conditions = append(slices.Clip(p.Conditions), c)
		}
	}
}

// FormatOf returns the lowest format that describes results on a problem.
func FormatOf(p *Problem) int {
	g := cmp.Or(p.Grid(), &scenarios.Grid{})
	switch {
	case p.Conditions != nil || p.DaySeed != nil || g.Rated != nil || p.Live != nil && p.Live.PeriodOptima != nil:
		return formats.WithConditions
	case p.Live != nil || g.MeterBuses != nil:
		return formats.LiveOrThreePhase
	}
	return formats.Format
}
