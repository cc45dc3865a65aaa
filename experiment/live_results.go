package experiment

import "github.com/zogrid/zogrid/experiment/internal/records"

// The results of live runs.
type (
	// LiveScore is the true, noise-free standing of every point that a live run applied, probes included.
	LiveScore = records.LiveScore
	// Period sums up consecutive steps of a live run.
	Period = records.Period
	// LiveSummary has medians over live runs.
	LiveSummary = records.LiveSummary
)

// NearlyFeasible is the violation under which a live step counts as within its limits.
const NearlyFeasible = records.NearlyFeasible
