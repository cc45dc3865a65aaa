package mfile

import (
	"errors"
	"fmt"
	"strings"
)

// Loader gives the case of a name, as the variable at a path of a workspace. The
// name is called as a function, or else is an argument of loadcase.
type Loader func(name string, isCall bool) (from *Workspace, path string, err error)

// ErrNoSuchFile is a loader's answer for a call of a name that it does not know.
var ErrNoSuchFile = errors.New("there is no such file")

// NewWorkspace returns a workspace with no variables, for data that is not text.
func NewWorkspace() *Workspace { return &Workspace{variables: newStruct()} }

// NewMatrix takes over cells, which are listed row by row.
func NewMatrix(rows, cols int, cells []float64) *Matrix {
	return &Matrix{Rows: rows, Cols: cols, cells: cells}
}

// Set puts a matrix at a path such as "mpc.bus".
func (w *Workspace) Set(path string, matrix *Matrix) {
	(&machine{variables: w.variables}).store(strings.Split(path, "."), &value{matrix: matrix}, 0)
}

func (v *value) isText() bool { return v.matrix == nil && v.fields == nil && v.unknown == nil }

// callOther calls the functions whose arguments are not all numbers, and other files.
func (m *machine) callOther(name string, argumentList []*expr) (*value, error) {
	unsupported := fmt.Errorf("%.40q is not a variable or a supported function", name)
	if len(argumentList) == 0 && m.load != nil {
		loaded, err := m.loadCase(name, true)
		if errors.Is(err, ErrNoSuchFile) {
			return nil, unsupported
		}
		return loaded, err
	}
	if (name != "loadcase" || len(argumentList) != 1 || m.load == nil) && (name != "isfield" || len(argumentList) != 2) {
		return nil, unsupported
	}
	first, err := m.evaluate(argumentList[0])
	if err != nil {
		return nil, err
	}
	if name == "loadcase" {
		if first.isText() {
			return m.loadCase(first.text, false)
		}
		return m.clone(first)
	}
	field, err := m.evaluate(argumentList[1])
	if err != nil {
		return nil, err
	}
	found := first.fields[field.text]
	if found != nil && found.unknown != nil {
		return nil, found.unknown // it may never have been set
	}
	return &value{matrix: boolean(found != nil)}, nil
}

func (m *machine) loadCase(name string, isCall bool) (*value, error) {
	from, path, err := m.load(name, isCall)
	if err != nil {
		return nil, err
	}
	found := from.variables.lookup(strings.Split(path, "."))
	if found == nil {
		return nil, fmt.Errorf("%.40q does not set %s", name, path)
	}
	copied, err := m.clone(found)
	if err != nil {
		return nil, err
	}
	if copied.unknown != nil {
		return nil, fmt.Errorf("%.40s: %s", name, copied.unknown.Error())
	}
	copied.forgetLines(name)
	return copied, nil
}

// forgetLines makes a value fit for another file, in which its lines mean nothing.
func (v *value) forgetLines(origin string) {
	if v.line = 0; v.matrix != nil {
		v.matrix.rowLines = nil
	}
	if v.unknown != nil {
		v.unknown = &Error{0, fmt.Sprintf("%.40s: %v", origin, v.unknown)}
	}
	for _, field := range v.fields {
		field.forgetLines(origin)
	}
}
