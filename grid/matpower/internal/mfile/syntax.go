package mfile

type program struct {
	outputs        []string
	body           []*statement
	localFunctions map[string]bool
	localsEscape   bool // some local function can set its caller's variables
}

type statementKind uint8

const (
	assignment  statementKind = iota // targets = source
	evaluation                       // source alone, such as a call
	command                          // word and arguments, such as: clear x
	conditional                      // if source, body, else otherwise; a switch is a chain of these
	forLoop                          // for targets = source, body
	whileLoop                        // while source, body
	attempt                          // try body, catch otherwise
	jump                             // word is return, break or continue
)

type statement struct {
	kind            statementKind
	line            int
	word            string
	arguments       []string
	targets         []*expr
	source          *expr
	body, otherwise []*statement
}

type exprKind uint8

const (
	numberExpr      exprKind = iota
	textExpr                 // text, without its quotes
	nameExpr                 // text
	fieldExpr                // operands[0].text
	indexExpr                // operands[0](operands[1:]...), which may be a call
	colonExpr                // a lone : in an index
	endExpr                  // end in an index
	unaryExpr                // text is the operator
	binaryExpr               // text is the operator
	caseExpr                 // whether operands[1] is the case of a switch on operands[0]
	rangeExpr                // first:last or first:step:last
	matrixExpr               // literal
	unsupportedExpr          // text names the construct; operands[0], if any, is what it applies to
)

type expr struct {
	kind     exprKind
	text     string
	number   float64
	operands []*expr
	literal  *literal
}

// literal is a matrix in brackets. Nearly all cells are plain numbers, which are
// kept as such; the others are listed in computed and hold a placeholder.
type literal struct {
	cells    []float64
	rowEnds  []int32 // positions in cells
	rowLines []int32
	computed []computedCell
}

type computedCell struct {
	position, line int
	source         *expr
}

// path splits a.b.c into its names. For a.b(1).c, and the like, it returns the
// names up to the first bracket and false. It returns none for other expressions.
func (e *expr) path() (names []string, whole bool) {
	switch {
	case e.kind == nameExpr:
		return []string{e.text}, true
	case e.kind == fieldExpr:
		if names, whole = e.operands[0].path(); whole {
			names = append(names, e.text)
		}
		return names, whole
	case e.kind == indexExpr, e.kind == unsupportedExpr && len(e.operands) > 0:
		names, _ = e.operands[0].path()
	}
	return names, false
}
