package mfile

import (
	"fmt"
	"slices"
)

// Matrix is a table of numbers.
type Matrix struct {
	Rows, Cols int

	cells    []float64 // row by row
	rowLines []int32   // where each row was written; may be short, or hold 0
	logical  bool      // so it selects, not lists, when used as an index
}

// Row returns the cells of a row, counted from 0.
func (m *Matrix) Row(i int) []float64 { return m.cells[i*m.Cols : (i+1)*m.Cols] }

// RowLine returns the line that spells out a row, or 0 for a computed row.
func (m *Matrix) RowLine(i int) int {
	if i < len(m.rowLines) {
		return int(m.rowLines[i])
	}
	return 0
}

func scalar(x float64) *Matrix { return &Matrix{Rows: 1, Cols: 1, cells: []float64{x}} }

func boolean(b bool) *Matrix {
	result := scalar(oneIf(b))
	result.logical = true
	return result
}

func oneIf(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

func (m *Matrix) isScalar() bool { return len(m.cells) == 1 }
func (m *Matrix) isVector() bool { return m.Rows == 1 || m.Cols == 1 }
func (m *Matrix) shape() string  { return fmt.Sprintf("%dx%d", m.Rows, m.Cols) }

// linear returns the k-th cell in MATLAB's order, column by column.
func (m *Matrix) linear(k int) *float64 { return &m.cells[k%m.Rows*m.Cols+k/m.Rows] }

// value is a matrix, a struct, an unknown or, failing those, text.
type value struct {
	matrix  *Matrix
	fields  map[string]*value
	text    string
	unknown *Error // the first fault behind it

	line int // of the statement that last set it; 0 until it is in a variable
}

func newStruct() *value { return &value{fields: map[string]*value{}} }

// lookup follows field names. It stops early at an unknown, and gives nil if
// there is no such field.
func (v *value) lookup(path []string) *value {
	for _, name := range path {
		if v == nil || v.unknown != nil {
			break
		}
		v = v.fields[name]
	}
	return v
}

// structFieldCost is about the memory of a field, in cells.
const structFieldCost = 32

func (m *machine) clone(v *value) (*value, error) {
	copied := *v
	if v.matrix != nil {
		if err := m.spend(len(v.matrix.cells) + len(v.matrix.rowLines)); err != nil {
			return nil, err
		}
		matrix := *v.matrix
		matrix.cells, matrix.rowLines = slices.Clone(matrix.cells), slices.Clone(matrix.rowLines)
		copied.matrix = &matrix
	}
	if v.fields != nil {
		if err := m.spend(structFieldCost * (1 + len(v.fields))); err != nil {
			return nil, err
		}
		copied.fields = make(map[string]*value, len(v.fields))
		for name, field := range v.fields {
			var err error
			if copied.fields[name], err = m.clone(field); err != nil {
				return nil, err
			}
		}
	}
	return &copied, nil
}

var errTooMuchWork = fmt.Errorf("the file's statements compute more than the limit of %d cells", maxComputedCells)

// spend accounts for work before it is done.
func (m *machine) spend(cells int) error {
	if m.spent += cells; m.spent > maxComputedCells {
		m.spent = maxComputedCells + 1
		return errTooMuchWork
	}
	return nil
}

func checkSize(rows, cols int) error {
	if float64(max(rows, 1))*float64(max(cols, 1)) > maxMatrixCells {
		return fmt.Errorf("the matrix would have more than the limit of %d cells", maxMatrixCells)
	}
	return nil
}

// reserve checks and accounts for a pass over rows by cols cells.
func (m *machine) reserve(rows, cols int) error {
	if err := checkSize(rows, cols); err != nil {
		return err
	}
	// An empty matrix with many rows takes time too.
	return m.spend(max(rows, 1) * max(cols, 1))
}

func (m *machine) newMatrix(rows, cols int) (*Matrix, error) {
	if err := m.reserve(rows, cols); err != nil {
		return nil, err
	}
	return &Matrix{Rows: rows, Cols: cols, cells: make([]float64, rows*cols)}, nil
}

// toCount converts without overflow: what is too large stays too large.
func toCount(x float64) int {
	if x > 0 {
		return int(min(x, maxMatrixCells+1))
	}
	return 0
}
