package mfile

import (
	"errors"
	"math"
	"slices"
)

// filled takes its size as (n), (rows, cols) or ([rows cols]).
func (m *machine) filled(arguments []*Matrix, fill float64) (*Matrix, error) {
	first, last := arguments[0], arguments[len(arguments)-1]
	isPair := len(arguments) == 1 && len(first.cells) == 2
	if !isPair && (!first.isScalar() || !last.isScalar()) {
		return nil, errors.New("a size needs one or two numbers")
	}
	rows, cols := first.cells[0], last.cells[len(last.cells)-1]
	if rows != math.Trunc(rows) || cols != math.Trunc(cols) {
		return nil, errors.New("a size needs whole numbers")
	}
	result, err := m.newMatrix(toCount(rows), toCount(cols))
	if err != nil {
		return nil, err
	}
	for i := range result.cells {
		result.cells[i] = fill
	}
	return result, nil
}

func length(_ *machine, arguments []*Matrix) (*Matrix, error) {
	a := arguments[0]
	return scalar(float64(min(max(a.Rows, a.Cols), len(a.cells)))), nil
}

func size(_ *machine, arguments []*Matrix) (*Matrix, error) {
	lengths := []float64{float64(arguments[0].Rows), float64(arguments[0].Cols)}
	if len(arguments) == 1 {
		return &Matrix{Rows: 1, Cols: 2, cells: lengths}, nil
	}
	if dimension := arguments[1]; dimension.isScalar() && (dimension.cells[0] == 1 || dimension.cells[0] == 2) {
		return scalar(lengths[int(dimension.cells[0])-1]), nil
	}
	return nil, errors.New("size is supported only for dimensions 1 and 2")
}

func find(m *machine, arguments []*Matrix) (*Matrix, error) {
	a := arguments[0]
	if err := m.spend(len(a.cells)); err != nil {
		return nil, err
	}
	var found []float64
	for k := range a.cells {
		if *a.linear(k) != 0 {
			found = append(found, float64(k+1))
		}
	}
	if len(found) == 0 && a.Rows == a.Cols && a.Rows <= 1 {
		return &Matrix{}, nil
	}
	if a.Rows == 1 {
		return &Matrix{Rows: 1, Cols: len(found), cells: found}, nil
	}
	return &Matrix{Rows: len(found), Cols: 1, cells: found}, nil
}

type matrixFunction = func(m *machine, arguments []*Matrix) (*Matrix, error)

// reduction folds a vector, or each column of a matrix.
func reduction(start float64, logical bool, fold func(total, x float64) float64) matrixFunction {
	return func(m *machine, arguments []*Matrix) (*Matrix, error) {
		a := arguments[0]
		if err := m.spend(len(a.cells)); err != nil {
			return nil, err
		}
		cols := a.Cols
		if a.Rows == 1 || a.Rows == 0 && a.Cols == 0 {
			cols = 1
		}
		result, err := m.filled([]*Matrix{scalar(1), scalar(float64(cols))}, start)
		if err != nil {
			return nil, err
		}
		result.logical = logical
		for i, x := range a.cells {
			result.cells[i%cols] = fold(result.cells[i%cols], x)
		}
		return result, nil
	}
}

// extreme makes max or min, which pass over NaN.
func extreme(choose func(x, y float64) float64) matrixFunction {
	fold := func(x, y float64) float64 {
		switch {
		case math.IsNaN(x):
			return y
		case math.IsNaN(y):
			return x
		}
		return choose(x, y)
	}
	return func(m *machine, arguments []*Matrix) (*Matrix, error) {
		switch {
		case len(arguments) == 2:
			return m.pairCells(arguments[0], arguments[1], fold)
		case len(arguments[0].cells) == 0:
			return &Matrix{}, nil
		}
		return reduction(math.NaN(), false, fold)(m, arguments)
	}
}

func modulo(m *machine, arguments []*Matrix) (*Matrix, error) {
	// With other divisors, MATLAB rounds in a way of its own.
	if slices.ContainsFunc(arguments[1].cells, func(y float64) bool { return y != math.Trunc(y) || y == 0 || math.IsInf(y, 0) }) {
		return nil, errors.New("mod is supported only for whole divisors other than 0")
	}
	return m.pairCells(arguments[0], arguments[1], func(x, y float64) float64 { return x - float64(math.Floor(x/y)*y) })
}

func repeat(m *machine, arguments []*Matrix) (*Matrix, error) {
	tiles, err := m.filled(arguments[1:], 0)
	if err != nil {
		return nil, err
	}
	a := arguments[0]
	result, err := m.newMatrix(toCount(float64(tiles.Rows)*float64(a.Rows)), toCount(float64(tiles.Cols)*float64(a.Cols)))
	if err != nil {
		return nil, err
	}
	result.logical = a.logical
	for k := range result.cells {
		result.cells[k] = a.Row(k / result.Cols % a.Rows)[k%a.Cols]
	}
	return result, nil
}

func isMember(m *machine, arguments []*Matrix) (*Matrix, error) {
	const memberCost = 8
	if err := m.spend(memberCost * len(arguments[1].cells)); err != nil {
		return nil, err
	}
	members := map[float64]bool{}
	for _, x := range arguments[1].cells {
		members[x] = true
	}
	return m.mapCells(arguments[0], true, func(x float64) float64 { return oneIf(members[x]) })
}
