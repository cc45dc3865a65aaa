package mfile

import (
	"slices"
	"strings"
)

type parser struct {
	lexer
	depth, terms, writtenCells, escapes int

	inMatrix bool   // so a space can separate cells
	inIndex  bool   // so end is a number
	escape   string // a function in this statement that can set any variable
}

func parse(source string) (*program, error) {
	p := &parser{lexer: newLexer(source)}
	p.skipSeparators()

	result := &program{localFunctions: map[string]bool{}}
	if p.at("function") {
		_, result.outputs, result.body = p.function()
	} else {
		result.body = p.block()
	}
	for p.at("function") {
		escapes := p.escapes
		name, _, _ := p.function()
		result.localFunctions[name] = true
		result.localsEscape = result.localsEscape || p.escapes > escapes
	}
	if p.token.kind != endOfFile {
		p.failf(p.token.line, "unexpected %s outside any block or function", p.token)
	}
	if p.err != nil {
		return nil, p.err
	}
	return result, nil
}

func (p *parser) accept(text string) bool {
	if !p.at(text) {
		return false
	}
	p.advance()
	return true
}

func (p *parser) expected(what string) {
	p.failf(p.token.line, "expected %s, found %s", what, p.token)
}

func (p *parser) atSeparator() bool { return p.at("\n") || p.at(";") || p.at(",") }

func (p *parser) skipSeparators() {
	for p.atSeparator() {
		p.advance()
	}
}

// descend enters one level of nesting, which the caller leaves with ascend.
func (p *parser) descend() {
	if p.depth++; p.depth > maxNesting {
		p.failf(p.token.line, "nested deeper than the limit of %d levels", maxNesting)
	}
}

func (p *parser) ascend() { p.depth-- }

func (p *parser) countTerm() {
	if p.terms++; p.terms > maxTerms {
		p.failf(p.token.line, "the file's statements have more than the limit of %d terms", maxTerms)
	}
}

func (p *parser) function() (name string, outputs []string, body []*statement) {
	p.advance()
	for !p.at("\n") && !p.at(";") && p.token.kind != endOfFile && !p.at("(") {
		if p.at("=") {
			outputs, name = strings.Fields(name), ""
		} else if p.token.kind == nameToken && len(name) < maxOperatorChain {
			name += " " + p.token.text
		}
		// The name is not checked: MATLAB goes by the file's name, such as 14-bus.m.
		p.advance()
	}
	if p.accept("(") {
		p.arguments(")")
	}
	body = p.block()
	if p.accept("end") || p.accept("endfunction") {
		p.skipSeparators()
	}
	return strings.TrimSpace(name), outputs, body
}

var (
	blockEnds  = []string{"end", "endif", "endfor", "endwhile", "endswitch", "end_try_catch"}
	blockStops = append([]string{"else", "elseif", "case", "otherwise", "catch", "function", "endfunction"}, blockEnds...)
)

func (p *parser) block() []*statement {
	var body []*statement
	for p.skipSeparators(); p.token.kind != endOfFile && !slices.Contains(blockStops, p.token.text); p.skipSeparators() {
		body = append(body, p.statement())
	}
	return body
}

func (p *parser) statement() *statement {
	p.descend()
	defer p.ascend()
	p.countTerm()
	s := &statement{line: p.token.line, word: p.token.text}
	defer func(outer string) { p.escape = outer }(p.escape)
	p.escape = ""
	switch s.word {
	case "if", "elseif":
		p.conditional(s)
	case "for", "parfor", "while":
		p.loop(s)
	case "switch":
		p.switchBlock(s)
	case "try":
		p.attempt(s)
	case "return", "break", "continue":
		s.kind = jump
		p.advance()
	default:
		p.simpleStatement(s)
		if !p.atSeparator() && p.token.kind != endOfFile && !slices.Contains(blockStops, p.token.text) {
			p.expected("the end of the statement")
		}
	}
	if p.escape != "" {
		p.escapes++
		return &statement{kind: command, line: s.line, word: p.escape}
	}
	return s
}

func (p *parser) simpleStatement(s *statement) {
	// As in MATLAB, a name, a space and a word make a command: format long.
	next := byteAt(p.rest, skipWhile(p.rest, 0, isBlank))
	if p.token.kind == nameToken && isBlank(byteAt(p.rest, 0)) && (isLetter(next) || next == '\'') {
		p.command(s)
		return
	}
	if p.token.kind == numberToken {
		// MATLAB would read pf = 0,85 as pf = 0 and then print 85.
		p.failf(s.line, "the number %s stands outside any matrix or assignment: is there a decimal comma, or an early ]?", p.token)
	}
	if p.increment(s) {
		return
	}
	s.kind, s.source = evaluation, p.expression()
	// An expression has taken every comparison, so this is = or one such as +=.
	if operator, assigns := strings.CutSuffix(p.token.text, "="); assigns && p.token.kind == symbolToken {
		p.advance()
		left := s.source
		s.kind, s.targets = assignment, p.targets(left)
		if s.source = p.expression(); operator != "" {
			s.source = p.node(binaryExpr, operator, left, s.source)
		}
	}
}

// increment takes Octave's k++ and k--.
func (p *parser) increment(s *statement) bool {
	if p.token.kind != nameToken || !strings.HasPrefix(p.rest, "++") && !strings.HasPrefix(p.rest, "--") ||
		!strings.ContainsRune(";,%#\n", rune(byteAt(p.rest, skipWhile(p.rest, 2, isBlank)))) {
		return false
	}
	target, one := p.node(nameExpr, p.token.text), &expr{kind: numberExpr, number: 1}
	s.kind, s.targets, s.source = assignment, []*expr{target}, p.node(binaryExpr, p.rest[:1], target, one)
	p.rest = p.rest[2:]
	p.advance()
	return true
}

func (p *parser) command(s *statement) {
	s.kind = command
	for p.advance(); !p.atSeparator() && p.token.kind != endOfFile; p.advance() {
		p.countTerm()
		s.arguments = append(s.arguments, p.token.text)
	}
}

// targets reinterprets the left side of an assignment.
func (p *parser) targets(left *expr) []*expr {
	targets := []*expr{left}
	if left.kind == matrixExpr && len(left.literal.rowEnds) == 1 && len(left.literal.computed) == len(left.literal.cells) {
		targets = nil
		for _, cell := range left.literal.computed {
			targets = append(targets, cell.source)
		}
	}
	for _, target := range targets {
		if names, _ := target.path(); len(names) == 0 {
			p.failf(p.token.line, "the left side of = is not a variable")
		}
	}
	return targets
}
