package mfile

import "strings"

const rangePrecedence = 6

// precedence is MATLAB's, and 0 for anything but a binary operator. Signs, and
// then powers, bind tighter than all of these.
func precedence(operator string) int {
	switch operator {
	case "||":
		return 1
	case "&&":
		return 2
	case "|":
		return 3
	case "&":
		return 4
	case "==", "~=", "!=", "<", "<=", ">", ">=":
		return 5
	case ":":
		return rangePrecedence
	case "+", "-":
		return 7
	case "*", "/", `\`, ".*", "./", `.\`:
		return 8
	}
	return 0
}

func (p *parser) node(kind exprKind, text string, operands ...*expr) *expr {
	p.countTerm()
	return &expr{kind: kind, text: text, operands: operands}
}

func (p *parser) expression() *expr { return p.binary(1) }

func (p *parser) binary(least int) *expr {
	left := p.signed(p.power)
	for {
		operator := p.token.text
		level := precedence(operator)
		if level < least || p.signStartsCell() {
			return left
		}
		p.advance()
		right := p.binary(level + 1)
		switch {
		case level != rangePrecedence:
			left = p.node(binaryExpr, operator, left, right)
		case p.accept(":"):
			left = p.node(rangeExpr, "", left, right, p.binary(level+1))
		default:
			left = p.node(rangeExpr, "", left, right)
		}
	}
}

// signStartsCell tells [1 -2], which has two cells, from [1 - 2] and [1-2].
func (p *parser) signStartsCell() bool {
	if !p.spaceEndsCell() || !p.at("+") && !p.at("-") {
		return false
	}
	ahead := p.lexer
	return !ahead.skipSpace()
}

func (p *parser) spaceEndsCell() bool { return p.inMatrix && p.token.spaceBefore }

func (p *parser) signed(operand func() *expr) *expr {
	p.descend()
	defer p.ascend()
	switch operator := p.token.text; operator {
	case "+", "-", "~", "!":
		p.advance()
		if operator == "~" && (p.at(",") || p.at("]") || p.at(")")) {
			return p.node(nameExpr, "~") // an output that is thrown away
		}
		return p.node(unaryExpr, operator, p.signed(operand))
	}
	return operand()
}

func (p *parser) power() *expr {
	left := p.postfix()
	for signedExponent := false; ; {
		switch operator := p.token.text; operator {
		case "'", ".'":
			p.advance()
			left = p.node(unaryExpr, "'", left)
		case "^", ".^":
			p.advance()
			exponent := p.signed(p.postfix)
			if left = p.node(binaryExpr, operator, left, exponent); signedExponent {
				// MATLAB and Octave group this differently.
				left = p.node(unsupportedExpr, "a^-b^c without brackets")
			}
			signedExponent = exponent.kind == unaryExpr
		default:
			return left
		}
	}
}

// postfix parses a value with its fields and indices.
func (p *parser) postfix() *expr {
	if p.token.kind != nameToken || p.at("end") {
		return p.primary()
	}
	switch p.token.text {
	case "eval", "evalc", "evalin", "assignin", "feval", "builtin":
		p.escape = p.token.text
	}
	result := p.node(nameExpr, p.token.text)
	p.advance()
	defer func(depth int) { p.depth = depth }(p.depth)
	for ; !p.spaceEndsCell(); p.descend() {
		switch {
		case p.accept("("):
			result = p.node(indexExpr, "", append([]*expr{result}, p.arguments(")")...)...)
		case p.accept("{"):
			p.arguments("}")
			result = p.node(unsupportedExpr, "a cell array", result)
		case p.accept("."):
			result = p.field(result)
		default:
			return result
		}
	}
	return result
}

func (p *parser) field(owner *expr) *expr {
	if p.accept("(") {
		p.arguments(")")
		return p.node(unsupportedExpr, "a computed field name", owner)
	}
	if p.token.kind != nameToken {
		p.expected("a field name")
	}
	defer p.advance()
	return p.node(fieldExpr, p.token.text, owner)
}

func (p *parser) arguments(closer string) []*expr {
	defer func(inMatrix, inIndex bool) { p.inMatrix, p.inIndex = inMatrix, inIndex }(p.inMatrix, p.inIndex)
	p.inMatrix, p.inIndex = false, true
	var arguments []*expr
	for p.err == nil && !p.accept(closer) {
		if len(arguments) > 0 && !p.accept(",") {
			p.expected(`"," or "` + closer + `"`)
		}
		if p.accept(":") {
			arguments = append(arguments, p.node(colonExpr, ""))
		} else {
			arguments = append(arguments, p.expression())
		}
		if p.accept("=") {
			p.expression()
			arguments = append(arguments, p.node(unsupportedExpr, "a named argument"))
		}
	}
	return arguments
}

func (p *parser) primary() *expr {
	first := p.token
	switch {
	case first.kind == numberToken:
		return p.number()
	case first.kind == textToken:
		p.advance()
		return p.node(textExpr, first.unquoted())
	case p.inIndex && p.accept("end"):
		return p.node(endExpr, "")
	case p.at("("):
		return p.parenthesised()
	case p.at("["):
		result := p.node(matrixExpr, "")
		result.literal = p.literal("]")
		return result
	case p.at("{"):
		// Lists of names are long and never needed, so they are checked and dropped.
		p.literal("}")
		return p.node(unsupportedExpr, "a cell array")
	case p.accept("@"):
		if p.accept("(") {
			p.arguments(")")
		}
		p.expression()
		return p.node(unsupportedExpr, "a function handle")
	}
	p.expected("a value")
	return p.node(unsupportedExpr, "")
}

func (p *parser) number() *expr {
	written, result := p.token, p.node(numberExpr, "")
	result.number = written.number
	if p.advance(); p.token.spaceBefore || p.token.kind != nameToken && p.token.kind != numberToken {
		return result
	}
	if len(p.token.text) != 1 || !strings.ContainsAny(p.token.text, "ijIJ") {
		p.failf(written.line, "%.40q is not a number", written.text+p.token.text)
	}
	p.advance()
	return p.node(unsupportedExpr, "a complex number")
}

func (p *parser) parenthesised() *expr {
	defer func(inMatrix bool) { p.inMatrix = inMatrix }(p.inMatrix)
	p.inMatrix = false
	p.advance()
	inner := p.expression()
	if !p.accept(")") {
		p.expected(`")"`)
	}
	return p.node(unaryExpr, "()", inner)
}
