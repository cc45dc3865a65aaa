// Package report turns results into tables, figures and a page. It computes
// nothing that needs a black box, and runs nothing.
package report

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"strconv"
	"strings"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"
)

// Table is plain text in cells. Each output format escapes it in its own way.
type Table struct {
	Title  string
	Header []string
	Rows   [][]string
	Notes  []string
	// TextColumns is how many leading columns hold words. The rest hold figures, and align right.
	TextColumns int
}

// Text renders the table for a terminal.
func (t Table) Text() string {
	var out strings.Builder
	if t.Title != "" {
		out.WriteString(oneLine(t.Title) + "\n\n")
	}
	alignment := tw.CellAlignment{}
	for column := range t.Header {
		alignment.PerColumn = append(alignment.PerColumn, pick(column < t.TextColumns, tw.AlignLeft, tw.AlignRight))
	}
	cells := tw.CellConfig{Alignment: alignment, Formatting: tw.CellFormatting{AutoFormat: tw.Off, AutoWrap: tw.WrapNone}}
	table := tablewriter.NewTable(&out,
		tablewriter.WithConfig(tablewriter.Config{Header: cells, Row: cells}),
		tablewriter.WithRenderer(renderer.NewBlueprint(tw.Rendition{
			Borders: tw.BorderNone, Symbols: tw.NewSymbols(tw.StyleASCII),
			Settings: tw.Settings{Separators: tw.Separators{BetweenColumns: tw.Off}},
		})))
	table.Header(escapeAll(t.Header, oneLine))
	for _, row := range t.Rows {
		_ = table.Append(escapeAll(row, oneLine)) // strings into memory cannot fail
	}
	_ = table.Render()
	for i, note := range t.Notes {
		out.WriteString(pick(i == 0, "\n", "") + oneLine(note) + "\n")
	}
	return out.String()
}

var markdownEscaper = strings.NewReplacer(
	`\`, `\\`, "|", `\|`, "*", `\*`, "_", `\_`, "`", "\\`", "[", `\[`, "]", `\]`, "~", `\~`, "$", `\$`, "#", `\#`,
	"<", "&lt;", ">", "&gt;", "&", "&amp;")

// Markdown renders the table under a heading.
func (t Table) Markdown() string {
	escape := func(text string) string { return markdownEscaper.Replace(oneLine(text)) }
	line := func(cells []string) string { return "| " + strings.Join(escapeAll(cells, escape), " | ") + " |\n" }
	var out strings.Builder
	fmt.Fprintf(&out, "### %s\n\n%s|%s%s\n", escape(t.Title), line(t.Header),
		strings.Repeat("---|", t.TextColumns), strings.Repeat("--:|", len(t.Header)-t.TextColumns))
	for _, row := range t.Rows {
		out.WriteString(line(row))
	}
	for _, note := range t.Notes {
		out.WriteString("\n" + escape(note) + "\n")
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
