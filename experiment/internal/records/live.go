package records

// NearlyFeasible is the violation under which a live step counts as within its limits.
const NearlyFeasible = 1e-3

// LiveScore is the true, noise-free standing of every point that a live run
// applied, probes included.
type LiveScore struct {
	// Steps counts those applied: all of the problem's, unless the run failed or was interrupted.
	Steps int `json:"steps"`
	// HeldSteps of them applied the last recommendation, after the method had stopped.
	HeldSteps int `json:"held_steps"`
	// FailedSteps of them had no power flow. The means and extremes leave them out.
	FailedSteps int `json:"failed_steps"`

	MeanObjective  float64 `json:"mean_objective"`
	MeanViolation  float64 `json:"mean_violation"`
	WorstViolation float64 `json:"worst_violation"`
	// FeasibleShare is the share of Steps with every violation under [NearlyFeasible].
	FeasibleShare float64 `json:"feasible_share"`

	// PricedMean is the mean objective plus the price times the mean violation. It is
	// nil, which ranks last, unless every step of the problem was applied and had a power flow.
	PricedMean *float64 `json:"priced_mean"`
	// Regret is PricedMean over the mean optimum, less 1. It is nil without a
	// PricedMean, and where the mean optimum is 0 or unknown.
	Regret *float64 `json:"regret"`

	// Series covers the steps in order, in a bounded number of periods of nearly equal length.
	Series []Period `json:"series,omitempty"`
}

// Period sums up consecutive steps of a live run. One in which no step had a
// power flow is left out.
type Period struct {
	// The period has the steps from First, counted from 0, up to but not including End.
	First int `json:"first"`
	End   int `json:"end"`

	MeanObjective float64 `json:"mean_objective"`
	MeanViolation float64 `json:"mean_violation"`
	// The extremes over all its steps and meters.
	LowestVmPU  float64 `json:"lowest_vm_pu,omitzero"`
	HighestVmPU float64 `json:"highest_vm_pu,omitzero"`
	// CumulativeRegret is the priced cost above the optimum from step 0 to End, as a
	// share of the optimal cost of all the steps. It ends at the run's regret, and is
	// 0 throughout where the mean optimum is 0 or unknown.
	CumulativeRegret float64 `json:"cumulative_regret"`
}

// Frame is the grid's state at a sample, by bus and rounded for display. On a live
// problem it is of the point applied at step Queries, counted from 0.
type Frame struct {
	Sample
	VmPU          []float64 `json:"vm_pu"`
	CurtailedKW   []float64 `json:"curtailed_kw"`
	CurtailedKVAr []float64 `json:"curtailed_kvar"`
}
