package store

import (
	"errors"
	"fmt"
	"slices"

	"github.com/zogrid/zogrid/experiment/internal/formats"
	"github.com/zogrid/zogrid/experiment/internal/records"
)

// The checks here let a report index stored data without checking it again.

func checkManifest(m *records.Manifest) error {
	entries := 0
	for _, p := range m.Problems {
		if err := checkProblem(&p); err != nil {
			return fmt.Errorf("problem %q: %w", p.ID, err)
		}
		entries += len(p.Entries)
	}
	if entries == 0 || m.Seeds < 1 || m.Seeds > formats.MostRuns/entries {
		return fmt.Errorf("it lists %d methods and %d seeds", entries, m.Seeds)
	}
	return nil
}

func checkProblem(p *records.Problem) error {
	if p.Budget < 1 || len(p.Entries) == 0 {
		return errors.New("it has no budget or no method")
	}
	if l := p.Landscape; l != nil && (l.Side < 2 || len(l.Objective) != l.Side*l.Side || l.Constraint != nil && len(l.Constraint) != len(l.Objective)) {
		return errors.New("its landscape is not a square")
	}
	if l := p.Live; l != nil && (l.Steps < 1 || !(l.IntervalSeconds > 0)) {
		return errors.New("it is live, and has no steps or no interval")
	}
	g := p.Grid()
	if g == nil {
		return nil
	}
	positions := slices.Concat(g.Sources, g.Isolated, g.LoadBuses, g.MeterBuses)
	for _, branch := range g.Branches {
		positions = append(positions, branch[:]...)
	}
	for _, element := range g.Rated {
		positions = append(positions, element.Buses[:]...)
	}
	if g.Coordinates != nil && len(g.Coordinates) != len(g.BusIDs) || len(g.NominalVmPU) != g.Meters() || g.BusNames != nil && len(g.BusNames) != len(g.BusIDs) ||
		len(g.Sources) == 0 || slices.Min(positions) < 0 || slices.Max(positions) >= len(g.BusIDs) {
		return errors.New("its grid does not match its list of buses")
	}
	return nil
}

func checkRun(r *records.Run, p *records.Problem) error {
	var buses, voltages, rated, controls int
	if g := p.Grid(); g != nil {
		buses, voltages, rated, controls = len(g.BusIDs), g.Meters(), len(g.Rated), len(g.Controls)
	}
	badFrame := func(f records.Frame) bool {
		return len(f.VmPU) != buses || len(f.CurtailedKW) != buses || len(f.CurtailedKVAr) != buses || len(f.Loadings) != rated
	}
	badPeriod := func(p records.Period) bool { return p.Positions != nil && len(p.Positions) != controls }
	switch {
	case r.Stop == "":
		return errors.New("it has no reason for stopping")
	case r.Reached != nil && len(r.Reached) != len(records.Levels()):
		return fmt.Errorf("it has %d levels", len(r.Reached))
	case r.Live != nil && p.Live == nil || r.Live == nil && p.Live != nil && !r.Failed():
		return errors.New("only one of it and its problem is live")
	case r.X != nil && len(r.X) != p.Variables:
		return fmt.Errorf("x has %d values for %d variables", len(r.X), p.Variables)
	case r.VmPU != nil && len(r.VmPU) != voltages || slices.ContainsFunc(r.Frames, badFrame):
		return errors.New("its voltages do not match the grid")
	case r.Live != nil && slices.ContainsFunc(r.Live.Series, badPeriod):
		return errors.New("its tap positions do not match the grid")
	}
	return nil
}
