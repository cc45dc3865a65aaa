package records

import "github.com/zogrid/zogrid/algorithms"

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
	// UnsafeQueries of the Queries broke a constraint by more than its tolerance, or had no
	// values. It is nil on a live problem, and in runs that were stored without it.
	UnsafeQueries *int `json:"unsafe_queries,omitempty"`
	// BrokenConstraint names the constraint that X breaks most, beyond its tolerance.
	// On a live problem it is that of the worst violation.
	BrokenConstraint string `json:"broken_constraint,omitempty"`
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
	// WorstLoading is a share of the element's rating.
	WorstLoading        *float64 `json:"worst_loading,omitempty"`
	WorstLoadingElement string   `json:"worst_loading_element,omitempty"`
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
