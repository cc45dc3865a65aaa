package report

import (
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/scenarios"
)

// Digest is what -json prints of an experiment: all but the traces.
type Digest struct {
	Format  int    `json:"format"`
	Version string `json:"version"`
	// Scenario, Reference, Live and Limits are those of the first problem.
	Scenario    string               `json:"scenario"`
	Reference   *scenarios.Reference `json:"reference"`
	Live        *scenarios.Live      `json:"live,omitempty"`
	Limits      *voltageLimits       `json:"voltage_limits,omitempty"`
	Problems    []digestProblem      `json:"problems"`
	Runs        []experiment.Run     `json:"runs"`
	Summary     []methodSummary      `json:"summary"`
	Differences []groupDifference    `json:"differences,omitempty"`
	Missing     []string             `json:"missing,omitempty"`
}

// digestProblem keeps the limits of the grid that a digest leaves out.
type digestProblem struct {
	experiment.Problem
	Limits *voltageLimits `json:"voltage_limits,omitempty"`
}

type voltageLimits struct {
	LowVmPU  float64 `json:"low_vm_pu"`
	HighVmPU float64 `json:"high_vm_pu"`
	Fitted   bool    `json:"fitted,omitempty"`
}

type groupDifference struct {
	Group string `json:"group"`
	experiment.Difference
}

type methodSummary struct {
	Group string `json:"group"`
	experiment.Entry
	experiment.Summary
}

// NewDigest condenses results.
func NewDigest(results *experiment.Results) Digest {
	d := Digest{
		Format: experiment.Format, Version: results.Version,
		Scenario: results.Problems[0].Scenario, Reference: results.Problems[0].Reference,
		Runs: []experiment.Run{}, Summary: []methodSummary{}, Missing: results.Missing,
	}
	for _, problem := range results.Problems {
		var limits *voltageLimits
		if g := problem.Grid(); g != nil {
			limits = &voltageLimits{g.LowVmPU, g.HighVmPU, g.LimitsFitted}
		}
		if problem.Landscape = nil; problem.Plant != nil {
			plant := *problem.Plant
			plant.Grid, problem.Plant = nil, &plant
		}
		if problem.Live != nil {
			live := *problem.Live
			live.Optima, live.PeriodOptima, problem.Live = nil, nil, &live
		}
		d.Problems = append(d.Problems, digestProblem{problem, limits})
	}
	d.Live, d.Limits = d.Problems[0].Live, d.Problems[0].Limits
	for _, run := range results.Runs {
		run.VmPU, run.Trace, run.Frames, run.Path = nil, nil, nil, nil
		if run.Live != nil {
			live := *run.Live
			live.Series, run.Live = nil, &live
		}
		d.Runs = append(d.Runs, run)
	}
	for _, group := range results.Groups() {
		for _, difference := range group.Differences() {
			if isPriced(group.Problems...) {
				d.Differences = append(d.Differences, groupDifference{group.Name, difference})
			}
		}
		for _, series := range group.Methods {
			d.Summary = append(d.Summary, methodSummary{group.Name, series.Entry, series.Summary()})
		}
	}
	return d
}
