package child

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/zogrid/zogrid/algorithms"
)

var optimiserOffers = []string{optionBinary, optionFailures, optionCorrections, optionStructure, optionNames, optionStream}

// Optimiser returns a method that runs the command, once per run.
func (c Command) Optimiser(name string) algorithms.Method {
	return algorithms.Method{Name: name, Run: func(o *algorithms.Oracle, start algorithms.Point, s algorithms.Settings) error {
		p, err := c.start(o.Context())
		if err != nil {
			return err
		}
		defer closeAll(p)
		session := optimiserSession{peer: p, link: p.link, oracle: o, progress: newProgress(c.Timeout)}
		return session.serve(start.X, s)
	}}
}

// peer is the optimiser's end of a link: a child, or the caller.
type peer interface {
	receive(types ...string) (message, error)
	// end returns errEnded if the peer ends well.
	end() error
	failure(role string, cause error) error
}

type optimiserSession struct {
	peer
	link     *link
	oracle   *algorithms.Oracle
	box      algorithms.Problem
	attended bool
	progress *progress
	price    *float64

	options               []string
	corrects              bool
	outcome               error // ErrBudget once a query has been refused
	answered, recommended bool
}

func (s *optimiserSession) serve(start []float64, settings algorithms.Settings) error {
	o := s.oracle
	s.box.Lower, s.box.Upper = o.Bounds()
	err := s.link.send(message{
		Type: "problem", Protocol: protocolVersion,
		Lower: s.box.Lower, Upper: s.box.Upper, ConstraintCount: new(o.Constraints()),
		Start: start, Budget: o.Remaining(), Seed: new(o.Rand().Uint32()), Noise: new(o.Noise()), Settings: &settings,
		IntervalSeconds: o.IntervalSeconds(), DelaySteps: o.DelaySteps(), Offers: optimiserOffers,
	})
	types := []string{"query", "recommend", "options", "done"}
	for err == nil {
		var m message
		m, err = s.receive(types...)
		if err == nil && m.Type == "done" {
			err = s.end()
		}
		if errors.Is(err, errEnded) {
			if s.mayEnd() {
				return s.outcome
			}
			err = errors.New("it ended without recommending a point")
		}
		if err != nil {
			return s.failure("optimiser", err)
		}
		before := o.Remaining()
		if err = s.handle(m); err == nil {
			if stalled := s.progress.note(o.Remaining() < before); stalled != nil {
				return s.failure("optimiser", stalled)
			}
		}
	}
	return err
}

// mayEnd is false for an optimiser that has forgotten to answer. On a live problem its queries are its answers.
func (s *optimiserSession) mayEnd() bool {
	if s.answered {
		return s.attended || s.recommended || s.oracle.IntervalSeconds() > 0
	}
	return s.attended || s.recommended || s.outcome != nil
}

func (s *optimiserSession) handle(m message) error {
	switch fault := s.check(m); {
	case fault != nil && s.corrects:
		return s.link.send(message{Type: "rejected", Message: fault.Error()})
	case fault != nil:
		return s.failure("optimiser", fault)
	case m.Type == "query":
		return s.answer(m.Points)
	case m.Type == "options":
		return s.agree(m.Options)
	}
	s.recommended = true
	if err := s.oracle.Recommend(m.X, m.Y); err != nil || !s.corrects {
		return err
	}
	return s.link.send(message{Type: "accepted"})
}

// check finds the peer's faults before the oracle does, which would end the run without its line.
func (s *optimiserSession) check(m message) error {
	points := m.Points
	switch {
	case m.Type == "options":
		return nil
	case m.Type == "query" && len(points) == 0:
		return errors.New("its query has no points")
	case len(points) <= s.oracle.Remaining() && !fits(len(points), s.answerColumns()):
		return errTooLarge
	case len(m.Y) != 0 && len(m.Y) != s.oracle.Constraints():
		return fmt.Errorf("y has %d values, and the problem has %d constraints", len(m.Y), s.oracle.Constraints())
	case !m.Y.finite():
		return fmt.Errorf("in y, %w", errNotFinite)
	case m.Type == "recommend":
		points = []vector{m.X}
	}
	for i, x := range points {
		if s.box.CheckPoint(x) == nil {
			continue
		}
		s.box.ForgiveRounding(x)
		err := s.box.CheckPoint(x)
		if !x.finite() {
			err = fmt.Errorf("in x, %w", errNotFinite)
		}
		if err != nil && len(points) > 1 {
			return fmt.Errorf("point %d of the batch, counted from 0: %w", i, err)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *optimiserSession) answerColumns() int {
	if structure := s.oracle.Structure(); structure != nil {
		return 1 + s.oracle.Constraints() + structure.Measurements
	}
	return 1 + s.oracle.Constraints()
}

// agree switches on those of the options that it can, for good, and names all that are on.
func (s *optimiserSession) agree(asked []string) error {
	reply := message{Type: "options"}
	for _, option := range optimiserOffers {
		if !slices.Contains(asked, option) {
			continue
		}
		switch option {
		case optionBinary:
			s.link.binary = true
		case optionFailures:
			s.oracle.HearFailures()
		case optionCorrections:
			s.corrects = true
		case optionStructure:
			structure := s.oracle.AskStructure()
			if structure == nil {
				continue
			}
			reply.Structure = describeStructure(structure, s.price)
		case optionNames:
			reply.Names = describeNames(s.oracle, len(s.box.Lower))
		case optionStream:
			s.oracle.Stream()
			reply.Remaining = new(s.oracle.Remaining())
		}
		if !slices.Contains(s.options, option) {
			s.options = append(s.options, option)
		}
	}
	reply.Options = append([]string{}, s.options...)
	return s.link.send(reply)
}

func (s *optimiserSession) answer(asked []vector) error {
	points := make([][]float64, len(asked))
	for i, x := range asked {
		points[i] = x
	}
	values, err := s.oracle.Query(points...)
	if errors.Is(err, algorithms.ErrBudget) {
		s.outcome = err
		return s.link.send(message{Type: "refused", Remaining: new(s.oracle.Remaining())})
	}
	if err != nil {
		return err
	}
	s.answered = true
	reply := message{Type: "values", Remaining: new(s.oracle.Remaining()), Objectives: make(vector, len(values)), Constraints: make([]vector, len(values))}
	for i, v := range values {
		if v.Failure != nil {
			reply.Failures, v.Objective = append(reply.Failures, failure{i, v.Failure.Error()}), math.NaN()
			for _, unknown := range [][]float64{v.Constraints, v.Measurements} {
				for j := range unknown {
					unknown[j] = math.NaN()
				}
			}
		}
		reply.Objectives[i], reply.Constraints[i] = v.Objective, v.Constraints
		if s.oracle.Structure() != nil {
			reply.Measurements = append(reply.Measurements, v.Measurements)
		}
	}
	return s.link.send(reply)
}
