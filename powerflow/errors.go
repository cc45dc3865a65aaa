package powerflow

import (
	"fmt"
	"strconv"
	"strings"
)

// ConvergenceError reports that Newton's method found no solution.
type ConvergenceError struct {
	Iterations int
	Singular   bool    // the Jacobian could not be factorised
	MismatchPU float64 // the largest power mismatch at the last iterate
	BusID      int     // where that mismatch is
}

func (e *ConvergenceError) Error() string {
	cause := "the load may be beyond what the network can carry"
	if e.Singular {
		cause = "the Jacobian is singular"
	}
	return fmt.Sprintf("the power flow did not converge in %d iterations (mismatch %.3g p.u. at bus %d): %s",
		e.Iterations, e.MismatchPU, e.BusID, cause)
}

// IslandError reports connected buses that have load and no source.
type IslandError struct{ BusIDs []int }

func (e *IslandError) Error() string {
	return "the island of " + nameBuses(e.BusIDs) +
		" has load or generation but no source: no reference or PV bus there has a generator in service"
}

func nameBuses(ids []int) string {
	const mostNamed = 12
	if len(ids) == 1 {
		return fmt.Sprintf("bus %d", ids[0])
	}
	var names []string
	for _, id := range ids[:min(len(ids), mostNamed)] {
		names = append(names, strconv.Itoa(id))
	}
	text := "buses " + strings.Join(names, ", ")
	if len(ids) > mostNamed {
		text += fmt.Sprintf(" and %d more", len(ids)-mostNamed)
	}
	return text
}
