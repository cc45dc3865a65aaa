package powerflow

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/grid"
)

// ConvergenceError reports that Newton's method found no solution.
type ConvergenceError struct {
	Iterations int
	Singular   bool    // the Jacobian could not be factorised
	MismatchPU float64 // the largest power mismatch at the last iterate
	BusID      int     // where that mismatch is
	Cause      string  // the likely one, if [Check] found it

	busName string
}

func (e *ConvergenceError) Error() string {
	cause := "the load may be beyond what the network can carry"
	if e.Singular {
		cause = "the Jacobian is singular"
	}
	return fmt.Sprintf("the power flow did not converge in %d iterations (mismatch %.3g p.u. at bus %s): %s",
		e.Iterations, e.MismatchPU, grid.Bus{ID: e.BusID, Name: e.busName}.Label(), cmp.Or(e.Cause, cause))
}

// IslandError reports connected buses that have load and no source.
type IslandError struct{ BusIDs []int }

func (e *IslandError) Error() string {
	buses := make([]grid.Bus, len(e.BusIDs))
	for i, id := range e.BusIDs {
		buses[i].ID = id
	}
	return "the island of " + nameBuses(buses) +
		" has load or generation but no source: no reference or PV bus there has a generator in service"
}

// warnOf returns a warning about some buses, if there are any.
func warnOf(buses []grid.Bus, what string) []string {
	buses = slices.DeleteFunc(slices.Clone(buses), func(b grid.Bus) bool { return b.Internal })
	if len(buses) == 0 {
		return nil
	}
	return []string{nameBuses(buses) + ": " + what}
}

func nameBuses(buses []grid.Bus) string {
	const mostNamed = 12
	if len(buses) == 1 {
		return "bus " + buses[0].Label()
	}
	var names []string
	for _, bus := range buses[:min(len(buses), mostNamed)] {
		names = append(names, bus.Label())
	}
	text := "buses " + strings.Join(names, ", ")
	if len(buses) > mostNamed {
		text += fmt.Sprintf(" and %d more", len(buses)-mostNamed)
	}
	return text
}
