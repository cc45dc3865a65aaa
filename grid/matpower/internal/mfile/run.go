package mfile

import (
	"errors"
	"fmt"
	"slices"
)

type machine struct {
	variables      *value
	localFunctions map[string]bool
	spent          int // cells computed
	depth          int // of the expression being evaluated
	end            int // what end stands for in the index being evaluated, or -1
}

// These only print or set up the display.
var harmlessCommands = []string{"clc", "close", "disp", "display", "format", "fprintf", "more", "printf", "tic", "toc", "warning"}

func (m *machine) runBlock(body []*statement) (returned bool, err error) {
	for _, s := range body {
		if returned, err = m.run(s); err == nil && m.spent > maxComputedCells {
			err = errTooMuchWork
		}
		if err != nil {
			return false, locate(s.line, err)
		}
		if returned {
			break
		}
	}
	return returned, nil
}

func (m *machine) run(s *statement) (returned bool, err error) {
	switch s.kind {
	case assignment:
		if err := m.assign(s); err != nil {
			m.forgetTargets(s, locate(s.line, err))
		}
	case conditional:
		holds, err := m.condition(s.source)
		switch {
		case err != nil:
			return false, m.forgetEffects(s, locate(s.line, err))
		case holds:
			return m.runBlock(s.body)
		}
		return m.runBlock(s.otherwise)
	case opaqueBlock:
		return false, m.forgetEffects(s, &Error{s.line, fmt.Sprintf("a block that starts with %s is not supported", s.word)})
	case jump:
		if s.word != "return" {
			return false, fmt.Errorf("%s outside a loop", s.word)
		}
		return true, nil
	default:
		return false, m.runCommand(s)
	}
	return false, nil
}

// isFree reports whether a name still has its built-in meaning.
func (m *machine) isFree(name string) bool {
	return m.variables.fields[name] == nil && !m.localFunctions[name]
}

func (m *machine) isHarmless(s *statement) bool {
	return slices.Contains(harmlessCommands, s.word) && m.isFree(s.word)
}

func (m *machine) runCommand(s *statement) error {
	isBare := s.kind == command || s.source.kind == nameExpr || s.source.kind == indexExpr && len(s.source.operands) == 1
	switch {
	case m.isHarmless(s):
		return nil
	case s.word == "define_constants" && isBare && m.isFree(s.word):
		return m.defineConstants(s.line)
	case s.word == "clear" && isBare && m.isFree(s.word):
		return m.clear(s.arguments)
	case s.kind == command:
		return fmt.Errorf("the command %.40q is not supported, and could change the network", s.word)
	}
	// An expression that can be evaluated only prints its value.
	_, err := m.evaluate(s.source)
	return err
}

func (m *machine) clear(names []string) error {
	if len(names) == 0 || names[0] == "all" || names[0] == "variables" {
		m.variables = newStruct()
	}
	for _, name := range names {
		if !isLetter(name[0]) {
			return errors.New("clear is supported only with plain names")
		}
		delete(m.variables.fields, name)
	}
	return nil
}

// forgetEffects stands in for a block that cannot be run: whatever it might
// assign becomes unknown. It fails if the block might do more than assign.
func (m *machine) forgetEffects(s *statement, why *Error) error {
	switch {
	case s.kind == assignment:
		m.forgetTargets(s, why)
	case s.kind == conditional || s.kind == opaqueBlock:
		for _, inner := range slices.Concat(s.body, s.otherwise) {
			if err := m.forgetEffects(inner, why); err != nil {
				return err
			}
		}
	case !m.isHarmless(s) && s.word != "break" && s.word != "continue":
		return &Error{why.Line, fmt.Sprintf("%s, so it is not known whether line %d runs", why.Reason, s.line)}
	}
	return nil
}

func (m *machine) forgetTargets(s *statement, why *Error) {
	for _, target := range s.targets {
		path, _ := target.path()
		// The first fault is the one to report.
		if old := m.variables.lookup(path); old == nil || old.unknown == nil {
			m.store(path, &value{unknown: why}, s.line)
		}
	}
}

func (m *machine) assign(s *statement) error {
	if columns, ok := m.columnFunction(s.source); ok {
		return m.assignColumns(s, columns)
	}
	source, err := m.evaluate(s.source)
	if err != nil {
		return err
	}
	if len(s.targets) > 1 {
		return errors.New("several outputs are supported only from idx_bus, idx_brch, idx_gen and idx_cost")
	}
	// Variables never share a value, so that cells can be set in place.
	if source.line != 0 {
		if source, err = m.clone(source); err != nil {
			return err
		}
	}
	target := s.targets[0]
	if path, whole := target.path(); whole {
		m.store(path, source, s.line)
		return nil
	}
	if target.kind == indexExpr {
		if path, whole := target.operands[0].path(); whole {
			return m.assignCells(s, path, source)
		}
	}
	return errors.New("assignment to a cell array, a struct array or a computed field is not supported")
}

func (m *machine) assignCells(s *statement, path []string, source *value) error {
	old := m.variables.lookup(path)
	if old == nil {
		old = &value{matrix: &Matrix{}}
	}
	if old.matrix == nil || source.matrix == nil {
		return errNotNumbers
	}
	subscripts, err := m.subscripts(old.matrix, s.targets[0].operands[1:])
	if err != nil {
		return err
	}
	var changed *Matrix
	if s.source.kind == matrixExpr && len(s.source.literal.rowEnds) == 0 {
		changed, err = m.without(old.matrix, subscripts)
	} else {
		changed, err = m.setCells(old.matrix, subscripts, source.matrix)
	}
	if err == nil {
		m.store(path, &value{matrix: changed}, s.line)
	}
	return err
}

// store sets a variable or field, making structs on the way as MATLAB does.
func (m *machine) store(path []string, v *value, line int) {
	owner := m.variables
	for _, name := range path[:len(path)-1] {
		next := owner.fields[name]
		switch {
		case next == nil || next.matrix != nil && len(next.matrix.cells) == 0:
			next = newStruct()
			next.line = line
			owner.fields[name] = next
		case next.unknown != nil:
			return
		case next.fields == nil:
			owner.fields[name] = &value{unknown: &Error{line, name + " is not a struct"}, line: line}
			return
		}
		owner = next
	}
	v.line = line
	owner.fields[path[len(path)-1]] = v
}
