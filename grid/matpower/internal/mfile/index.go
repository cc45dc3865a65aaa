package mfile

import (
	"errors"
	"fmt"
	"math"
)

// subscript is one argument of an index.
type subscript struct {
	positions []int32 // from 0
	reach     int     // the largest position, from 1
	written   *Matrix // nil for a lone colon
}

func (m *machine) subscripts(of *Matrix, arguments []*expr) ([]subscript, error) {
	lengths := []int{of.Rows, of.Cols}
	if len(arguments) == 1 {
		lengths = []int{len(of.cells)}
	} else if len(arguments) != 2 {
		return nil, errors.New("an index needs one or two subscripts")
	}
	defer func(end int) { m.end = end }(m.end)
	subscripts := make([]subscript, len(arguments))
	for i, argument := range arguments {
		m.end = lengths[i]
		var err error
		if subscripts[i], err = m.subscript(argument, lengths[i]); err != nil {
			return nil, err
		}
	}
	return subscripts, nil
}

func (m *machine) subscript(argument *expr, length int) (s subscript, err error) {
	if argument.kind != colonExpr {
		if s.written, err = m.numbers(argument); err != nil {
			return s, err
		}
		length = len(s.written.cells)
	}
	if err := m.spend(length); err != nil {
		return s, err
	}
	s.positions = make([]int32, 0, length)
	for k := range length {
		position := k + 1
		if s.written != nil {
			switch x := *s.written.linear(k); {
			case s.written.logical && x == 0:
				continue
			case s.written.logical:
			case x < 1 || x != math.Trunc(x):
				return s, fmt.Errorf("the index %g is not a positive whole number", x)
			default:
				position = toCount(x)
			}
		}
		s.positions, s.reach = append(s.positions, int32(position-1)), max(s.reach, position)
	}
	return s, nil
}

func checkReach(of *Matrix, subscripts []subscript) error {
	if len(subscripts) == 1 && subscripts[0].reach > len(of.cells) ||
		len(subscripts) == 2 && (subscripts[0].reach > of.Rows || subscripts[1].reach > of.Cols) {
		return fmt.Errorf("the index is outside the %s matrix", of.shape())
	}
	return nil
}

func (m *machine) index(e *expr) (*Matrix, error) {
	of, err := m.numbers(e.operands[0])
	if err != nil {
		return nil, err
	}
	subscripts, err := m.subscripts(of, e.operands[1:])
	if err == nil {
		err = checkReach(of, subscripts)
	}
	if err != nil {
		return nil, err
	}
	if len(subscripts) == 1 {
		return m.pickLinear(of, subscripts[0])
	}
	return m.pick(of, subscripts[0].positions, subscripts[1].positions)
}

func (m *machine) pick(of *Matrix, rows, cols []int32) (*Matrix, error) {
	result, err := m.newMatrix(len(rows), len(cols))
	if err != nil {
		return nil, err
	}
	result.logical, result.rowLines = of.logical, make([]int32, len(rows))
	for i, row := range rows {
		result.rowLines[i] = int32(of.RowLine(int(row)))
		for j, col := range cols {
			result.Row(i)[j] = of.Row(int(row))[col]
		}
	}
	return result, nil
}

func (m *machine) pickLinear(of *Matrix, s subscript) (*Matrix, error) {
	rows, cols := len(s.positions), 1
	switch written := s.written; {
	case written == nil:
	case written.isScalar():
		cols = rows // false selects a 0x0 matrix
	case of.isVector() && !of.isScalar() && (written.isVector() || written.logical):
		if of.Rows == 1 {
			rows, cols = cols, rows
		}
	case !written.logical:
		rows, cols = written.Rows, written.Cols
	case written.Rows == 1:
		rows, cols = cols, rows
	}
	result, err := m.newMatrix(rows, cols)
	if err != nil {
		return nil, err
	}
	result.logical = of.logical
	for k, position := range s.positions {
		*result.linear(k) = *of.linear(int(position))
	}
	return result, nil
}
