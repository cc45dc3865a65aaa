package report

import (
	"cmp"
	"fmt"

	"github.com/zogrid/zogrid/experiment"
)

// RunTable sets a run's start and result beside the reference.
func RunTable(problem *experiment.Problem, run *experiment.Run) Table {
	table := Table{
		Title:  fmt.Sprintf("%s: %s (%s), run seed %d", run.Display(), problem.Group, instanceName(problem), run.Seed),
		Header: []string{"", "Start", "Result"}, TextColumns: 1,
		Notes: runNotes(problem, run),
	}
	if problem.Live != nil {
		if table.Header = []string{"", "This run", "Optimum"}; run.Live != nil {
			table.Rows, table.Notes = liveRunRows(problem, run), append(liveRunNotes(problem, run), table.Notes...)
		}
		return table
	}
	scores := []experiment.Score{run.Start, run.Score}
	if optimum := problem.Reference; optimum != nil {
		score := experiment.Score{Objective: &optimum.Objective}
		if problem.ReferenceScore != nil {
			score = *problem.ReferenceScore
		}
		scores, table.Header = append(scores, score), append(table.Header, pick(optimum.Local, "Reference (local optimum)", "Reference (optimum)"))
	}
	add := func(name string, cell func(s experiment.Score) string) {
		row := []string{name}
		for _, score := range scores {
			row = append(row, cell(score))
		}
		table.Rows = append(table.Rows, row)
	}
	add("Objective", func(s experiment.Score) string { return shown("%#.7g", s.Objective) })
	if problem.Reference != nil {
		add("Gap", func(s experiment.Score) string { return gapText(problem, s.Gap) })
	}
	solar := problem.Plant != nil && problem.Plant.Solar
	if solar {
		add("Import at the source (kW)", func(s experiment.Score) string { return shown("%.1f", s.TotalKW) })
	} else if problem.Plant != nil {
		add("Total load (kW)", func(s experiment.Score) string { return shown("%.1f", s.TotalKW) })
		add("Target (kW)", func(experiment.Score) string { return shown("%.1f", &problem.Plant.TargetKW) })
	}
	add("Violation"+violationUnit(problem), func(s experiment.Score) string { return shown("%.2g", s.Violation) })
	addVoltage := func(name string, of func(s experiment.Score) (vmPU *float64, bus string)) {
		add(name, func(s experiment.Score) string { vmPU, _ := of(s); return shown("%.4f", vmPU) })
		add("Its bus", func(s experiment.Score) string { vmPU, bus := of(s); return pick(vmPU == nil, "-", bus) })
	}
	if solar {
		addVoltage("Highest voltage (p.u.)", func(s experiment.Score) (*float64, string) {
			return s.HighestVmPU, cmp.Or(s.HighestBusName, exact(&s.HighestBusID))
		})
	}
	if problem.Grid() != nil {
		addVoltage("Lowest voltage (p.u.)", func(s experiment.Score) (*float64, string) {
			return s.LowestVmPU, cmp.Or(s.LowestBusName, exact(&s.LowestBusID))
		})
	}
	if g := problem.Grid(); g != nil {
		notes := []string{"Limits    " + limitsText(problem)}
		if plants := plantsText(problem); plants != "" {
			notes = append(notes, "Solar     "+plants)
		}
		if len(g.Rated) > 0 {
			add("Worst loading", func(s experiment.Score) string { return loadingText(s.WorstLoading, s.WorstLoadingElement) })
		}
		if len(g.Controls) > 0 {
			notes = append(notes, "Taps      held: "+heldControlsText(g))
		}
		table.Notes = append(notes, table.Notes...)
	}
	return table
}

func runNotes(problem *experiment.Problem, run *experiment.Run) []string {
	stop := string(run.Stop)
	if run.KKTResidual != nil {
		stop += fmt.Sprintf(", with a KKT residual of %.2g", *run.KKTResidual)
	}
	unanswered := pick(run.FailedQueries > 0, fmt.Sprintf(", of which %d failed", run.FailedQueries), "")
	notes := []string{fmt.Sprintf("Queries   %d of %d%s; stop: %s", run.Queries, problem.Budget, unanswered, stop)}
	switch {
	case problem.Reference == nil || problem.Live != nil:
	case run.SolvedAt == nil:
		notes = append(notes, "Solved    no")
	case run.StaysSolvedAt == nil:
		notes = append(notes, fmt.Sprintf("Solved    at query %d, but it did not stay solved", *run.SolvedAt))
	default:
		notes = append(notes, fmt.Sprintf("Solved    at query %d, and stayed solved from query %d", *run.SolvedAt, *run.StaysSolvedAt))
	}
	if run.UnsafeQueries != nil && problem.Constraints > 0 {
		notes = append(notes, fmt.Sprintf("Unsafe    %d of the queries broke a constraint by more than its tolerance", *run.UnsafeQueries))
	}
	if run.BrokenConstraint != "" {
		notes = append(notes, "Broken    "+run.BrokenConstraint+pick(problem.Live != nil, ", at the worst violation", ", at the result"))
	}
	if settings := run.Settings.String(); settings != "" {
		notes = append(notes, "Settings  "+settings)
	}
	t := run.Timings
	return append(notes, fmt.Sprintf("Time      %s: solver %s, black box %s, scoring %s",
		seconds(t.SolverSeconds+t.BlackBoxSeconds+t.ScoringSeconds), seconds(t.SolverSeconds), seconds(t.BlackBoxSeconds), seconds(t.ScoringSeconds)))
}

func instanceName(p *experiment.Problem) string {
	return pick(p.Plant != nil, "instance ", "") + p.Instance
}
