package opendss

import "math"

const degree = math.Pi / 180

var (
	unaryOperators = map[string]func(x float64) float64{
		"sqrt": math.Sqrt, "ln": math.Log, "log10": math.Log10, "exp": math.Exp,
		"sqr":  func(x float64) float64 { return x * x },
		"inv":  func(x float64) float64 { return 1 / x },
		"sin":  func(x float64) float64 { return math.Sin(x * degree) },
		"cos":  func(x float64) float64 { return math.Cos(x * degree) },
		"tan":  func(x float64) float64 { return math.Tan(x * degree) },
		"asin": func(x float64) float64 { return math.Asin(x) / degree },
		"acos": func(x float64) float64 { return math.Acos(x) / degree },
		"atan": func(x float64) float64 { return math.Atan(x) / degree },
	}
	binaryOperators = map[string]func(y, x float64) float64{
		"^":     math.Pow,
		"+":     func(y, x float64) float64 { return y + x },
		"-":     func(y, x float64) float64 { return y - x },
		"*":     func(y, x float64) float64 { return y * x },
		"/":     func(y, x float64) float64 { return y / x },
		"atan2": func(y, x float64) float64 { return math.Atan2(y, x) / degree },
	}
)

// calculate evaluates reverse Polish notation, and returns the top of the stack.
func calculate(items []value) (result float64, ok bool) {
	var stack []float64
	for _, item := range items {
		word, top := item.lower(), len(stack)-1
		x, isNumber := parseNumber(word)
		switch {
		case isNumber:
			stack = append(stack, x)
		case word == "pi":
			stack = append(stack, math.Pi)
		case word == "swap" && top >= 1:
			stack[top], stack[top-1] = stack[top-1], stack[top]
		case unaryOperators[word] != nil && top >= 0:
			stack[top] = unaryOperators[word](stack[top])
		case binaryOperators[word] != nil && top >= 1:
			stack = append(stack[:top-1], binaryOperators[word](stack[top-1], stack[top]))
		default:
			return 0, false
		}
	}
	if len(stack) == 0 {
		return 0, false
	}
	result = stack[len(stack)-1]
	return result, !math.IsNaN(result) && !math.IsInf(result, 0)
}
