package mfile

import (
	"errors"
	"fmt"
)

type machine struct {
	*program
	variables *value
	load      Loader
	warnings  []*Error

	spent           int // cells computed: by loops while one runs, and else by the rest
	spentInLoops    int
	loops           int    // how many are running
	faults          int    // assignments that could not be carried out
	mayHaveReturned *Error // why it is not known whether the rest of the file runs
	lastFault       *Error
	depth           int // of the expression being evaluated
	end             int // what end stands for in the index being evaluated, or -1
}

// runBlock returns the jump that ended the block early, if one did.
func (m *machine) runBlock(body []*statement) (jumped string, err error) {
	for _, s := range body {
		if jumped, err = m.run(s); err == nil && m.spent > maxComputedCells {
			err = errTooMuchWork
		}
		if err != nil {
			return "", locate(s.line, err)
		}
		if jumped != "" {
			break
		}
	}
	return jumped, nil
}

func (m *machine) run(s *statement) (jumped string, err error) {
	if m.loops > 0 {
		m.spent += loopTermCost
	}
	if m.mayHaveReturned != nil {
		return "", m.forgetEffects(s, m.mayHaveReturned)
	}
	switch s.kind {
	case assignment:
		if err := m.assign(s); err != nil {
			m.forgetTargets(s, locate(s.line, err))
		}
	case conditional:
		return m.runConditional(s)
	case forLoop, whileLoop:
		return m.runLoop(s)
	case attempt:
		return m.runAttempt(s)
	case jump:
		if s.word != "return" && m.loops == 0 {
			return "", fmt.Errorf("%s outside a loop", s.word)
		}
		return s.word, nil
	default:
		return "", m.runCommand(s)
	}
	return "", nil
}

// isFree reports whether a name still has its built-in meaning.
func (m *machine) isFree(name string) bool {
	return m.variables.fields[name] == nil && !m.localFunctions[name]
}

func (m *machine) forgetTargets(s *statement, why *Error) {
	m.faults, m.lastFault = m.faults+1, why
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
	if call := s.source; len(s.targets) == 2 && call.kind == indexExpr && len(call.operands) == 2 && call.operands[0].kind == nameExpr && call.operands[0].text == "size" && m.isFree("size") {
		return m.assignColumns(s, columnNames{values: source.matrix.cells})
	}
	if len(s.targets) > 1 {
		return errors.New("several outputs are supported only from size, idx_bus, idx_brch, idx_gen and idx_cost")
	}
	// Variables never share a value, so that cells can be set in place.
	if _, isVariable := s.source.path(); isVariable || source.line != 0 {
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
