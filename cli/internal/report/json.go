package report

import (
	"slices"

	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/scenarios"
)

// Digest is what -json prints of an experiment: all but the traces.
type Digest struct {
	Format  int    `json:"format"`
	Version string `json:"version"`
	// Scenario, Reference and Live are those of the first problem.
	Scenario  string               `json:"scenario"`
	Reference *scenarios.Reference `json:"reference"`
	Live      *scenarios.Live      `json:"live,omitempty"`
	Problems  []experiment.Problem `json:"problems"`
	Runs      []experiment.Run     `json:"runs"`
	Summary   []methodSummary      `json:"summary"`
	Missing   []string             `json:"missing,omitempty"`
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
		Problems: slices.Clone(results.Problems), Runs: []experiment.Run{}, Summary: []methodSummary{}, Missing: results.Missing,
	}
	for i := range d.Problems {
		problem := &d.Problems[i]
		if problem.Landscape = nil; problem.Plant != nil {
			plant := *problem.Plant
			plant.Grid, problem.Plant = nil, &plant
		}
		if problem.Live != nil {
			live := *problem.Live
			live.Optima, problem.Live = nil, &live
		}
	}
	d.Live = d.Problems[0].Live
	for _, run := range results.Runs {
		run.VmPU, run.Trace, run.Frames, run.Path = nil, nil, nil, nil
		if run.Live != nil {
			live := *run.Live
			live.Series, run.Live = nil, &live
		}
		d.Runs = append(d.Runs, run)
	}
	for _, group := range results.Groups() {
		for _, series := range group.Methods {
			d.Summary = append(d.Summary, methodSummary{group.Name, series.Entry, series.Summary()})
		}
	}
	return d
}
