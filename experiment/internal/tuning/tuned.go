package tuning

import "github.com/zogrid/zogrid/experiment/internal/records"

// Tuned is the best setting found for one method on one group of problems.
type Tuned struct {
	Group    string  `json:"group"`
	Scenario string  `json:"scenario"`
	Case     string  `json:"case,omitempty"` // as the spec gives it
	Noise    float64 `json:"noise"`
	Budget   int     `json:"budget"`
	records.Entry
	// Trials is 0 for a method with nothing to tune.
	Trials int `json:"trials"`
	// Summary is of the best trial's runs. It flatters, being the best of many.
	Summary records.Summary `json:"summary"`

	Profile    string              `json:"profile,omitempty"`    // empty for a static problem
	Conditions []records.Condition `json:"conditions,omitempty"` // but for the noise
	Search     []Range             `json:"search,omitempty"`
	// Check is nil for a method with nothing to tune.
	Check    *Check   `json:"check,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
}

// Check sets the search's winner against its start, on runs that it has not
// seen. The winner is the best trial, or another finalist if that does better
// there: the same with shorter steps, or after a search of ranges the second best.
type Check struct {
	// Passed is false where the winner was no better on the whole, or far worse on
	// one run. [Tuned] then has the start's settings, which leave the rest to be derived.
	Passed bool `json:"passed"`
	// Reason has the figure that decided against the winner.
	Reason string          `json:"reason,omitempty"`
	Start  records.Summary `json:"start"`
	Winner records.Summary `json:"winner"`
}
