package scenarios

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms"
)

// findReferences finds the static optimum, and follows it through a live problem's steps.
func (d *draft) findReferences(ctx context.Context, s *Scenario, options Options, operated bool) error {
	// The quick search serves large and operated feeders. The others keep the digits that are published for them.
	quick := (operated || options.Circuit != nil) && len(s.Problem.Structure.Penalties) == 0
	var reliefPrice float64
	if quick || s.Live != nil {
		reliefPrice = d.plant.clone().reliefPrice(s.Problem.Lower, s.Problem.Upper)
	}
	ceiling := 1e4 * reliefPrice
	var err error
	switch s.Reference, err = localOptimum(ctx, d.plant.clone(), s.Problem, ceiling, quick); {
	case err != nil && s.Live != nil && operated: // its own steps tell what matters
	case err != nil:
		s.Warnings = append(s.Warnings, "no reference optimum, so no gap: "+s.explain(err))
	case d.remark != nil:
		s.Warnings = append(s.Warnings, d.remark(s.Reference)...)
	}
	if s.Live == nil {
		return nil
	}
	live := liveReference{Scenario: s, givenPrice: options.Price, reliefPrice: reliefPrice}
	if static := s.Reference; static != nil {
		live.staticMultipliers = floats.Sum(static.Y)
	} else if unmet, ok := errors.AsType[*unmetError](err); ok && !operated {
		live.staticMultipliers = s.widenedMultipliers(ctx, unmet.excess(), ceiling, quick)
	}
	switch {
	case operated:
		live.rules, live.reliefPrice = referenceRules{ceiling: max(dearestRelief, 4*live.staticMultipliers), priced: true}, min(reliefPrice, 2*dearestRelief)
	case quick:
		live.rules.ceiling = ceiling
	case len(s.Problem.Structure.Penalties) == 0:
		live.furtherCeiling = ceiling
	}
	if live.compute(ctx); s.Live.Price == 0 && options.Price == nil && ctx.Err() == nil {
		return errors.New("no price for a violation follows from this problem, as its costs are 0 or x moves no limit: give a price")
	}
	return nil
}

// dearestRelief keeps a limit of der that can only just be met from setting the price of a whole
// day. At this sum of multipliers, curtailing every plant's whole peak would buy about 0.05 p.u.
const dearestRelief = 40

// widenedMultipliers stands in for the sum of a static problem's multipliers, where it has no feasible point.
// The limits are widened to just beyond the least violation, so that no violation pays that could be avoided.
func (s *Scenario) widenedMultipliers(ctx context.Context, leastViolation, ceiling float64, quick bool) float64 {
	const margin = 1e-4
	plant, widened := s.still.clone(), *s.still.structure
	plant.structure, widened.Limits = &widened, slices.Clone(widened.Limits)
	for j, limit := range widened.Limits {
		widened.Limits[j].Bound += limit.Sign() * (leastViolation + margin)
	}
	optimum, err := localOptimum(ctx, plant, s.Problem, ceiling, quick)
	if err != nil {
		return 0
	}
	return floats.Sum(optimum.Y)
}

// localOptimum searches thoroughly from x = 0, or from where a quick search under a price ends.
func localOptimum(ctx context.Context, plant *plant, problem algorithms.Problem, price float64, quick bool) (*Reference, error) {
	a, err := newAugmented(plant, problem)
	if err != nil {
		return nil, err
	}
	if quick && price > 0 {
		f := newFollower(plant, problem)
		switch end, err := f.search(ctx, price, fine); {
		case (err == nil || errors.Is(err, errLost)) && end.violation > plainlyBroken:
			return nil, f.worstLimit()
		case err == nil && end.violation == 0:
			a.x, a.multipliers = f.x, f.multipliers
		}
	}
	return a.search(ctx, exactAim)
}

// plainlyBroken is a violation that no further search will mend.
const plainlyBroken = 1e-3

// unmetError is the limit that was broken most when a search gave up.
type unmetError struct {
	algorithms.Limit
	value float64
}

func (*unmetError) Error() string     { return "no curtailment was found that meets every constraint" }
func (e *unmetError) excess() float64 { return e.Sign() * (e.value - e.Bound) }

// worstLimit is for the last point measured.
func (p *plant) worstLimit(constraints []float64) *unmetError {
	limit := p.structure.Limits[floats.MaxIdx(constraints)]
	return &unmetError{limit, p.measured[limit.Measurement]}
}

func (f *follower) worstLimit() *unmetError {
	f.plant.structure.Evaluate(f.x, f.plant.measured, f.constraints)
	return f.plant.worstLimit(f.constraints)
}

// explain adds to a search's error the limit that it could not meet.
func (s *Scenario) explain(err error) string {
	if unmet, ok := errors.AsType[*unmetError](err); ok {
		return fmt.Sprintf("%v; %s%s", err, s.describeUnmet(unmet), s.unmetAdvice)
	}
	return err.Error()
}

func (s *Scenario) describeUnmet(unmet *unmetError) string {
	g, side := s.Plant.Grid, "above a vmax"
	switch k := unmet.Measurement - 1; {
	case k < 0:
		return fmt.Sprintf("the total load stays at %.1f kW, above the target", unmet.value*s.Plant.KWPerUnit)
	case k >= g.Meters():
		return fmt.Sprintf("%s stays at %.0f%% of its rating", g.Rated[k-g.Meters()].Name, 100*unmet.value/LoadingWeight)
	case unmet.AtLeast:
		side = "below a vmin"
	}
	return fmt.Sprintf("bus %s stays at %.4f p.u., %s of %g", g.BusName(g.MeterBus(unmet.Measurement-1)), unmet.value, side, unmet.Bound)
}
