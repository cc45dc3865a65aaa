package mfile

import (
	"errors"
	"fmt"
	"math"
)

const (
	epsilon = 0x1p-52
	degree  = math.Pi / 180
)

// A case file is always called without arguments, hence nargin.
var constants = map[string]float64{
	"pi": math.Pi, "eps": epsilon, "nargin": 0,
	"Inf": math.Inf(1), "inf": math.Inf(1), "NaN": math.NaN(), "nan": math.NaN(),
}

var cellFunctions = map[string]func(float64) float64{
	"sin": math.Sin, "cos": math.Cos, "tan": math.Tan,
	"asin": math.Asin, "acos": math.Acos, "atan": math.Atan,
	"sqrt": math.Sqrt, "exp": math.Exp, "log": math.Log, "log10": math.Log10,
	"abs": math.Abs, "floor": math.Floor, "ceil": math.Ceil, "round": math.Round, "fix": math.Trunc,
	"deg2rad": func(x float64) float64 { return x * degree },
	"rad2deg": func(x float64) float64 { return x / degree },
}

var cellTests = map[string]func(float64) bool{
	"isnan":    math.IsNaN,
	"isinf":    func(x float64) bool { return math.IsInf(x, 0) },
	"isfinite": func(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) },
}

// builtin is a function of whole matrices.
type builtin struct {
	leastArguments, mostArguments int
	apply                         func(m *machine, arguments []*Matrix) (*Matrix, error)
}

var matrixFunctions = map[string]builtin{
	"true":    {0, 0, func(*machine, []*Matrix) (*Matrix, error) { return boolean(true), nil }},
	"false":   {0, 0, func(*machine, []*Matrix) (*Matrix, error) { return boolean(false), nil }},
	"zeros":   {1, 2, func(m *machine, a []*Matrix) (*Matrix, error) { return m.filled(a, 0) }},
	"ones":    {1, 2, func(m *machine, a []*Matrix) (*Matrix, error) { return m.filled(a, 1) }},
	"numel":   {1, 1, func(_ *machine, a []*Matrix) (*Matrix, error) { return scalar(float64(len(a[0].cells))), nil }},
	"isempty": {1, 1, func(_ *machine, a []*Matrix) (*Matrix, error) { return boolean(len(a[0].cells) == 0), nil }},
	"length":  {1, 1, length},
	"size":    {1, 2, size},
	"find":    {1, 1, find},
	"sum":     {1, 1, sum},
}

func lookupBuiltin(name string) (builtin, bool) {
	if constant, ok := constants[name]; ok {
		return builtin{0, 0, func(*machine, []*Matrix) (*Matrix, error) { return scalar(constant), nil }}, true
	}
	if test, ok := cellTests[name]; ok {
		return builtin{1, 1, func(m *machine, a []*Matrix) (*Matrix, error) {
			return m.mapCells(a[0], true, func(x float64) float64 { return oneIf(test(x)) })
		}}, true
	}
	if f, ok := cellFunctions[name]; ok {
		return builtin{1, 1, func(m *machine, a []*Matrix) (*Matrix, error) {
			result, err := m.mapCells(a[0], false, f)
			if err == nil && hasNaN(result) {
				err = fmt.Errorf("%s: %w", name, errComplex)
			}
			return result, err
		}}, true
	}
	function, ok := matrixFunctions[name]
	return function, ok
}

func (m *machine) call(name string, argumentList []*expr) (*value, error) {
	if m.localFunctions[name] {
		return nil, fmt.Errorf("calling the file's own function %.40q is not supported", name)
	}
	if name == "struct" && len(argumentList) == 0 {
		return newStruct(), nil
	}
	function, ok := lookupBuiltin(name)
	if !ok {
		return nil, fmt.Errorf("%.40q is not a variable or a supported function", name)
	}
	if count := len(argumentList); count < function.leastArguments || count > function.mostArguments {
		return nil, fmt.Errorf("%s is not supported with %d arguments", name, count)
	}
	arguments, err := m.numbersOfAll(argumentList)
	if err != nil {
		return nil, err
	}
	result, err := function.apply(m, arguments)
	return &value{matrix: result}, err
}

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

// sum adds up a vector, or each column of a matrix.
func sum(m *machine, arguments []*Matrix) (*Matrix, error) {
	a := arguments[0]
	if err := m.spend(len(a.cells)); err != nil {
		return nil, err
	}
	cols := a.Cols
	if a.Rows == 1 || a.Rows == 0 && a.Cols == 0 {
		cols = 1
	}
	result, err := m.newMatrix(1, cols)
	if err != nil {
		return nil, err
	}
	for i, x := range a.cells {
		result.cells[i%cols] += x
	}
	return result, nil
}
