package experiment

import (
	"fmt"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/internal/slug"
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
	// Fingerprint ties each stored run to the settings below.
	Fingerprint string    `json:"fingerprint"`
	FirstSeed   uint64    `json:"first_seed"`
	Seeds       int       `json:"seeds"`
	Problems    []Problem `json:"problems"`
}

// Problem is one instance at one noise level, with the methods to run on it.
type Problem struct {
	ID string `json:"id"`
	// Group is the same for problems that differ only in their instance. Statistics pool them.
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

func (e *Entry) tell(told algorithms.Told) {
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

// Run is the record of one method on one problem from one seed.
type Run struct {
	Format      int    `json:"format"`
	Version     string `json:"version"`
	Fingerprint string `json:"fingerprint"`
	Problem     string `json:"problem"`
	CaseHash    string `json:"case_hash,omitempty"`
	// Entry has the settings as used, with those that the method derived.
	Entry
	Seed uint64 `json:"seed"`

	Queries int             `json:"queries"`
	Stop    algorithms.Stop `json:"stop"`
	Error   string          `json:"error,omitempty"`
	// FailedQueries of the Queries had no values, and the method went on.
	FailedQueries int `json:"failed_queries,omitempty"`
	// X and Y are the last recommended point that could be scored.
	X []float64 `json:"x"`
	Y []float64 `json:"y,omitempty"`
	Score
	Start Score `json:"start"`
	// SolvedAt is the first query count at which the run was solved, and
	// StaysSolvedAt the count from which it remained so. Nil means never.
	SolvedAt      *int `json:"solved_at"`
	StaysSolvedAt *int `json:"stays_solved_at"`
	// Reached has the same counts for each of [Levels]. Read it through
	// [Problem.Reached], which also serves runs that were stored without it.
	Reached []Reached `json:"reached,omitempty"`
	// Live is nil on a static problem. A live run has no gap, solved counts or trace;
	// its Score and VmPU are of its last step, and Start is of x = 0 at its first.
	Live *LiveScore `json:"live,omitempty"`

	KKTResidual *float64 `json:"kkt_residual,omitempty"`
	Warnings    []string `json:"warnings,omitempty"`
	Timings     Timings  `json:"timings"`

	VmPU  []float64 `json:"vm_pu,omitempty"` // by meter, at X
	Trace []Sample  `json:"trace,omitempty"`
	// Only an experiment's first seed has these.
	Frames []Frame      `json:"frames,omitempty"`
	Path   [][2]float64 `json:"path,omitempty"` // the first iterates of a problem of two variables
}

// Failed reports whether the run ended on an error.
func (r *Run) Failed() bool {
	return r.Stop == algorithms.StopFailed || r.Stop == algorithms.StopDiverged
}

// Score is the true, noise-free standing of a point. What is nil is unknown.
type Score struct {
	Objective    *float64 `json:"objective"`
	Gap          *float64 `json:"gap"`
	Violation    *float64 `json:"violation"` // in the constraints' own units
	TotalKW      *float64 `json:"total_kw,omitempty"`
	LowestVmPU   *float64 `json:"lowest_vm_pu,omitempty"`
	LowestBusID  int      `json:"lowest_bus,omitempty"`
	HighestVmPU  *float64 `json:"highest_vm_pu,omitempty"`
	HighestBusID int      `json:"highest_bus,omitempty"`
	// The names are empty where buses go by their IDs.
	LowestBusName  string `json:"lowest_bus_name,omitempty"`
	HighestBusName string `json:"highest_bus_name,omitempty"`
}

// Timings split a run's time. They are all that differs between two runs of one seed.
type Timings struct {
	SolverSeconds   float64 `json:"solver_seconds"`
	BlackBoxSeconds float64 `json:"black_box_seconds"`
	ScoringSeconds  float64 `json:"scoring_seconds"`
}

// Sample is a recommended point's standing after some queries.
type Sample struct {
	Queries   int     `json:"queries"`
	Objective float64 `json:"objective"`
	Violation float64 `json:"violation"`
	// DualityGap is f(x,y*) - f(x*,y), where the saddle point is known exactly.
	DualityGap float64 `json:"duality_gap,omitzero"`
}

// Frame is the grid's state at a sample, by bus and rounded for display. On a live
// problem it is of the point applied at step Queries, counted from 0.
type Frame struct {
	Sample
	VmPU          []float64 `json:"vm_pu"`
	CurtailedKW   []float64 `json:"curtailed_kw"`
	CurtailedKVAr []float64 `json:"curtailed_kvar"`
}

// job is one run of a manifest, by position.
type job struct {
	problem, entry int
	seed           uint64
}

func (m *Manifest) jobs() (jobs []job) {
	for p, problem := range m.Problems {
		for e := range problem.Entries {
			for s := range uint64(m.Seeds) {
				jobs = append(jobs, job{p, e, m.FirstSeed + s})
			}
		}
	}
	return jobs
}

func (m *Manifest) jobName(j job) string {
	problem := &m.Problems[j.problem]
	return fmt.Sprintf("%s_%d-%s_seed%d", slug.Of(problem.ID), j.entry+1, slug.Of(problem.Entries[j.entry].Label), j.seed)
}
