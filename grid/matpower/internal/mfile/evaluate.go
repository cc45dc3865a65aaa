package mfile

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

var (
	errNotNumbers = errors.New("text or a struct is used where numbers are needed")
	errNaNAsTruth = errors.New("NaN is neither true nor false")
)

func (m *machine) evaluate(e *expr) (*value, error) {
	m.depth++
	defer func() { m.depth-- }()
	if m.depth > maxOperatorChain {
		return nil, fmt.Errorf("the expression chains more than the limit of %d operators", maxOperatorChain)
	}
	if m.loops > 0 {
		m.spent += loopTermCost
	}
	switch e.kind {
	case textExpr:
		return &value{text: e.text}, nil
	case nameExpr:
		if variable := m.variables.fields[e.text]; variable != nil {
			return known(variable)
		}
		return m.call(e.text, nil)
	case fieldExpr:
		return m.field(e)
	case indexExpr:
		if base := e.operands[0]; base.kind == nameExpr && m.variables.fields[base.text] == nil {
			return m.call(base.text, e.operands[1:])
		}
	}
	matrix, err := m.compute(e)
	return &value{matrix: matrix}, err
}

// compute evaluates the expressions that can only give numbers. Its result is
// never a variable's own matrix.
func (m *machine) compute(e *expr) (*Matrix, error) {
	switch e.kind {
	case numberExpr:
		return scalar(e.number), nil
	case endExpr:
		if m.end < 0 {
			return nil, errors.New("end is used outside an index")
		}
		return scalar(float64(m.end)), nil
	case matrixExpr:
		return m.build(e.literal)
	case indexExpr:
		return m.index(e)
	case caseExpr:
		return m.isCase(e.operands[0], e.operands[1])
	case colonExpr:
		return nil, errors.New("a lone : is used outside an index")
	case unsupportedExpr:
		return nil, fmt.Errorf("%s is not supported", e.text)
	}
	if e.text == "&&" || e.text == "||" {
		holds, err := m.condition(e.operands[0])
		if err == nil && holds == (e.text == "&&") {
			holds, err = m.condition(e.operands[1])
		}
		return boolean(holds), err
	}
	operands, err := m.numbersOfAll(e.operands)
	switch {
	case err != nil:
		return nil, err
	case e.kind == unaryExpr:
		return m.unary(e.text, operands[0])
	case e.kind == binaryExpr:
		return m.binary(e.text, operands[0], operands[1])
	}
	return m.sequence(operands)
}

func known(v *value) (*value, error) {
	if v.unknown != nil {
		return nil, v.unknown
	}
	return v, nil
}

func (m *machine) field(e *expr) (*value, error) {
	owner, err := m.evaluate(e.operands[0])
	if err != nil {
		return nil, err
	}
	field := owner.fields[e.text]
	if field == nil {
		return nil, fmt.Errorf("the field %.40q is not set", e.text)
	}
	return known(field)
}

func (m *machine) numbers(e *expr) (*Matrix, error) {
	v, err := m.evaluate(e)
	if err != nil {
		return nil, err
	}
	if v.matrix == nil {
		return nil, errNotNumbers
	}
	return v.matrix, nil
}

func (m *machine) numbersOfAll(list []*expr) (matrices []*Matrix, err error) {
	matrices = make([]*Matrix, len(list))
	for i, e := range list {
		if matrices[i], err = m.numbers(e); err != nil {
			return nil, err
		}
	}
	return matrices, nil
}

// condition holds if there are cells and none of them is zero.
func (m *machine) condition(e *expr) (bool, error) {
	matrix, err := m.numbers(e)
	if err == nil {
		err = m.spend(len(matrix.cells))
	}
	if err != nil {
		return false, err
	}
	if hasNaN(matrix) {
		return false, errNaNAsTruth
	}
	return len(matrix.cells) > 0 && !slices.Contains(matrix.cells, 0), nil
}

// sequence evaluates first:last or first:step:last.
func (m *machine) sequence(operands []*Matrix) (*Matrix, error) {
	for _, operand := range operands {
		if !operand.isScalar() || math.IsNaN(operand.cells[0]) {
			return nil, errors.New("a range needs single numbers")
		}
	}
	first, step, last := operands[0].cells[0], 1.0, operands[len(operands)-1].cells[0]
	if len(operands) == 3 {
		step = operands[1].cells[0]
	}
	count := 0
	if step != 0 {
		// The allowance keeps the last cell of 0:0.1:0.3, which rounding would lose.
		allowance := 2 * epsilon * max(math.Abs(first), math.Abs(last)) / math.Abs(step)
		count = toCount(math.Floor((last-first)/step+min(allowance, 0.25)) + 1)
	}
	result, err := m.newMatrix(1, count)
	if err != nil {
		return nil, err
	}
	for i := range result.cells {
		result.cells[i] = first + float64(float64(i)*step)
	}
	return result, nil
}
