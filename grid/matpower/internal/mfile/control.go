package mfile

import (
	"errors"
	"fmt"
	"slices"
)

func (m *machine) runConditional(s *statement) (jumped string, err error) {
	holds, err := m.condition(s.source)
	switch {
	case err != nil && m.loops > 0 && leavesLoop(s):
		return "", locate(s.line, err)
	case err != nil:
		return "", m.forgetEffects(s, locate(s.line, err))
	case holds:
		return m.runBlock(s.body)
	}
	return m.runBlock(s.otherwise)
}

func leavesLoop(s *statement) bool {
	if s.kind == forLoop || s.kind == whileLoop {
		return false
	}
	return s.kind == jump || slices.ContainsFunc(s.body, leavesLoop) || slices.ContainsFunc(s.otherwise, leavesLoop)
}

func (m *machine) isCase(subject, label *expr) (*Matrix, error) {
	a, err := m.evaluate(subject)
	if err != nil {
		return nil, err
	}
	b, err := m.evaluate(label)
	switch {
	case err != nil:
		return nil, err
	case a.isText() && b.isText():
		return boolean(a.text == b.text), nil
	case a.matrix != nil && b.matrix != nil && a.matrix.isScalar() && b.matrix.isScalar():
		return boolean(a.matrix.cells[0] == b.matrix.cells[0]), nil
	}
	return nil, errors.New("a switch is supported only on single numbers, or on text")
}

// runAttempt runs a try block. After a fault it is not known whether MATLAB
// would have met it too, and so how much of the block and of its catch would run.
func (m *machine) runAttempt(s *statement) (jumped string, err error) {
	faults := m.faults
	if jumped, err = m.runBlock(s.body); err == nil && m.faults > faults {
		err = m.lastFault
	}
	switch {
	case err == nil:
		return jumped, nil
	case m.loops > 0 && leavesLoop(s):
		return "", err
	}
	return "", m.giveUp(s, err)
}

// runLoop gives up a loop that it cannot finish. Loops have an allowance of their
// own, so that a long one about something else does not stop the file.
func (m *machine) runLoop(s *statement) (jumped string, err error) {
	if m.loops == 0 {
		outside := m.spent
		m.spent = m.spentInLoops
		defer func() { m.spent, m.spentInLoops = outside, m.spent }()
	}
	m.loops++
	jumped, err = m.iterate(s)
	m.loops--
	switch {
	case m.spent > maxComputedCells && m.loops == 0:
		err = &Error{s.line, fmt.Sprintf("the loop does not end within the limit of %d cells' worth of work", maxComputedCells)}
	case m.spent > maxComputedCells:
		return "", errTooMuchWork
	case err == nil:
		return jumped, nil
	}
	return "", m.giveUp(s, err)
}

func (m *machine) iterate(s *statement) (jumped string, err error) {
	next := func() (bool, error) { return m.condition(s.source) }
	if s.kind == forLoop {
		if next, err = m.eachColumn(s); err != nil {
			return "", err
		}
	}
	for jumped != "break" {
		if more, err := next(); err != nil || !more {
			return "", err
		}
		if err := m.spend(loopTermCost); err != nil {
			return "", err
		}
		if jumped, err = m.runBlock(s.body); err != nil || jumped == "return" {
			return jumped, err
		}
	}
	return "", nil
}

// eachColumn returns a function that sets a for loop's variable to its next value.
func (m *machine) eachColumn(s *statement) (func() (bool, error), error) {
	path, whole := s.targets[0].path()
	if !whole || len(s.targets) > 1 {
		return nil, errors.New("a for loop needs a plain variable")
	}
	values, err := m.numbers(s.source)
	if err == nil {
		values, err = m.transpose(values) // which also copies what the body may change
	}
	if err != nil {
		return nil, err
	}
	m.store(path, &value{matrix: &Matrix{}}, s.line)
	done := 0
	return func() (bool, error) {
		if done == values.Rows || values.Cols == 0 {
			return false, nil
		}
		column := &Matrix{Rows: values.Cols, Cols: 1, cells: slices.Clip(values.Row(done)), logical: values.logical}
		m.store(path, &value{matrix: column}, s.line)
		done++
		return true, nil
	}, nil
}

// giveUp forgets what a block may have done, or else returns the fault in it.
func (m *machine) giveUp(s *statement, fault error) error {
	why := locate(s.line, fault)
	err := m.forgetEffects(s, why)
	if err != nil && why.Line > s.line {
		return why
	}
	return err
}

// forgetEffects stands in for a block that cannot be run: whatever it might
// assign becomes unknown. It fails if the block might do more than assign.
func (m *machine) forgetEffects(s *statement, why *Error) error {
	if m.loops > 0 {
		m.spent += loopTermCost
	}
	switch s.kind {
	case assignment, forLoop:
		m.forgetTargets(s, why)
	case jump:
		if s.word == "return" && m.mayHaveReturned == nil {
			m.mayHaveReturned = &Error{why.Line, fmt.Sprintf("%s, so it is not known whether line %d returns", why.Reason, s.line)}
		}
	case evaluation, command:
		// Where an error is raised or a variable cleared, there is no case to be wrong about.
		if !slices.Contains([]string{"error", "clear", "clearvars"}, s.word) && !m.isHarmless(s) {
			return &Error{why.Line, fmt.Sprintf("%s, so it is not known whether line %d runs", why.Reason, s.line)}
		}
	}
	for _, inner := range slices.Concat(s.body, s.otherwise) {
		if err := m.forgetEffects(inner, why); err != nil {
			return err
		}
	}
	return nil
}
