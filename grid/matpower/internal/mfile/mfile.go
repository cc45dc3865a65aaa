// Package mfile runs the subset of MATLAB that case files are written in.
//
// It never skips a statement. An assignment that it cannot carry out leaves its
// target unknown, and the reason surfaces when something asks for that target.
// So an exotic statement about costs does no harm, and one about buses is refused.
package mfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// These limits bound both memory and time.
const (
	maxNesting       = 100        // of brackets, signs, fields and blocks
	maxOperatorChain = 1000       // as in 1 + 1 + ... + 1
	maxTerms         = 3_000_000  // of statements and expressions; plain numbers in a matrix are free
	maxMatrixCells   = 20_000_000 // in one matrix
	maxWrittenCells  = 40_000_000 // in all the matrices that a file spells out
	maxComputedCells = 60_000_000 // read or made by its loops, and again by its other statements
	loopTermCost     = 8          // in cells, of each statement and term that a loop evaluates
)

// Error is a fault on one line of a file.
type Error struct {
	Line   int
	Reason string
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Reason) }

// locate gives err a line, unless it has one.
func locate(line int, err error) *Error {
	if located, ok := errors.AsType[*Error](err); ok {
		return located
	}
	return &Error{line, err.Error()}
}

// Workspace holds the variables that a file leaves behind.
type Workspace struct {
	Outputs   []string // of the file's function; none for a script
	Warnings  []*Error
	variables *value
}

// Run executes a script, or a file's first function with no arguments. Without a
// loader, it cannot call on other files.
func Run(source string, load Loader) (*Workspace, error) {
	program, err := parse(source)
	if err != nil {
		return nil, err
	}
	m := &machine{program: program, variables: newStruct(), load: load, end: -1}
	if _, err := m.runBlock(program.body); err != nil {
		return nil, err
	}
	return &Workspace{program.outputs, m.warnings, m.variables}, nil
}

// Has reports whether a path such as "mpc.bus" may have been assigned.
func (w *Workspace) Has(path string) bool {
	return w.variables.lookup(strings.Split(path, ".")) != nil
}

// Owners lists the variables that are structs with a field, in order of name.
func (w *Workspace) Owners(field string) (names []string) {
	for name, v := range w.variables.fields {
		if v.fields[field] != nil {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

// Matrix returns the numbers at a path such as "mpc.bus".
func (w *Workspace) Matrix(path string) (*Matrix, error) {
	found := w.variables.lookup(strings.Split(path, "."))
	switch {
	case found == nil:
		return nil, fmt.Errorf("the file does not set %s", path)
	case found.unknown != nil:
		reason := fmt.Sprintf("%s; %s depends on this", found.unknown.Reason, path)
		if found.line > found.unknown.Line {
			reason += fmt.Sprintf(" through line %d", found.line)
		}
		return nil, &Error{found.unknown.Line, reason}
	case found.matrix == nil:
		return nil, &Error{found.line, path + " must hold numbers"}
	}
	return found.matrix, nil
}

// Line returns the line of the last statement to set a path, or 0.
func (w *Workspace) Line(path string) int {
	if found := w.variables.lookup(strings.Split(path, ".")); found != nil {
		return found.line
	}
	return 0
}
