// Package report turns results into tables, figures and a page. It computes
// nothing that needs a black box, and runs nothing.
package report

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// Table is plain text in cells. Each output format escapes it in its own way.
type Table struct {
	Title  string
	Header []string
	Rows   [][]string
	Notes  []string
	// TextColumns is how many leading columns hold words. The rest hold figures, and align right.
	TextColumns int

	// remarks say what the figures show, which a paper leaves to its author.
	remarks []string
	// glossary explains the columns, after the notes. In a paper, gist stands for it.
	glossary, gist []string
	// minor has the headings of the columns that a paper leaves out.
	minor []string
	name  string // of its own file
	// marked are the rows whose first cell ends in rowMark. A paper sets them in bold instead.
	marked []int
}

const rowMark = " >"

// AllNotes are the notes and remarks, and then the explanations of the columns.
func (t Table) AllNotes() []string { return slices.Concat(t.Notes, t.remarks, t.glossary) }

// Text renders the table for a terminal.
func (t Table) Text() string {
	var out strings.Builder
	if t.Title != "" {
		out.WriteString(oneLine(t.Title) + "\n\n")
	}
	rows := append([][]string{t.Header}, t.Rows...)
	widths, total := make([]int, len(t.Header)), 0
	for column := range widths {
		for _, row := range rows {
			widths[column] = max(widths[column], terminalWidth(oneLine(row[column])))
		}
		total += widths[column] + 2
	}
	for i, row := range rows {
		for column, cell := range escapeAll(row, oneLine) {
			padding := strings.Repeat(" ", widths[column]-terminalWidth(cell))
			out.WriteString(" " + pick(column < t.TextColumns, cell+padding, padding+cell) + " ")
		}
		out.WriteString("\n" + pick(i == 0, strings.Repeat("-", total)+"\n", ""))
	}
	for i, note := range t.AllNotes() {
		out.WriteString(pick(i == 0, "\n", "") + oneLine(note) + "\n")
	}
	return out.String()
}

// terminalWidth counts two cells for a wide character, and none for an accent.
func terminalWidth(text string) (cells int) {
	for _, character := range text {
		switch kind := width.LookupRune(character).Kind(); {
		case unicode.In(character, unicode.Mn, unicode.Me, unicode.Cf):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			cells += 2
		default:
			cells++
		}
	}
	return cells
}

var markdownEscaper = strings.NewReplacer(
	`\`, `\\`, "|", `\|`, "*", `\*`, "_", `\_`, "`", "\\`", "[", `\[`, "]", `\]`, "~", `\~`, "$", `\$`, "#", `\#`,
	"<", "&lt;", ">", "&gt;", "&", "&amp;")

func markdownText(text string) string { return markdownEscaper.Replace(oneLine(text)) }

// Markdown renders the table under a heading.
func (t Table) Markdown() string {
	line := func(cells []string) string {
		return "| " + strings.Join(escapeAll(cells, markdownText), " | ") + " |\n"
	}
	var out strings.Builder
	fmt.Fprintf(&out, "### %s\n\n%s|%s%s\n", markdownText(t.Title), line(t.Header),
		strings.Repeat("---|", t.TextColumns), strings.Repeat("--:|", len(t.Header)-t.TextColumns))
	for _, row := range t.Rows {
		out.WriteString(line(row))
	}
	for _, note := range t.AllNotes() {
		out.WriteString("\n" + markdownText(note) + "\n")
	}
	return out.String()
}

// CSV renders the header and the rows. Text that a spreadsheet would take for a
// formula gets a leading apostrophe.
func (t Table) CSV() []byte {
	inert := func(cell string) string {
		cell = oneLine(cell)
		first := strings.TrimLeft(cell, " ")
		if _, err := strconv.ParseFloat(cell, 64); err != nil && first != "" && strings.ContainsAny(first[:1], "=+-@") {
			return "'" + cell
		}
		return cell
	}
	records := [][]string{t.Header}
	for _, row := range t.Rows {
		records = append(records, escapeAll(row, inert))
	}
	var out bytes.Buffer
	_ = csv.NewWriter(&out).WriteAll(records) // into memory
	return out.Bytes()
}

func escapeAll(cells []string, escape func(string) string) []string {
	escaped := make([]string, len(cells))
	for i, cell := range cells {
		escaped[i] = escape(cell)
	}
	return escaped
}
