package scenarios

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
)

const (
	evenSamples = 1000
	// meanTolerance is how far the mean optimum may be from the mean over all steps, as a share, with nothing said.
	meanTolerance = 0.01
	// stretches of the day are followed side by side. Their number is fixed, so
	// that the result does not depend on the machine.
	stretches = 4
)

func inStretches(count int, work func(k, from, to int)) {
	var group sync.WaitGroup
	for k := range stretches {
		if from, to := k*count/stretches, (k+1)*count/stretches; from < to {
			group.Go(func() { work(k, from, to) })
		}
	}
	group.Wait()
}

// liveReference gathers the optimum at sampled steps, and from those the price and the mean optimum.
type liveReference struct {
	*Scenario
	rules      referenceRules
	givenPrice *float64
	// reliefPrice stands in where the multipliers give no price.
	reliefPrice       float64
	staticMultipliers float64 // their sum
	// furtherCeiling, if set, lets the quick search find the samples beyond the even ones, which were never published.
	furtherCeiling float64
	even           []int // the evenly spaced steps
	optima         map[int]moment
}

func (r *liveReference) compute(ctx context.Context) {
	live := r.Live
	even := make([]int, min(live.Steps, evenSamples))
	for k := range even {
		even[k] = int((float64(k) + 0.5) * float64(live.Steps) / float64(len(even)))
	}
	find := func(steps []int) { r.find(ctx, steps) }
	r.even, r.optima = even, map[int]moment{}
	find(even)
	r.setPrice()
	if r.rules.price = live.Price; len(r.stepsWhere(isUnmet)) > 0 { // their least priced cost waited for the price
		clear(r.optima)
		find(even)
	}
	var sum float64
	for _, step := range even {
		if m := r.optima[step]; m.err == nil {
			live.Optima, sum = append(live.Optima, StepOptimum{step, m.objective}), sum+m.objective
		}
	}
	mean := sum / float64(len(even))
	if len(even) < live.Steps && len(live.Optima) == len(even) {
		r.rules.ceiling = cmp.Or(r.rules.ceiling, r.furtherCeiling)
		mean = r.checkEvenSamples(ctx, mean, find)
	}
	if r.conclude(mean); live.MeanOptimum == nil {
		live.PeriodOptima, live.MeanOptimumError = nil, 0
	}
}

// find adds the optimum at the steps that lack it.
func (r *liveReference) find(ctx context.Context, steps []int) {
	steps = slices.DeleteFunc(slices.Sorted(slices.Values(steps)), func(step int) bool { _, known := r.optima[step]; return known })
	moments := make([]moment, len(steps))
	inStretches(len(steps), func(_, from, to int) {
		seeker := newSeeker(r.moving.clone(), r.Problem, r.rules)
		if seeker.largestMultipliers = r.staticMultipliers; r.Problem.Structure.Regulated {
			seeker.idle = newIdleFeeder(r.moving, r.even)
		}
		for k := from; k < to; k++ {
			moments[k] = seeker.at(ctx, steps[k])
		}
	})
	for k, step := range steps {
		r.optima[step] = moments[k]
	}
}

// checkEvenSamples returns their mean if a survey of all steps bears it out, and else a better one.
func (r *liveReference) checkEvenSamples(ctx context.Context, mean float64, find func([]int)) float64 {
	live, survey := r.Live, r.surveySteps(ctx, r.even)
	if ctx.Err() != nil {
		return mean
	}
	bias, scatter := survey.judgeEvenSamples(r.optima, find)
	if bias+scatter <= meanTolerance*math.Abs(mean)*float64(live.Steps) {
		return mean
	}
	mostSamples := min(max(1_000_000/len(r.Problem.Lower), 3000), 20_000) // each costs about in step with the variables
	byPeriod, uncertainty := survey.estimate(ctx, meanTolerance/2, mostSamples, r.optima, find)
	floats.Scale(float64(len(byPeriod))/float64(live.Steps), byPeriod)
	surveyed := floats.Sum(byPeriod) / float64(len(byPeriod))
	// Two estimates that agree within the error of one confirm each other. The first may have been published.
	difference := math.Abs(mean/surveyed - 1)
	if difference+uncertainty <= meanTolerance || difference <= uncertainty && uncertainty <= meanTolerance {
		return mean
	}
	if live.PeriodOptima = byPeriod; uncertainty > meanTolerance {
		live.MeanOptimumError = min(uncertainty, math.MaxFloat64)
	}
	if len(r.stepsWhere(isUnmet)) == 0 { // else the price is already in the optima
		r.setPrice()
	}
	return surveyed
}

func isUnmet(m moment) bool  { return m.unmet != nil }
func isFailed(m moment) bool { return m.err != nil }

func (r *liveReference) stepsWhere(is func(moment) bool) []int {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(r.optima)), func(step int) bool { return !is(r.optima[step]) })
}

// setPrice takes twice the largest sum of multipliers, so that no violation pays. That is 0 if no
// limit ever binds, and says little if the steps that matter have no optimum.
func (r *liveReference) setPrice() {
	largest, complete := r.staticMultipliers, true
	for _, m := range r.optima {
		largest, complete = max(largest, m.multipliers), complete && !isFailed(m) && !isUnmet(m)
	}
	switch live := r.Live; {
	case r.givenPrice != nil:
	case largest <= 1e-6*r.reliefPrice, !complete && 2*largest < r.reliefPrice/10:
		live.Price, live.PriceIsOfRelief = r.reliefPrice, true
	default:
		live.Price, live.PriceIsOfRelief = 2*largest, false
	}
}

// conclude sets the mean optimum, or says why there is none.
func (r *liveReference) conclude(mean float64) {
	live := r.Live
	warn := func(text string) { r.Warnings = append(r.Warnings, text) }
	if live.Price == 0 {
		warn("violations cost nothing at a price of 0, so runs cannot be ranked: give a positive price")
	}
	if failed := r.stepsWhere(isFailed); len(failed) > 0 {
		warn(fmt.Sprintf("no optimum at %d of %d sampled steps, so no regret, and runs rank by their priced mean: at step %d, %s",
			len(failed), len(r.optima), failed[0], r.explain(r.optima[failed[0]].err)))
		return
	}
	if unmet := r.stepsWhere(isUnmet); len(unmet) > 0 {
		worst := slices.MaxFunc(unmet, func(a, b int) int { return cmp.Compare(r.optima[a].unmet.excess(), r.optima[b].unmet.excess()) })
		var paid float64
		for _, step := range unmet {
			paid += live.Price * r.optima[step].unmet.excess() / float64(len(r.optima))
		}
		if limit := r.optima[worst].unmet; paid > meanTolerance*mean { // less is lost in the mean's own error
			warn(fmt.Sprintf("the limits cannot be met at %d of %d sampled steps, where the reference is the least priced cost: at step %d, %s",
				len(unmet), len(r.optima), worst, r.describeUnmet(limit)+r.unmetAdvice))
		}
	}
	if live.MeanOptimum = &mean; mean <= 0 {
		warn(fmt.Sprintf("the mean optimum is %g, so there is no regret, and runs rank by their priced mean", mean))
	}
	if live.MeanOptimumError > 0 {
		warn(fmt.Sprintf("the mean optimum, and so each regret, is uncertain by %.2g%%: the optimum varies too much between like steps; a shorter window helps", 100*live.MeanOptimumError))
	}
}
