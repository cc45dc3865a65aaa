package mfile

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind uint8

const (
	endOfFile tokenKind = iota
	numberToken
	nameToken
	textToken
	symbolToken // an operator, a bracket, a separator or a line end
)

type token struct {
	kind        tokenKind
	spaceBefore bool
	line        int
	text        string // as written, quotes included
	number      float64
}

func (t token) String() string {
	switch {
	case t.kind == endOfFile:
		return "the end of the file"
	case t.text == "\n":
		return "the end of the line"
	}
	return fmt.Sprintf("%.40q", t.text)
}

func (t token) unquoted() string {
	quote := t.text[:1]
	return strings.ReplaceAll(t.text[1:len(t.text)-1], quote+quote, quote)
}

// lexer holds one token of the source at a time. After a fault it reports the
// end of the file, so that callers need to check err only once.
type lexer struct {
	rest  string // the source after token
	line  int    // of rest
	token token
	err   *Error
}

func newLexer(source string) lexer {
	// Copying from a web page or a PDF leaves spaces from outside ASCII.
	l := lexer{line: 1, rest: strings.Map(func(r rune) rune {
		if r >= utf8.RuneSelf && unicode.In(r, unicode.Zs, unicode.Cf) {
			return ' '
		}
		return r
	}, source)}
	l.skipCommentLines()
	l.advance()
	return l
}

func (l *lexer) failf(line int, format string, args ...any) {
	if l.err == nil {
		l.err = &Error{line, fmt.Sprintf(format, args...)}
	}
	l.rest, l.token = "", token{line: line}
}

func (l *lexer) advance() {
	followsValue := l.token.kind == nameToken || l.token.kind == numberToken || l.token.kind == textToken ||
		l.at(")") || l.at("]") || l.at("}") || l.at("'") || l.at(".'")
	spaceBefore := l.skipSpace()
	l.token = token{spaceBefore: spaceBefore, line: l.line}
	if l.rest == "" {
		return
	}
	switch c := l.rest[0]; {
	case startsNumber(l.rest):
		l.scanNumber()
	case isLetter(c):
		l.take(nameToken, skipWhile(l.rest, 0, isNameByte))
	case c == '"' || c == '\'' && (spaceBefore || !followsValue):
		l.scanText()
	default:
		l.scanSymbol()
	}
}

func (l *lexer) at(text string) bool { return l.token.text == text }

func (l *lexer) take(kind tokenKind, length int) {
	l.token.kind, l.token.text, l.rest = kind, l.rest[:length], l.rest[length:]
}

func (l *lexer) scanNumber() {
	source := l.rest
	end := skipWhile(source, 0, isDigit)
	// The dot in 1./x belongs to the operator, and those in 1... to the continuation.
	if byteAt(source, end) == '.' && !strings.ContainsRune(`*/\^'`, rune(byteAt(source, end+1))) &&
		!strings.HasPrefix(source[end:], "...") || strings.HasPrefix(source[end:], "....") {
		end = skipWhile(source, end+1, isDigit)
	}
	digits := source[:end]
	if c := byteAt(source, end); c == 'e' || c == 'E' || c == 'd' || c == 'D' {
		exponent := end + 1
		if isSign(byteAt(source, exponent)) {
			exponent++
		}
		if isDigit(byteAt(source, exponent)) {
			start := end + 1
			end = skipWhile(source, exponent, isDigit)
			if digits = source[:end]; c == 'd' || c == 'D' {
				digits = source[:start-1] + "e" + source[start:end]
			}
		}
	}
	// The only possible error is overflow, which gives Inf, as in MATLAB.
	l.token.number, _ = strconv.ParseFloat(digits, 64)
	l.take(numberToken, end)
}

func (l *lexer) scanText() {
	quote := l.rest[0]
	for i := 1; i < len(l.rest) && l.rest[i] != '\n'; i++ {
		if l.rest[i] != quote {
			continue
		}
		if byteAt(l.rest, i+1) != quote {
			l.take(textToken, i+1)
			return
		}
		i++
	}
	l.failf(l.line, "a quote is not closed on its line")
}

func (l *lexer) scanSymbol() {
	if triple := l.rest[:min(3, len(l.rest))]; triple == ".*=" || triple == "./=" || triple == ".^=" {
		l.take(symbolToken, len(triple))
		return
	}
	switch pair := l.rest[:min(2, len(l.rest))]; pair {
	case "+=", "-=", "*=", "/=", "^=", "|=", "&=", ".*", "./", `.\`, ".^", ".'", "==", "~=", "!=", "<=", ">=", "&&", "||":
		l.take(symbolToken, len(pair))
		return
	}
	if !strings.ContainsRune("\n;,+-*/\\^'()[]{}=<>&|~!:.@", rune(l.rest[0])) {
		character, _ := utf8.DecodeRuneInString(l.rest)
		l.failf(l.line, "unexpected character %#U", character)
		return
	}
	if l.take(symbolToken, 1); l.at("\n") {
		l.line++
		l.skipCommentLines()
	}
}

// skipSpace passes over blanks, comments and continuations, up to a token.
func (l *lexer) skipSpace() (skipped bool) {
	before := len(l.rest)
	for l.rest != "" {
		switch c := l.rest[0]; {
		case isBlank(c):
			l.rest = l.rest[1:]
		case c == '%' || c == '#':
			l.rest = l.rest[skipWhile(l.rest, 0, func(c byte) bool { return c != '\n' }):]
		case c == '.' && strings.HasPrefix(l.rest, "..."):
			l.cutLine()
			l.skipCommentLines()
		default:
			return len(l.rest) < before
		}
	}
	return len(l.rest) < before
}

// skipCommentLines passes over whole lines of comment, from the start of a line.
func (l *lexer) skipCommentLines() {
	depth, opened := 0, 0
	for l.rest != "" {
		first := byteAt(l.rest, skipWhile(l.rest, 0, isBlank))
		if depth == 0 && first != '%' && first != '#' {
			return
		}
		if depth == 0 {
			opened = l.line
		}
		switch strings.TrimSpace(l.cutLine()) {
		case "%{", "#{":
			depth++
		case "%}", "#}":
			depth = max(depth-1, 0)
		}
	}
	if depth > 0 {
		l.failf(opened, "the block comment is never closed with %%}")
	}
}

func (l *lexer) cutLine() (line string) {
	line, l.rest, _ = strings.Cut(l.rest, "\n")
	l.line++
	return line
}

// byteAt returns a line end for a position past the end of text.
func byteAt(text string, i int) byte {
	if i < len(text) {
		return text[i]
	}
	return '\n'
}

func skipWhile(text string, i int, accept func(byte) bool) int {
	for i < len(text) && accept(text[i]) {
		i++
	}
	return i
}

func startsNumber(text string) bool {
	return isDigit(byteAt(text, 0)) || byteAt(text, 0) == '.' && isDigit(byteAt(text, 1))
}

func isBlank(c byte) bool    { return c == ' ' || c == '\t' || c == '\f' || c == '\v' }
func isSign(c byte) bool     { return c == '+' || c == '-' }
func isDigit(c byte) bool    { return '0' <= c && c <= '9' }
func isLetter(c byte) bool   { return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' }
func isNameByte(c byte) bool { return isLetter(c) || isDigit(c) || c == '_' }
