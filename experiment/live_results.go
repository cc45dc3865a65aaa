package experiment

import "github.com/zogrid/zogrid/experiment/internal/records"

// The results of live runs.
type (
	// LiveScore is the true, noise-free standing of every point that a live run applied, probes included.
	LiveScore = records.LiveScore
	// Energies are totals over a live run.
	Energies = records.Energies
	// Extremes are the worst voltages and loading of a live run, with their places.
	Extremes = records.Extremes
	// Period sums up consecutive steps of a live run.
	Period = records.Period
	// LiveSummary has medians over live runs.
	LiveSummary = records.LiveSummary
)

// NearlyFeasible is the violation under which a live step counts as within its limits.
const NearlyFeasible = records.NearlyFeasible

// WorstOf returns the worse of each extreme, with its place.
func WorstOf(a, b Extremes) Extremes { return records.WorstOf(a, b) }
