package scenarios

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/internal/seed"
)

// Linked returns the problem that a method sees in one run: the scenario's, with
// box as its plant, behind the scenario's [Conditions]. Whoever scores the run does
// so inside box, which gets every applied point and gives the whole truth.
//
// With partial metering the problem has fewer measurements and constraints than the
// scenario. The run's seed draws the noise, the losses and the wrong model. A local
// method has no link, so only the noise reaches it.
func (s *Scenario) Linked(ctx context.Context, box algorithms.BlackBox, told algorithms.Told, runSeed uint64) (algorithms.Problem, error) {
	p := s.Problem
	if p.BlackBox = box; s.link == nil {
		return p, nil
	}
	rules := *s.link
	if told == algorithms.ToldLocal {
		rules = linkRules{meterNoise: rules.meterNoise}
	}
	if rules.modelError > 0 {
		p.Sensitivities = sync.OnceValues(func() ([][]float64, error) { return s.still.wrongSensitivities(rules.modelError, runSeed) })
	}
	if rules.seen != nil {
		p = restricted(p, rules.seen)
	} else {
		for k := range p.Structure.Measurements {
			rules.seen = append(rules.seen, k)
		}
	}
	l := &link{
		linkRules: rules, plant: box, whole: s.Problem.Structure, structure: p.Structure,
		noise: seed.Stream(runSeed, "meter noise"), loss: seed.Stream(runSeed, "dropout"),
	}
	for range max(1, l.delaySteps) {
		l.inFlight = append(l.inFlight, newValues(l.structure))
	}
	p.BlackBox, p.Noise, p.MeterNoise, p.DelaySteps = l, math.Hypot(p.Noise, l.meterNoise), l.meterNoise, l.delaySteps
	if l.delaySteps == 0 {
		return p, nil
	}
	p.StartStream = func() { l.streaming = true }
	return p, l.sendEarlierReadings(ctx, s)
}

// sendEarlierReadings fills the link as if the grid had stood at its first step, with the start applied.
func (l *link) sendEarlierReadings(ctx context.Context, s *Scenario) error {
	box, release, err := s.NewBlackBox(ctx)
	if err != nil {
		return err
	}
	defer release()
	start, truth := s.Start, []algorithms.Values{newValues(l.whole)}
	if start == nil {
		start = s.Problem.Lower
	}
	if err := box.Evaluate([][]float64{start}, truth); err != nil && truth[0].Failure == nil {
		return err
	}
	for range l.delaySteps {
		l.send(start, &truth[0])
	}
	return nil
}

// restricted returns the problem without the measurements that are not seen, and all that rests on them.
func restricted(p algorithms.Problem, seen []int) algorithms.Problem {
	whole, names, model := p.Structure, p.Names, p.Sensitivities
	p.Structure = &algorithms.Structure{Quadratic: whole.Quadratic, Linear: whole.Linear, Measurements: len(seen), Regulated: whole.Regulated, Plants: whole.Plants}
	beforeLoadings, _ := slices.BinarySearch(seen, whole.Measurements-whole.Loadings)
	p.Structure.Loadings = len(seen) - beforeLoadings
	p.Names, p.Sites = algorithms.Names{Variables: names.Variables, Measurements: pick(names.Measurements, seen)}, nil
	for _, penalty := range whole.Penalties {
		if k, ok := slices.BinarySearch(seen, penalty.Measurement); ok {
			penalty.Measurement = k
			p.Structure.Penalties = append(p.Structure.Penalties, penalty)
		}
	}
	for j, limit := range whole.Limits {
		if k, ok := slices.BinarySearch(seen, limit.Measurement); ok {
			limit.Measurement = k
			p.Structure.Limits, p.Names.Constraints = append(p.Structure.Limits, limit), append(p.Names.Constraints, names.Constraints[j])
		}
	}
	p.Constraints = len(p.Structure.Limits)
	p.Sensitivities = func() ([][]float64, error) {
		rows, err := model()
		if err != nil {
			return nil, err
		}
		return pick(rows, seen), nil
	}
	return p
}

func pick[T string | Rated | []float64](all []T, positions []int) []T {
	picked := make([]T, len(positions))
	for i, position := range positions {
		picked[i] = all[position]
	}
	return picked
}

// wrongSensitivities are those of a model with each impedance times exp(spread·z).
func (p *plant) wrongSensitivities(spread float64, runSeed uint64) (rows [][]float64, err error) {
	random, model := seed.Stream(runSeed, "model error"), p.clone()
	if model.network, err = p.network.misjudged(func() float64 { return math.Exp(spread * random.NormFloat64()) }); err == nil {
		rows, err = model.sensitivities()
	}
	if err != nil {
		return nil, fmt.Errorf("with a model-error of %g the model has no power flow: %w", spread, err)
	}
	return rows, nil
}
