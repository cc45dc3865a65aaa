package mfile

import (
	"errors"
	"fmt"
)

// setCells assigns in place, or to a larger copy if the subscripts reach outside.
func (m *machine) setCells(target *Matrix, subscripts []subscript, source *Matrix) (*Matrix, error) {
	target.logical = source.logical && (target.logical || len(target.cells) == 0)
	if len(subscripts) == 1 {
		return m.setLinear(target, subscripts[0], source)
	}
	if target.Rows == 0 && target.Cols == 0 && (subscripts[0].written == nil || subscripts[1].written == nil) {
		return nil, errors.New("a lone : is not supported on a matrix that is empty or not yet set")
	}
	rows, cols := subscripts[0].positions, subscripts[1].positions
	if err := m.reserve(len(rows), len(cols)); err != nil {
		return nil, err
	}
	count := len(rows) * len(cols)
	fits := source.Rows == len(rows) && source.Cols == len(cols) ||
		len(source.cells) == count && (count == 0 || source.isVector() && (len(rows) == 1 || len(cols) == 1))
	if !fits && !source.isScalar() {
		return nil, fmt.Errorf("%s values do not fit %dx%d cells", source.shape(), len(rows), len(cols))
	}
	if len(source.cells) == 0 {
		return target, nil
	}
	target, err := m.grown(target, subscripts[0].reach, subscripts[1].reach)
	if err != nil {
		return nil, err
	}
	for i, row := range rows {
		for j, col := range cols {
			target.Row(int(row))[col] = source.cells[min(i*len(cols)+j, len(source.cells)-1)]
		}
	}
	return target, nil
}

func (m *machine) setLinear(target *Matrix, s subscript, source *Matrix) (_ *Matrix, err error) {
	if !source.isScalar() && len(source.cells) != len(s.positions) {
		return nil, fmt.Errorf("%s values do not fit %d cells", source.shape(), len(s.positions))
	}
	switch {
	case s.reach <= len(target.cells):
	case target.Rows <= 1:
		target, err = m.grown(target, 1, s.reach)
	case target.Cols == 1:
		target, err = m.grown(target, s.reach, 1)
	default:
		err = checkReach(target, []subscript{s})
	}
	if err != nil {
		return nil, err
	}
	for k, position := range s.positions {
		*target.linear(int(position)) = *source.linear(min(k, len(source.cells)-1))
	}
	return target, nil
}

// grown pads a matrix with zeros to at least the given size.
func (m *machine) grown(old *Matrix, rows, cols int) (*Matrix, error) {
	rows, cols = max(rows, old.Rows), max(cols, old.Cols)
	if cols == old.Cols {
		// Files add rows one at a time, so that must not cost a copy of the table.
		if err := checkSize(rows, cols); err != nil {
			return nil, err
		}
		if err := m.spend((rows - old.Rows) * cols); err != nil {
			return nil, err
		}
		old.cells, old.Rows = append(old.cells, make([]float64, (rows-old.Rows)*cols)...), rows
		return old, nil
	}
	result, err := m.newMatrix(rows, cols)
	if err != nil {
		return nil, err
	}
	result.logical, result.rowLines = old.logical, old.rowLines
	for i := range old.Rows {
		copy(result.Row(i), old.Row(i))
	}
	return result, nil
}

// without carries out a(rows, :) = [] or a(:, cols) = [].
func (m *machine) without(old *Matrix, subscripts []subscript) (*Matrix, error) {
	if len(subscripts) != 2 || subscripts[0].written != nil && subscripts[1].written != nil {
		return nil, errors.New("only whole rows or columns can be deleted, as in a(rows, :) = []")
	}
	if err := checkReach(old, subscripts); err != nil {
		return nil, err
	}
	if err := m.spend(old.Rows + old.Cols); err != nil {
		return nil, err
	}
	rows, cols := subscripts[0].positions, subscripts[1].positions
	if subscripts[1].written == nil {
		return m.pick(old, complement(rows, old.Rows), cols)
	}
	return m.pick(old, rows, complement(cols, old.Cols))
}

func complement(positions []int32, length int) (others []int32) {
	listed := make([]bool, length)
	for _, position := range positions {
		listed[position] = true
	}
	for position := range length {
		if !listed[position] {
			others = append(others, int32(position))
		}
	}
	return others
}
