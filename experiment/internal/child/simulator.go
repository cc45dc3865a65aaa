package child

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/scenarios"
)

// mostConstraints keeps a mistyped count from exhausting memory.
const mostConstraints = 1_000_000

// Simulator asks the command for its problem, and returns a scenario that runs
// the command again for each user of its black box.
func (c Command) Simulator(ctx context.Context) (*scenarios.Scenario, error) {
	first, scenario, err := c.openSimulator(ctx)
	if err != nil {
		return nil, err
	}
	closeAll(first)
	scenario.Open = func(ctx context.Context) (algorithms.BlackBox, error) {
		return c.reopenSimulator(ctx, scenario)
	}
	return scenario, nil
}

func (c Command) reopenSimulator(ctx context.Context, first *scenarios.Scenario) (simulator, error) {
	box, described, err := c.openSimulator(ctx)
	if err == nil && described.InstanceHash != first.InstanceHash {
		return simulator{}, box.failure("simulator", errors.New("it described another problem than when it was first started"))
	}
	return box, err
}

var errNoValues = errors.New("the simulator sent NaN or infinity")

type simulator struct{ *process }

func (c Command) openSimulator(ctx context.Context) (simulator, *scenarios.Scenario, error) {
	p, err := c.start(ctx)
	if err != nil {
		return simulator{}, nil, err
	}
	scenario, err := simulator{p}.describe()
	if err != nil {
		return simulator{}, nil, p.failure("simulator", err)
	}
	return simulator{p}, scenario, nil
}

func (s simulator) describe() (*scenarios.Scenario, error) {
	if err := s.send(message{Type: "describe", Protocol: protocolVersion, Offers: []string{optionBinary, optionFailures, optionNames}}); err != nil {
		return nil, err
	}
	m, err := s.receive("problem")
	switch {
	case err != nil:
		return nil, err
	case !m.Lower.finite() || !m.Upper.finite() || !m.Tolerances.finite():
		return nil, errNotFinite
	case m.ConstraintCount == nil || *m.ConstraintCount > mostConstraints:
		return nil, fmt.Errorf("its problem needs a constraint_count, from 0 to %d", mostConstraints)
	case m.Tolerances != nil && (len(m.Tolerances) != *m.ConstraintCount || slices.ContainsFunc(m.Tolerances, func(t float64) bool { return t < 0 })):
		return nil, errors.New("its tolerances must be one per constraint, and not negative")
	}
	s.binary = slices.Contains(m.Options, optionBinary)
	scenario := &scenarios.Scenario{
		Problem:    algorithms.Problem{Lower: m.Lower, Upper: m.Upper, Constraints: *m.ConstraintCount},
		Tolerances: m.Tolerances,
	}
	if m.Names != nil && slices.Contains(m.Options, optionNames) {
		variables, constraints := m.Names.Variables, m.Names.Constraints
		if variables != nil && len(variables) != len(m.Lower) || constraints != nil && len(constraints) != *m.ConstraintCount {
			return nil, errors.New("its names must be one per variable, and one per constraint")
		}
		scenario.Problem.Names = algorithms.Names{Variables: variables, Constraints: constraints}
	}
	figures := []vector{m.Lower, m.Upper, m.Tolerances, {float64(*m.ConstraintCount)}}
	if m.Optimum != nil {
		scenario.Reference, figures = &scenarios.Reference{Objective: *m.Optimum}, append(figures, vector{*m.Optimum})
	}
	scenario.InstanceHash = fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, figures)))
	return scenario, scenario.Problem.Validate()
}

func (s simulator) Evaluate(points [][]float64, values []algorithms.Values) error {
	if err := s.exchange(points, values); err != nil {
		return s.failure("simulator", err)
	}
	return algorithms.PointFailure(values)
}

func (s simulator) exchange(points [][]float64, values []algorithms.Values) error {
	if len(points) == 0 {
		return nil
	}
	s.clock.points = len(points)
	query := message{Type: "query"}
	for _, x := range points {
		query.Points = append(query.Points, x)
	}
	if err := s.send(query); err != nil {
		return err
	}
	m, err := s.receive("values")
	if err != nil {
		return err
	}
	if m.Constraints == nil {
		m.Constraints = make([]vector, len(points))
	}
	if len(m.Objectives) != len(points) || len(m.Constraints) != len(points) {
		return fmt.Errorf("it sent %d objectives and %d rows of constraints for %d points", len(m.Objectives), len(m.Constraints), len(points))
	}
	for i := range points {
		values[i].Failure = nil
		if !m.Objectives[i:i+1].finite() || !m.Constraints[i].finite() {
			values[i].Failure = errNoValues
		}
	}
	for _, f := range m.Failures {
		if f.Point < 0 || f.Point >= len(points) {
			return fmt.Errorf("it reported a failure at point %d of %d, where points count from 0", f.Point, len(points))
		}
		values[f.Point].Failure = errors.New("the simulator reported: " + excerptOf([]byte(f.Message)).String())
	}
	for i := range points {
		if values[i].Failure != nil {
			continue
		}
		if len(m.Constraints[i]) != len(values[i].Constraints) {
			return fmt.Errorf("it sent %d constraint values, and its problem has %d", len(m.Constraints[i]), len(values[i].Constraints))
		}
		values[i].Objective = m.Objectives[i]
		copy(values[i].Constraints, m.Constraints[i])
	}
	return nil
}
