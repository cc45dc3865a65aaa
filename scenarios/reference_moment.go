package scenarios

import (
	"context"
	"errors"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms"
)

// moment is the reference at one step of a live problem.
type moment struct {
	objective, multipliers float64
	// unmet is the limit that is broken most, at a step with no feasible point. The
	// objective is then the least priced cost.
	unmet *unmetError
	err   error
}

// seeker finds the reference at one step after another, each from the last one's optimum.
type seeker struct {
	plant   *plant
	problem algorithms.Problem
	rules   referenceRules

	idle *idleFeeder // nil where there are no controls

	quick   *follower // nil where the thorough search does all the work
	careful *augmented

	largestMultipliers float64 // their sum, at any step so far
}

// referenceRules say how a live problem's reference is found.
type referenceRules struct {
	// ceiling is the sum of multipliers beyond which a limit counts as one that cannot be met. 0 leaves all to the thorough search.
	ceiling float64
	// priced takes the least priced cost, at this price, where no point is feasible.
	priced bool
	price  float64
}

func newSeeker(plant *plant, problem algorithms.Problem, rules referenceRules) *seeker {
	s := &seeker{plant: plant, problem: problem, rules: rules}
	if rules.ceiling > 0 {
		s.quick = newFollower(plant, problem)
	}
	return s
}

// at takes the steps in order.
func (s *seeker) at(ctx context.Context, step int) moment {
	if s.plant.seek(step); s.idle != nil {
		s.plant.network.takeOver(s.idle.at(step))
	}
	if s.quick == nil {
		return s.searchThoroughly(ctx)
	}
	copy(s.quick.upper, s.problem.Upper)
	s.plant.devices.reach(s.quick.upper, s.plant.available)
	end, err := s.searchWithControls(ctx, s.rules.ceiling)
	if s.rules.priced && (err == nil || errors.Is(err, errLost)) && end.violation > DefaultTolerance && s.rules.price > 0 {
		end, err = s.searchWithControls(ctx, s.rules.price)
	}
	// The least priced cost has no other search to turn to, and makes do with the best point seen.
	usable := err == nil || s.rules.priced && errors.Is(err, errLost)
	borderline := !s.rules.priced && end.violation > 0 && end.violation < plainlyBroken
	switch {
	case !usable || borderline:
		s.quick = newFollower(s.plant, s.problem)
		return s.searchThoroughly(ctx)
	case end.violation <= DefaultTolerance:
		if err != nil {
			end.multipliers = 0 // they are not to be trusted with the price
		}
		return moment{objective: end.objective + beyondReach(s.problem, s.quick.x, s.quick.upper), multipliers: end.multipliers}
	}
	unmet := s.quick.worstLimit()
	if !s.rules.priced {
		return moment{err: unmet}
	}
	return moment{objective: end.priced(s.rules.price), unmet: unmet}
}

// searchWithControls optimises x, lets the controls come to rest, and repeats that a few times.
func (s *seeker) searchWithControls(ctx context.Context, price float64) (found, error) {
	const mostRounds = 5
	for round := 1; ; round++ {
		end, err := s.search(ctx, price)
		if err != nil && !errors.Is(err, errLost) || round == mostRounds {
			return end, err
		}
		if moved, restErr := s.plant.rest(); restErr != nil || !moved {
			return end, errors.Join(err, restErr)
		}
	}
}

// search is fine only where the multipliers may set the price.
func (s *seeker) search(ctx context.Context, price float64) (found, error) {
	s.plant.tolerate(coarse.errorPU())
	if end, err := s.quick.search(ctx, price, coarse); err != nil || end.multipliers <= 0.97*s.largestMultipliers {
		return end, err
	}
	s.plant.tolerate(fine.errorPU())
	end, err := s.quick.search(ctx, price, fine)
	if err == nil && end.violation == 0 {
		s.largestMultipliers = max(s.largestMultipliers, end.multipliers)
	}
	return end, err
}

func (s *seeker) searchThoroughly(ctx context.Context) (m moment) {
	if s.plant.tolerate(0); s.careful == nil {
		if s.careful, m.err = newAugmented(s.plant, s.problem); m.err != nil {
			return m
		}
	}
	copy(s.careful.upper, s.problem.Upper)
	s.plant.devices.reach(s.careful.upper, s.plant.available)
	optimum, err := s.careful.search(ctx, followingAim)
	if err != nil {
		s.careful = nil
		return moment{err: err}
	}
	return moment{objective: optimum.Objective + beyondReach(s.problem, optimum.X, s.careful.upper), multipliers: floats.Sum(optimum.Y)}
}

// beyondReach is what negative costs gain by curtailing more than is there.
func beyondReach(p algorithms.Problem, x, reach []float64) (change float64) {
	for i, a := range p.Structure.Quadratic {
		if b := p.Structure.Linear[i]; x[i] == reach[i] && 2*a*x[i]+b < 0 {
			best := min(-b/(2*a), p.Upper[i])
			change += (a*best+b)*best - (a*x[i]+b)*x[i]
		}
	}
	return change
}
