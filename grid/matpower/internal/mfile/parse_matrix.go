package mfile

import (
	"slices"
	"strings"
)

// literal parses from an opening bracket or brace to its closer.
func (p *parser) literal(closer string) *literal {
	defer func(inMatrix bool) { p.inMatrix = inMatrix }(p.inMatrix)
	p.inMatrix = true
	opening := p.token
	result := &literal{}
	inRow, afterCell := false, false
	for p.advance(); ; {
		switch {
		case p.token.kind == endOfFile:
			p.failf(opening.line, "this %s is never closed: is the file cut short?", opening.text)
			return result
		case p.token.kind == symbolToken && (p.at(";") || p.at("\n") || p.at(closer)):
			if inRow {
				result.rowEnds = append(result.rowEnds, int32(len(result.cells)))
			}
			if p.accept(closer) {
				return result
			}
			inRow, afterCell = false, false
			p.advance()
		case afterCell && p.accept(","):
			afterCell = false
		case p.token.kind == symbolToken && p.at("="):
			p.failf(opening.line, "this %s is not closed before the assignment on line %d", opening.text, p.token.line)
		case afterCell && !p.token.spaceBefore:
			p.expected(`a space, "," or "` + closer + `"`)
		case closer == "}":
			terms := p.terms
			p.expression()
			p.terms, afterCell = terms, true
		default:
			if !inRow {
				result.rowLines = append(result.rowLines, int32(p.token.line))
			}
			inRow, afterCell = true, true
			p.cell(result)
		}
	}
}

func (p *parser) cell(into *literal) {
	if len(into.cells) >= maxMatrixCells {
		p.failf(p.token.line, "the matrix has more than the limit of %d cells", maxMatrixCells)
	}
	if p.writtenCells++; p.writtenCells > maxWrittenCells {
		p.failf(p.token.line, "the file's matrices have more than the limit of %d cells", maxWrittenCells)
	}
	number, plain := p.plainNumber()
	if !plain {
		line := p.token.line
		into.computed = append(into.computed, computedCell{len(into.cells), line, p.expression()})
	}
	if len(into.cells) == cap(into.cells) {
		// Doubling leaves a quarter of the garbage that append's own growth does.
		into.cells = slices.Grow(into.cells, len(into.cells))
	}
	into.cells = append(into.cells, number)
}

// plainNumber takes a cell that is clearly one signed number, without building
// an expression for it. In any doubt it takes nothing.
func (p *parser) plainNumber() (number float64, ok bool) {
	start, sign := p.lexer, 1.0
	if p.token.kind == symbolToken && p.at("-") {
		sign = -1
		p.advance()
	}
	if p.token.kind != numberToken || !cellEndsBefore(p.rest) {
		p.lexer = start
		return 0, false
	}
	number = sign * p.token.number
	p.advance()
	return number, true
}

func cellEndsBefore(rest string) bool {
	blanks := skipWhile(rest, 0, isBlank)
	switch next := byteAt(rest, blanks); {
	case blanks > 0 && isSign(next):
		return startsNumber(rest[blanks+1:])
	case blanks > 0 && (isLetter(next) || startsNumber(rest[blanks:])):
		return true
	default:
		return strings.IndexByte(";,]%\n", next) >= 0
	}
}
