package records

// NearlyFeasible is the violation under which a live step counts as within its limits.
const NearlyFeasible = 1e-3

// LiveScore is the true, noise-free standing of every point that a live run
// applied, probes included. A figure is nil where it is unknown: the problem has no
// grid or no ratings, or the release that made the run did not keep it.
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
	// OutsideSeconds is the time of the other steps.
	OutsideSeconds *float64 `json:"outside_seconds,omitempty"`
	Energies
	// TapOperations counts the steps of all regulators, and CapacitorOperations those of all capacitors.
	TapOperations       *int `json:"tap_operations,omitempty"`
	CapacitorOperations *int `json:"capacitor_operations,omitempty"`
	Extremes

	// PricedMean is the mean objective plus the price times the mean violation. It is
	// nil, which ranks last, unless every step of the problem was applied and had a power flow.
	PricedMean *float64 `json:"priced_mean"`
	// Regret is PricedMean over the mean optimum, less 1. It is nil without a
	// PricedMean, and where the mean optimum is 0 or unknown.
	Regret *float64 `json:"regret"`

	// Series covers the steps in order, in a bounded number of periods of nearly equal length.
	Series []Period `json:"series,omitempty"`
}

// Energies are totals over a live run.
type Energies struct {
	// CurtailedKWh is the solar energy that was really given up, or the load where x curtails loads.
	CurtailedKWh *float64 `json:"curtailed_kwh,omitempty"`
	// CurtailedShare is that, as a share of all that could have been given up.
	CurtailedShare *float64 `json:"curtailed_share,omitempty"`
	// ReactiveKVArh adds up what was injected and what was absorbed, or the reactive load given up.
	ReactiveKVArh *float64 `json:"reactive_kvarh,omitempty"`
	LossesKWh     *float64 `json:"losses_kwh,omitempty"`
}

// Extremes are the worst that the grid saw, each with its place and the first step, from 0, that had it.
type Extremes struct {
	LowestVmPU  *float64 `json:"lowest_vm_pu,omitempty"`
	LowestBusID *int     `json:"lowest_bus,omitempty"`
	// The names are empty where buses go by their IDs.
	LowestBusName  string   `json:"lowest_bus_name,omitempty"`
	LowestStep     *int     `json:"lowest_step,omitempty"`
	HighestVmPU    *float64 `json:"highest_vm_pu,omitempty"`
	HighestBusID   *int     `json:"highest_bus,omitempty"`
	HighestBusName string   `json:"highest_bus_name,omitempty"`
	HighestStep    *int     `json:"highest_step,omitempty"`
	// WorstLoading is a share of the element's rating.
	WorstLoading        *float64 `json:"worst_loading,omitempty"`
	WorstLoadingElement string   `json:"worst_loading_element,omitempty"`
	WorstLoadingStep    *int     `json:"worst_loading_step,omitempty"`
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
	LowestVmPU   float64 `json:"lowest_vm_pu,omitzero"`
	HighestVmPU  float64 `json:"highest_vm_pu,omitzero"`
	WorstLoading float64 `json:"worst_loading,omitzero"`
	// Positions has the lowest and the highest position of each of the grid's controls.
	// Only an experiment's first seed has them.
	Positions [][2]int `json:"positions,omitempty"`
	// CumulativeRegret is the priced cost above the optimum from step 0 to End, as a
	// share of the optimal cost of all the steps. It ends at the run's regret, and is
	// 0 throughout where the mean optimum is 0 or unknown.
	CumulativeRegret float64 `json:"cumulative_regret"`
}

// Frame is the grid's state at a sample, by bus and rounded for display. On a live
// problem it is of the point applied at step Queries, counted from 0.
type Frame struct {
	Sample
	// On a live problem, that step is the worst of those from First up to End: the furthest
	// beyond a limit, or the nearest to one. Where End is 0, the frames are evenly
	// spaced, and have the curtailment that was asked for in place of what was given up.
	First int `json:"first,omitempty"`
	End   int `json:"end,omitempty"`

	VmPU          []float64 `json:"vm_pu"`
	CurtailedKW   []float64 `json:"curtailed_kw"`
	CurtailedKVAr []float64 `json:"curtailed_kvar"`
	// Loadings has one share for each of the grid's rated elements.
	Loadings []float64 `json:"loadings,omitempty"`
}
