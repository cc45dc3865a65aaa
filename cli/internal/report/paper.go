package report

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// booktabs renders the table's chief columns as a float that fits one column of a
// page, with the title for a caption and the notes in small print below. It needs
// graphicx, and makes do with plain rules where booktabs is missing.
func (t Table) booktabs() string {
	var columns []int
	alignment := ""
	for column, heading := range t.Header {
		if !slices.Contains(t.minor, heading) {
			columns, alignment = append(columns, column), alignment+pick(column < t.TextColumns, "l", "r")
		}
	}
	line := func(cells []string, write func(text string, figure bool) string) string {
		var written []string
		for _, column := range columns {
			written = append(written, write(shorten(cells[column], longestCell), column >= t.TextColumns))
		}
		return strings.Join(written, " & ") + " \\\\\n"
	}
	var out strings.Builder
	fmt.Fprintf(&out, "\\begin{table}[htbp]\n\\caption{%s}\n\\label{tab:%s}\n\\smallskip\\centering\\footnotesize\\setlength{\\tabcolsep}{3pt}\n"+
		"\\providecommand{\\toprule}{\\hline}\\providecommand{\\midrule}{\\hline}\\providecommand{\\bottomrule}{\\hline}\n"+
		"\\sbox0{\\begin{tabular}{@{}%s@{}}\n\\toprule\n%s\\midrule\n",
		latexText(shorten(t.Title, longestCell)+"."), t.name, alignment, line(t.Header, stackedHeading))
	for i, row := range t.Rows {
		format := "%s"
		if slices.Contains(t.marked, i) {
			format, row = `\textbf{%s}`, append([]string{strings.TrimSuffix(row[0], rowMark)}, row[1:]...)
		}
		out.WriteString(line(row, func(text string, figure bool) string {
			value, _, _ := strings.Cut(text, placeWord) // there is no room for places
			return fmt.Sprintf(format, pick(figure, latexFigure(value), latexText(text)))
		}))
	}
	return out.String() + `\bottomrule
\end{tabular}}
\ifdim\wd0>\linewidth\sbox2{\resizebox{\linewidth}{!}{\usebox0}}\usebox2\else\usebox0\fi
\par\smallskip{\scriptsize\raggedright ` + latexText(strings.Join(slices.Concat(t.gist, t.Notes), " ")) + `\par}
\end{table}
`
}

// stackedHeading breaks a long heading in two, at the space nearest its middle.
func stackedHeading(text string, figure bool) string {
	const longestLine = 8
	at := -1
	for i, character := range text {
		if character == ' ' && (at < 0 || max(i, len(text)-i) < max(at, len(text)-at)) {
			at = i
		}
	}
	if at < 0 || len(text) <= longestLine {
		return pick(figure, latexFigure(text), latexText(text))
	}
	return fmt.Sprintf(`\begin{tabular}[b]{@{}%s@{}}%s\\%s\end{tabular}`, pick(figure, "r", "l"), latexText(text[:at]), latexText(text[at+1:]))
}

// latexFigure writes 1.5e-09 with a power of ten, and a minus sign in place of a hyphen.
func latexFigure(text string) string {
	text = regexp.MustCompile(`(^|[ [}])-(\d)`).ReplaceAllString(latexText(text), `$1$$-$$$2`)
	return regexp.MustCompile(`\b(\d[\d.]*)e\+?(-?)0*(\d+)\b`).ReplaceAllString(text, `$$$1{\times}10^{$2$3}$$`)
}

// originComment heads a LaTeX file with what is needed to make it again.
func (d *Document) originComment() (comment string) {
	for _, line := range append([]string{d.origin}, d.commands...) {
		// TeX reads ^^ and a code as another character.
		comment += pick(line == "", "", "% "+strings.ReplaceAll(oneLine(line), "^^", "^ ^")+"\n")
	}
	return comment
}

// paper is a page of two columns with every table and figure, to see and to copy from.
func (d *Document) paper() string {
	var floats []string
	for _, s := range d.sections {
		for _, table := range s.Tables {
			floats = append(floats, fmt.Sprintf("\\input{tables/%s.tex}\n", table.name))
		}
		for _, f := range s.figures {
			floats = append(floats, fmt.Sprintf("\\begin{figure}[htbp]\n\\centering\n\\includegraphics{figures/%s.pdf}\n\\caption{%s}\n\\label{fig:%[1]s}\n\\end{figure}\n",
				f.name, latexText(shorten(f.caption, 5*longestCell))))
		}
	}
	var text strings.Builder
	for _, paragraph := range append([]string{d.origin}, d.Notes...) {
		text.WriteString(latexText(paragraph) + "\n\n")
	}
	for _, command := range d.commands {
		text.WriteString(`{\raggedright\noindent\ttfamily\footnotesize `)
		for _, character := range command {
			// A quote must come out straight, and a long path must be able to break.
			text.WriteString(pick(character == '\'', `\char13{}`, latexText(string(character))) + pick(strings.ContainsRune("/,", character), `\allowbreak{}`, ""))
		}
		text.WriteString("\\par\\smallskip}\n\n")
	}
	return fmt.Sprintf(`\documentclass[twocolumn]{article}
\usepackage[letterpaper,textwidth=7.2in,columnsep=0.2in,textheight=9.5in]{geometry}
\usepackage{graphicx}
\IfFileExists{booktabs.sty}{\usepackage{booktabs}}{}
\begin{document}
\section*{%s}
%s%s\end{document}
`, latexText(shorten(d.Title, longestCell)), text.String(), latexFloats(floats))
}
