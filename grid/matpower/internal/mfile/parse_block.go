package mfile

import "slices"

func (p *parser) conditional(s *statement) {
	p.advance()
	s.kind, s.source = conditional, p.expression()
	s.body = p.block()
	if p.at("elseif") {
		s.otherwise = []*statement{p.statement()}
		return
	}
	if p.accept("else") {
		s.otherwise = p.block()
	}
	p.endBlock(s)
}

func (p *parser) loop(s *statement) {
	p.advance()
	if s.word == "while" {
		s.kind, s.source = whileLoop, p.expression()
	} else {
		bracketed := p.accept("(")
		if p.simpleStatement(s); s.kind != assignment {
			p.failf(s.line, "expected a variable and = after %s", s.word)
		}
		if s.kind = forLoop; bracketed && !p.accept(")") {
			p.expected(`")"`)
		}
	}
	s.body = p.block()
	p.endBlock(s)
}

func (p *parser) attempt(s *statement) {
	p.advance()
	s.kind, s.body = attempt, p.block()
	if line := p.token.line; p.accept("catch") {
		if p.token.kind == nameToken && p.token.line == line && !slices.Contains(blockEnds, p.token.text) && byteAt(p.rest, skipWhile(p.rest, 0, isBlank)) == '\n' {
			p.advance() // the name of the caught error
		}
		s.otherwise = p.block()
	}
	p.endBlock(s)
}

func (p *parser) switchBlock(s *statement) {
	p.advance()
	subject := p.expression()
	s.kind, s.source = conditional, p.node(numberExpr, "")
	last, cases := s, 0
	for p.skipSeparators(); p.at("case"); {
		if cases++; cases > maxOperatorChain {
			p.failf(s.line, "the switch has more than the limit of %d cases", maxOperatorChain)
		}
		next := &statement{kind: conditional, line: p.token.line}
		p.advance()
		next.source = p.node(caseExpr, "", subject, p.expression())
		next.body = p.block()
		last.otherwise, last = []*statement{next}, next
	}
	if p.accept("otherwise") {
		last.otherwise = p.block()
	}
	p.endBlock(s)
}

func (p *parser) endBlock(s *statement) {
	if !slices.Contains(blockEnds, p.token.text) {
		p.failf(s.line, "this %s has no matching end", s.word)
	}
	p.advance()
}
