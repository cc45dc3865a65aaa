// Package records is what is recorded of problems and runs, and the statistics of it.
package records

import (
	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/scenarios"
)

// Results are an experiment and those of its runs that are at hand.
type Results struct {
	Manifest
	Runs []Run // by problem, then method, then seed
	// Missing names the runs that are not, with the reason where a file is damaged.
	Missing []string
	// Resumed counts the runs that [Plan.Execute] found stored, and did not make.
	Resumed int
}

// Manifest describes an experiment in full, so that a report needs nothing else.
type Manifest struct {
	Format  int    `json:"format"`
	Version string `json:"version"` // of the program that began it
	Title   string `json:"title,omitempty"`
	// Command has the words after "testbed" that describe the experiment, if a command line began it.
	Command []string `json:"command,omitempty"`
	// Fingerprint ties each stored run to the settings below.
	Fingerprint string    `json:"fingerprint"`
	FirstSeed   uint64    `json:"first_seed"`
	Seeds       int       `json:"seeds"`
	Problems    []Problem `json:"problems"`
}

// Problem is one instance on one day under one set of conditions, with the methods to run on it.
type Problem struct {
	ID string `json:"id"`
	// Group is the same for problems that differ only in their instance or day. Statistics pool them.
	Group string `json:"group"`

	Scenario     string  `json:"scenario"`
	Case         string  `json:"case,omitempty"`
	CaseHash     string  `json:"case_hash,omitempty"`
	Instance     string  `json:"instance,omitempty"` // its file's name, its seed, or the simulator's command
	InstanceHash string  `json:"instance_hash,omitempty"`
	Noise        float64 `json:"noise"`
	Budget       int     `json:"budget"`
	Variables    int     `json:"variables"`
	Constraints  int     `json:"constraints"`

	// Conditions leaves out the noise: [Problem.Under] has all.
	Conditions []Condition `json:"conditions,omitempty"`
	// DaySeed is nil unless one was given.
	DaySeed *uint64 `json:"day_seed,omitempty"`

	// Live is nil for a static problem. Reference is always the static problem's.
	Live           *scenarios.Live      `json:"live,omitempty"`
	Reference      *scenarios.Reference `json:"reference"`
	ReferenceScore *Score               `json:"reference_score,omitempty"`
	Plant          *scenarios.Plant     `json:"plant,omitempty"`
	Landscape      *Landscape           `json:"landscape,omitempty"`
	Warnings       []string             `json:"warnings,omitempty"`
	Entries        []Entry              `json:"methods"`
}

// Entry is a method as it enters an experiment.
type Entry struct {
	Algorithm string              `json:"algorithm"`
	Label     string              `json:"label"`
	GreyBox   bool                `json:"grey_box"`
	Settings  algorithms.Settings `json:"settings"`
	// Told is empty for a black box, and in what the first release stored: use [Entry.Knows].
	Told algorithms.Told `json:"told,omitempty"`
	// These are the method's own: see [algorithms.Method].
	Revision         int `json:"revision,omitempty"`
	DefaultsRevision int `json:"defaults_revision,omitempty"`
	// Checkpoints is [Spec.Checkpoints]. Where it is set, the counts to solve can be late.
	Checkpoints int `json:"checkpoints,omitempty"`
	// Budget is set only in merged results, where methods had different budgets.
	Budget int `json:"budget,omitempty"`
}

// Knows returns what the method is told.
func (e Entry) Knows() algorithms.Told {
	return algorithms.Method{GreyBox: e.GreyBox, Told: e.Told}.Knows()
}

// Tell notes in an entry what its method is told.
func Tell(e *Entry, told algorithms.Told) {
	if e.GreyBox = told != algorithms.ToldBlackBox; e.GreyBox {
		e.Told = told
	}
}

// Display is the label as tables and plots show it.
func (e Entry) Display() string {
	if told := e.Knows(); told != algorithms.ToldBlackBox {
		return e.Label + " (" + string(told) + ")"
	}
	return e.Label
}

// Landscape samples a problem of two variables on a square lattice, row by row
// from the lower corner, with the first variable along a row.
type Landscape struct {
	Lower     [2]float64 `json:"lower"`
	Upper     [2]float64 `json:"upper"`
	Side      int        `json:"side"`
	Objective []float64  `json:"objective"`
	// Constraint is the largest constraint value, which is negative inside the feasible set.
	Constraint []float64 `json:"constraint,omitempty"`
}

// Grid returns nil for a problem that is not on a grid.
func (p *Problem) Grid() *scenarios.Grid {
	if p.Plant == nil {
		return nil
	}
	return p.Plant.Grid
}

// SimulatorScenario is the scenario's name in the results of an outside simulator.
const SimulatorScenario = "blackbox"
