package experiment

import (
	"github.com/zogrid/zogrid/experiment/internal/formats"
	"github.com/zogrid/zogrid/experiment/internal/merge"
	"github.com/zogrid/zogrid/experiment/internal/records"
	"github.com/zogrid/zogrid/experiment/internal/store"
)

// An experiment and its problems.
type (
	// Results are an experiment and those of its runs that are at hand.
	Results = records.Results
	// Manifest describes an experiment in full, so that a report needs nothing else.
	Manifest = records.Manifest
	// Problem is one instance at one noise level, with the methods to run on it.
	Problem = records.Problem
	// Condition is an option under which a problem was run, such as a delay.
	Condition = records.Condition
	// Entry is a method as it enters an experiment.
	Entry = records.Entry
	// Landscape samples a problem of two variables on a square lattice, row by row from the lower corner, with the first variable along a row.
	Landscape = records.Landscape
)

// One run.
type (
	// Run is the record of one method on one problem from one seed.
	Run = records.Run
	// Score is the true, noise-free standing of a point.
	Score = records.Score
	// Timings split a run's time.
	Timings = records.Timings
	// Sample is a recommended point's standing after some queries.
	Sample = records.Sample
	// Frame is the grid's state at a sample, by bus and rounded for display.
	Frame = records.Frame
	// Level is a degree of accuracy: a gap, and at once a bound on each constraint's violation.
	Level = records.Level
	// Reached is when a run came to a level.
	Reached = records.Reached
)

// Statistics over runs.
type (
	// Group is the runs on problems that differ only in their instance.
	Group = records.Group
	// Series is one method's runs in a group.
	Series = records.Series
	// Summary is the statistics of a series.
	Summary = records.Summary
	// Difference sets two methods against each other on the same problems and seeds.
	Difference = records.Difference
	// Estimate is a median with its 95% interval.
	Estimate = records.Estimate
)

// Levels returns the levels that static runs record, from the loosest to "solved".
func Levels() []Level { return records.Levels() }

// Checkpoints returns the query counts at which a trace is exact: the last sample
// at or before one is the point that was recommended then.
func Checkpoints(budget int) []int { return records.Checkpoints(budget) }

// A file carries the lowest format that describes it.
const (
	// Format is that of printed JSON, and of most experiment files and stored results.
	Format = formats.Format
	// NewestFormat is the highest that this release reads and writes.
	NewestFormat = formats.NewestFormat
)

// Stored is an experiment that was found in Dir, which is Root or lies below it.
type Stored = store.Stored

// Load reads a folder of results. It runs nothing and changes nothing.
func Load(dir string) (*Results, error) { return store.Load(dir) }

// LoadAll reads every experiment in or below some folders, but for hidden ones.
// Each folder must have at least one.
func LoadAll(roots ...string) ([]Stored, error) { return store.LoadAll(roots...) }

// Merge joins experiments for a report. Methods that ran on the same problem come
// into one group, and a method's seeds are pooled. The notes say how the problems
// differ that were kept apart.
func Merge(all []Stored) (merged *Results, notes []string) { return merge.Merge(all) }
