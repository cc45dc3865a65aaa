package scenarios

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/internal/seed"
)

// Evenly spaced samples can fall on the same hour of every day, or miss a short burst.
// So every step is surveyed, at the cost of one power flow, and sorted by its stress:
// the priced cost of doing nothing. Among steps of like stress the optimum is nearly in
// proportion to it, and a few samples tell the ratio.
const (
	strataPerOctave = 3
	// The stress only sorts and scales the samples, so an error in it is no bias.
	surveyErrorPU = 1e-5
	// mostDraws bounds the samples of one stratum, and so the memory of a survey.
	mostDraws = 4096
	// The strata of the steps with no stress, and with no power flow at x = 0.
	calm, collapsed = -5000, 5000
	// levelsApart keeps the strata of different topologies from one another.
	levelsApart = 20_000
)

// stratum is a set of steps of like stress. Where the stress is 0 or unknown, it counts as 1.
type stratum struct {
	steps    int
	stress   float64         // their sum
	byPeriod map[int]float64 // the same sum, split
	draws    []draw          // a random sample of them, in random order
}

type draw struct {
	step    int
	stress  float64
	lottery uint64
}

type survey struct {
	strata map[int]*stratum
	even   []draw // the evenly spaced steps
	levels []int  // the stratum of each of those
}

// surveySteps applies x = 0 at every step.
func (s *Scenario) surveySteps(ctx context.Context, even []int) *survey {
	steps, parts := s.Live.Steps, make([]survey, stretches)
	inStretches(steps, func(k, from, to int) {
		const atOnce = 32
		part, plant, random := &parts[k], s.moving.clone(), seed.Stream(uint64(k), "survey")
		plant.tolerate(surveyErrorPU)
		part.strata = map[int]*stratum{}
		plant.startAt(from)
		points, values := slices.Repeat([][]float64{make([]float64, len(s.Problem.Lower))}, atOnce), make([]algorithms.Values, atOnce)
		for i := range values {
			values[i].Constraints = make([]float64, s.Problem.Constraints)
		}
		next, _ := slices.BinarySearch(even, from)
		for step := from; step < to && ctx.Err() == nil; {
			count := min(atOnce, to-step)
			_ = plant.Evaluate(points[:count], values[:count]) // each point has its own Failure
			for _, v := range values[:count] {
				level, stress := s.stressOf(v)
				level += levelsApart * s.Live.topologyAt(step)
				d := draw{step, stress, random.Uint64()}
				part.stratum(level).add(d, step*len(even)/steps)
				if next < len(even) && even[next] == step {
					part.even, part.levels, next = append(part.even, d), append(part.levels, level), next+1
				}
				step++
			}
		}
	})
	whole := &survey{strata: map[int]*stratum{}}
	for _, part := range parts {
		whole.even, whole.levels = append(whole.even, part.even...), append(whole.levels, part.levels...)
		for level, from := range part.strata {
			to := whole.stratum(level)
			to.steps, to.stress, to.draws = to.steps+from.steps, to.stress+from.stress, append(to.draws, from.draws...)
			for period, stress := range from.byPeriod {
				to.byPeriod[period] += stress
			}
			to.keepLuckiest()
		}
	}
	return whole
}

func (s *Scenario) stressOf(v algorithms.Values) (level int, stress float64) {
	switch stress = v.Objective + s.Live.Price*v.Violation(); {
	case v.Failure != nil || math.IsNaN(stress) || math.IsInf(stress, 0):
		return collapsed, 1
	case stress <= 0:
		return calm, 1
	}
	return int(math.Floor(strataPerOctave * math.Log2(stress))), stress
}

func (s *survey) stratum(level int) *stratum {
	if s.strata[level] == nil {
		s.strata[level] = &stratum{byPeriod: map[int]float64{}}
	}
	return s.strata[level]
}

// inOrder makes sums over the strata the same in every run.
func (s *survey) inOrder() []int { return slices.Sorted(maps.Keys(s.strata)) }

func (t *stratum) add(d draw, period int) {
	t.steps, t.stress = t.steps+1, t.stress+d.stress
	t.byPeriod[period] += d.stress
	if t.draws = append(t.draws, d); len(t.draws) == 2*mostDraws {
		t.keepLuckiest()
	}
}

func (t *stratum) keepLuckiest() {
	slices.SortFunc(t.draws, func(a, b draw) int { return cmp.Compare(a.lottery, b.lottery) })
	t.draws = t.draws[:min(len(t.draws), mostDraws)]
}

// ratio returns the optimum per unit of stress in a sample, and the variance of one optimum about that.
func ratio(sample []draw, optima map[int]moment) (ratio, variance float64) {
	var optimum, stress float64
	for _, d := range sample {
		optimum, stress = optimum+optima[d.step].objective, stress+d.stress
	}
	for _, d := range sample {
		variance += squared(optima[d.step].objective-optimum/stress*d.stress) / float64(max(1, len(sample)-1))
	}
	return optimum / stress, variance
}

// judgeEvenSamples returns how far the sum that they stand for may be from the sum over all
// steps: the bias that the survey shows, and twice the standard error of what it cannot show.
func (s *survey) judgeEvenSamples(optima map[int]moment, find func(steps []int)) (bias, scatter float64) {
	samples := map[int][]draw{}
	for k, d := range s.even {
		samples[s.levels[k]] = append(samples[s.levels[k]], d)
	}
	var missed []int
	for level, t := range s.strata {
		if samples[level] == nil {
			samples[level], missed = t.draws[:1], append(missed, t.draws[0].step)
		}
	}
	find(missed)
	var steps, surveyed, sampled, squares, last float64
	ratios := map[int]float64{}
	for _, level := range s.inOrder() {
		ratios[level], _ = ratio(samples[level], optima)
		steps, surveyed = steps+float64(s.strata[level].steps), surveyed+ratios[level]*s.strata[level].stress
	}
	// What drifts slowly is no error of evenly spaced samples, so only successive differences count.
	for k, d := range s.even {
		residual := optima[d.step].objective - ratios[s.levels[k]]*d.stress
		sampled, squares, last = sampled+optima[d.step].objective, squares+squared(residual-last)/2, residual
	}
	weight := steps / float64(len(s.even))
	return math.Abs(surveyed - weight*sampled), 2 * weight * math.Sqrt(squares*(1-1/weight))
}

// estimate draws samples where they help most, until twice the standard error is within aim, as a
// share, or it has mostSamples. It returns the sum of the optima in each period, and that error.
func (s *survey) estimate(ctx context.Context, aim float64, mostSamples int, optima map[int]moment, find func(steps []int)) (byPeriod []float64, uncertainty float64) {
	const firstDraws, mostRounds = 8, 8
	levels := s.inOrder()
	counts, ratios, spreads := slices.Repeat([]int{firstDraws}, len(levels)), make([]float64, len(levels)), make([]float64, len(levels))
	for round := 1; ; round++ {
		var steps []int
		for i, level := range levels {
			counts[i] = min(counts[i], len(s.strata[level].draws))
			for _, d := range s.strata[level].draws[:counts[i]] {
				steps = append(steps, d.step)
			}
		}
		find(steps)
		var sum, variance, spread float64
		for i, level := range levels {
			t, count := s.strata[level], float64(counts[i])
			ratios[i], spreads[i] = ratio(t.draws[:counts[i]], optima)
			spreads[i] = float64(t.steps) * math.Sqrt(spreads[i])
			sum, spread = sum+ratios[i]*t.stress, spread+spreads[i]
			variance += spreads[i] * spreads[i] / count * (1 - count/float64(t.steps))
		}
		if uncertainty = 0; variance > 0 {
			uncertainty = 2 * math.Sqrt(variance) / math.Abs(sum)
		}
		if uncertainty <= aim && round > 1 || round == mostRounds || len(steps) >= mostSamples || ctx.Err() != nil {
			break
		}
		// Neyman's allocation, and always some more for the strata that weigh much, lest a first few agree by chance.
		wanted := min(float64(len(steps))*min(4, 1.2*squared(uncertainty/aim)), float64(mostSamples))
		for i, level := range levels {
			if sum != 0 {
				counts[i] = max(counts[i], int(200*math.Abs(ratios[i]*s.strata[level].stress/sum)))
			}
			if spread > 0 {
				counts[i] = max(counts[i], int(math.Ceil(wanted*spreads[i]/spread)))
			}
		}
	}
	byPeriod = make([]float64, len(s.even))
	for i, level := range levels {
		for period, stress := range s.strata[level].byPeriod {
			byPeriod[period] += ratios[i] * stress
		}
	}
	return byPeriod, uncertainty
}

func squared(value float64) float64 { return value * value }
