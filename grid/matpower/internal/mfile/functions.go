package mfile

import (
	"fmt"
	"math"
)

const (
	epsilon = 0x1p-52
	degree  = math.Pi / 180
)

// A case file is always called without arguments, hence nargin.
var constants = map[string]float64{
	"pi": math.Pi, "eps": epsilon, "nargin": 0, "nargout": 1,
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
	"true":     {0, 0, func(*machine, []*Matrix) (*Matrix, error) { return boolean(true), nil }},
	"false":    {0, 0, func(*machine, []*Matrix) (*Matrix, error) { return boolean(false), nil }},
	"zeros":    {1, 2, func(m *machine, a []*Matrix) (*Matrix, error) { return m.filled(a, 0) }},
	"ones":     {1, 2, func(m *machine, a []*Matrix) (*Matrix, error) { return m.filled(a, 1) }},
	"numel":    {1, 1, func(_ *machine, a []*Matrix) (*Matrix, error) { return scalar(float64(len(a[0].cells))), nil }},
	"isempty":  {1, 1, func(_ *machine, a []*Matrix) (*Matrix, error) { return boolean(len(a[0].cells) == 0), nil }},
	"length":   {1, 1, length},
	"size":     {1, 2, size},
	"find":     {1, 1, find},
	"sum":      {1, 1, reduction(0, false, func(total, x float64) float64 { return total + x })},
	"any":      {1, 1, reduction(0, true, func(total, x float64) float64 { return oneIf(total != 0 || x != 0 && !math.IsNaN(x)) })},
	"all":      {1, 1, reduction(1, true, func(total, x float64) float64 { return oneIf(total != 0 && x != 0) })},
	"max":      {1, 2, extreme(math.Max)},
	"min":      {1, 2, extreme(math.Min)},
	"mod":      {2, 2, modulo},
	"repmat":   {3, 3, repeat},
	"ismember": {2, 2, isMember},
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
		return m.callOther(name, argumentList)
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
