package algorithms

import (
	"cmp"
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// proximalTerm is μ·‖x - centre‖².
type proximalTerm struct {
	weight float64
	centre []float64
}

func (t *proximalTerm) addTo(values *Values, x []float64) {
	var squares float64
	for i, centre := range t.centre {
		squares += (x[i] - centre) * (x[i] - centre)
	}
	values.Objective += t.weight * squares
	floats.AddConst(t.weight*squares, values.Constraints)
}

// proximalPoint runs the method in rounds. Each round adds the proximal term to
// the objective and to every constraint, which makes a weakly convex problem
// convex, and its answer is the next round's centre and start.
func proximalPoint(o *Oracle, method Method, start Point, s Settings) error {
	const defaultRounds = 10
	budget := o.limit
	length := cmp.Or(s.ProxQueries, max(1, budget/defaultRounds))
	for o.spent() < budget {
		before := o.spent()
		o.proximal, o.limit = &proximalTerm{s.Prox, slices.Clone(start.X)}, before+min(length, budget-before)
		err := method.Run(o, start.clone(), s)
		stuck := o.spent() == before || slices.Equal(o.recommended.X, start.X) && slices.Equal(o.recommended.Y, start.Y)
		switch {
		case err != nil && !errors.Is(err, ErrBudget):
			return err
		case stuck && (err == nil || o.limit == budget):
			return err
		case stuck:
			length *= 2 // the round was too short for one step
		}
		start = o.recommended.clone()
	}
	return ErrBudget
}
