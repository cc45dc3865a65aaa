package child

import (
	"errors"
	"fmt"

	"github.com/zogrid/zogrid/algorithms"
)

// mostIdleMessages ends a child that talks for ever without spending a query.
const mostIdleMessages = 10_000

// Optimiser returns a method that runs the command, once per run.
func (c Command) Optimiser(name string) algorithms.Method {
	return algorithms.Method{Name: name, Run: func(o *algorithms.Oracle, start algorithms.Point, s algorithms.Settings) error {
		p, err := c.start(o.Context())
		if err != nil {
			return err
		}
		defer closeAll(p)
		lower, upper := o.Bounds()
		session := optimiserSession{process: p, oracle: o, box: algorithms.Problem{Lower: lower, Upper: upper}}
		return session.serve(start.X, s)
	}}
}

type optimiserSession struct {
	*process
	oracle *algorithms.Oracle
	box    algorithms.Problem

	outcome               error // ErrBudget once a query has been refused
	answered, recommended bool
	idle                  int
}

func (s *optimiserSession) serve(start []float64, settings algorithms.Settings) error {
	o := s.oracle
	err := s.send(message{
		Type: "problem", Protocol: protocolVersion,
		Lower: s.box.Lower, Upper: s.box.Upper, ConstraintCount: new(o.Constraints()),
		Start: start, Budget: o.Remaining(), Seed: new(o.Rand().Uint32()), Noise: new(o.Noise()), Settings: &settings,
	})
	for err == nil {
		var m message
		m, err = s.receive("query", "recommend", "done")
		if err == nil && m.Type == "done" {
			err = s.end()
		}
		if errors.Is(err, errEnded) {
			if s.recommended || s.outcome != nil && !s.answered {
				return s.outcome
			}
			err = errors.New("it ended without recommending a point")
		}
		if err == nil {
			err = s.check(m)
		}
		if err != nil {
			return s.failure("optimiser", err)
		}
		if m.Type == "query" {
			err = s.answer(m.Points)
		} else {
			s.recommended, err = true, o.Recommend(m.X, m.Y)
		}
	}
	return err
}

// check finds the child's faults before the oracle does, so that they come with its line.
func (s *optimiserSession) check(m message) error {
	points := m.Points
	switch s.idle++; {
	case s.idle > mostIdleMessages:
		return fmt.Errorf("it sent %d messages without spending a query", mostIdleMessages)
	case m.Type == "query" && len(points) == 0:
		return errors.New("its query has no points")
	case len(m.Y) != 0 && len(m.Y) != s.oracle.Constraints():
		return fmt.Errorf("y has %d values, and the problem has %d constraints", len(m.Y), s.oracle.Constraints())
	case m.Type == "recommend":
		points = []vector{m.X}
	}
	for _, x := range points {
		s.box.ForgiveRounding(x)
		if err := s.box.CheckPoint(x); err != nil {
			return err
		}
	}
	return nil
}

func (s *optimiserSession) answer(asked []vector) error {
	points := make([][]float64, len(asked))
	for i, x := range asked {
		points[i] = x
	}
	values, err := s.oracle.Query(points...)
	if errors.Is(err, algorithms.ErrBudget) {
		s.outcome = err
		return s.send(message{Type: "refused", Remaining: new(s.oracle.Remaining())})
	}
	if err != nil {
		return err
	}
	s.idle, s.answered = 0, true
	reply := message{Type: "values", Remaining: new(s.oracle.Remaining())}
	for _, v := range values {
		reply.Objectives, reply.Constraints = append(reply.Objectives, v.Objective), append(reply.Constraints, v.Constraints)
	}
	return s.send(reply)
}
