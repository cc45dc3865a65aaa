package mfile

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

var errComplex = errors.New("the result is not a real number")

var arithmetic = map[string]func(x, y float64) float64{
	"+":  func(x, y float64) float64 { return x + y },
	"-":  func(x, y float64) float64 { return x - y },
	".*": func(x, y float64) float64 { return x * y },
	"./": func(x, y float64) float64 { return x / y },
	".^": math.Pow,
}

var relations = map[string]func(x, y float64) bool{
	"==": func(x, y float64) bool { return x == y },
	"~=": func(x, y float64) bool { return x != y },
	"!=": func(x, y float64) bool { return x != y },
	"<":  func(x, y float64) bool { return x < y },
	"<=": func(x, y float64) bool { return x <= y },
	">":  func(x, y float64) bool { return x > y },
	">=": func(x, y float64) bool { return x >= y },
	"&":  func(x, y float64) bool { return x != 0 && y != 0 },
	"|":  func(x, y float64) bool { return x != 0 || y != 0 },
}

func hasNaN(m *Matrix) bool { return slices.ContainsFunc(m.cells, math.IsNaN) }

func (m *machine) unary(operator string, a *Matrix) (*Matrix, error) {
	switch operator {
	case "-":
		return m.mapCells(a, false, func(x float64) float64 { return -x })
	case "'":
		return m.transpose(a)
	case "~", "!":
		result, err := m.mapCells(a, true, func(x float64) float64 { return oneIf(x == 0) })
		if err == nil && hasNaN(a) {
			err = errNaNAsTruth
		}
		return result, err
	}
	// A plus sign or parentheses.
	return m.mapCells(a, a.logical && operator != "+", func(x float64) float64 { return x })
}

func (m *machine) mapCells(a *Matrix, logical bool, f func(float64) float64) (*Matrix, error) {
	result, err := m.newMatrix(a.Rows, a.Cols)
	if err != nil {
		return nil, err
	}
	result.logical = logical
	for i, x := range a.cells {
		result.cells[i] = f(x)
	}
	return result, nil
}

func (m *machine) transpose(a *Matrix) (*Matrix, error) {
	result, err := m.newMatrix(a.Cols, a.Rows)
	if err != nil {
		return nil, err
	}
	result.logical = a.logical
	for k := range result.cells {
		result.cells[k] = *a.linear(k)
	}
	return result, nil
}

func (m *machine) binary(operator string, a, b *Matrix) (*Matrix, error) {
	switch {
	case operator == "*" && !a.isScalar() && !b.isScalar():
		return m.product(a, b)
	case operator == "*", operator == "/" && b.isScalar(), operator == "^" && a.isScalar() && b.isScalar():
		operator = "." + operator
	}
	if relation := relations[operator]; relation != nil {
		result, err := m.pairCells(a, b, func(x, y float64) float64 { return oneIf(relation(x, y)) })
		if err != nil {
			return nil, err
		}
		if result.logical = true; len(result.cells) > 0 && (operator == "&" || operator == "|") && (hasNaN(a) || hasNaN(b)) {
			return nil, errNaNAsTruth
		}
		return result, nil
	}
	if arithmetic[operator] == nil {
		return nil, fmt.Errorf("%s %s %s is not supported", a.shape(), operator, b.shape())
	}
	result, err := m.pairCells(a, b, arithmetic[operator])
	if err == nil && operator == ".^" && hasNaN(result) {
		err = errComplex
	}
	return result, err
}

// pairCells applies f cell by cell, repeating a lone row or column as MATLAB does.
func (m *machine) pairCells(a, b *Matrix, f func(x, y float64) float64) (*Matrix, error) {
	rows, rowsAgree := commonLength(a.Rows, b.Rows)
	cols, colsAgree := commonLength(a.Cols, b.Cols)
	if !rowsAgree || !colsAgree {
		return nil, sizeMismatch(a, b)
	}
	result, err := m.newMatrix(rows, cols)
	if err != nil {
		return nil, err
	}
	for i := range rows {
		left, right := a.Row(min(i, a.Rows-1)), b.Row(min(i, b.Rows-1))
		for j := range cols {
			result.cells[i*cols+j] = f(left[min(j, a.Cols-1)], right[min(j, b.Cols-1)])
		}
	}
	return result, nil
}

func commonLength(a, b int) (length int, ok bool) {
	if a == 1 {
		return b, true
	}
	return a, a == b || b == 1
}

func sizeMismatch(a, b *Matrix) error {
	return fmt.Errorf("the sizes %s and %s do not agree", a.shape(), b.shape())
}

func (m *machine) product(a, b *Matrix) (*Matrix, error) {
	if a.Cols != b.Rows {
		return nil, sizeMismatch(a, b)
	}
	if err := m.reserve(len(a.cells), b.Cols); err != nil {
		return nil, err
	}
	result, err := m.newMatrix(a.Rows, b.Cols)
	if err != nil {
		return nil, err
	}
	for i := range a.Rows {
		for k, x := range a.Row(i) {
			for j, y := range b.Row(k) {
				result.cells[i*b.Cols+j] += float64(x * y)
			}
		}
	}
	return result, nil
}
