package sheet

import (
	"slices"
	"strings"

	"github.com/zogrid/zogrid/internal/lazy"
)

var (
	sparseBlanks = lazy.Regexp(`(?m)(^|\x00)\x00\d+\x00`)
	inBrackets   = lazy.Regexp(`[(\[].*?[)\]]`)
	sentence     = lazy.Regexp(`\pL{3,}[\s:]+\pL{2,}|\pL:(\s|$)`)
)

// asProse gives the start of a sheet's lines the form of a text file's.
func asProse(text string) string {
	return withTabs(text[:min(len(text), maxHeaderBytes)])
}

func withTabs(text string) string {
	if strings.IndexByte(text, sparse) < 0 {
		return text
	}
	return strings.ReplaceAll(sparseBlanks().ReplaceAllString(text, "$1"), string(sparse), "\t")
}

// commentedHeader reads the comment above the first row as its header, if it has a short name for each cell.
func (p page) commentedHeader(first sampled) (Header, bool) {
	above := strings.TrimRight(p.text[:len(p.text)-len(first.text)], "#\n ")
	start := strings.LastIndexByte(above, '\n') + 1
	header, ok := p.headerAt(1+strings.Count(above, "\n"), p.text[start:], first.separator)
	if !ok || len(header.Names) < 2 || len(header.Names) != len(first.Names) || !strings.HasPrefix(header.Names[0], "# ") {
		return header, false
	}
	header.Names[0], header.InComment = strings.TrimLeft(header.Names[0], "# "), true
	const surelyNames = 4
	isProse := func(name string) bool {
		return IsNumber(name) || len(header.Names) < surelyNames && len(strings.Fields(inBrackets().ReplaceAllString(name, ""))) > 2
	}
	return header, !slices.ContainsFunc(header.Names, isProse)
}

// withoutNotes ends the table before the lines of prose that close the file.
// A last row that is only faulty stays, to be reported.
func (h Header) withoutNotes(usual string) Header {
	end := len(h.body)
	for rest, tried := h.body, 0; rest != "" && tried < sampleLines; tried++ {
		start := strings.LastIndexByte(rest[:len(rest)-1], '\n') + 1
		line := rest[start:]
		r, _, err := nextRecord(line, h.separator)
		// A quoted cell may end on this line, and have started on another.
		if h.separator != sparse && strings.Count(line, `"`)%2 == 1 || len(line) > maxHeaderBytes {
			break
		}
		shape := shapeOf(r.withBlanks())
		isProse := sentence().MatchString(line)
		if strings.Contains(shape, "n") && (resembles(shape, usual) || shape == usual) || resembles(shape, usual) && !isProse {
			break
		}
		// Whatever follows a blank line is a note, unless a row comes after it.
		if err == nil && filledCells(r.cells) == 0 || isProse && end == len(rest) && !hasFigureAsIn(shape, usual) {
			end = start
		}
		rest = rest[:start]
	}
	if end > 0 {
		h.body, h.Notes = h.body[:end], asProse(h.body[end:])
	}
	return h
}

func hasFigureAsIn(shape, usual string) bool {
	for i := range min(len(shape), len(usual)) {
		if shape[i] == 'n' && usual[i] == 'n' {
			return true
		}
	}
	return false
}
