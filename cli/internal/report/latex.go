package report

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// longestCell is in letters. TeX has no room for a box of several metres.
const longestCell = 200

// LaTeX renders a table environment. It needs no package, and with graphicx it shrinks to the page.
func (t Table) LaTeX() string {
	cell := func(text string) string { return latexText(shorten(text, longestCell)) }
	line := func(cells []string) string { return strings.Join(escapeAll(cells, cell), " & ") + " \\\\\n" }
	var out strings.Builder
	fmt.Fprintf(&out, "\\begin{table}[htbp]\n\\centering\\small\\setlength{\\tabcolsep}{3pt}\n\\caption{%s}\n\\sbox0{\\begin{tabular}{%s%s}\n\\hline\n%s\\hline\n",
		latexText(strings.Join(append([]string{shorten(t.Title, longestCell) + "."}, t.AllNotes()...), " ")),
		strings.Repeat("l", t.TextColumns), strings.Repeat("r", len(t.Header)-t.TextColumns), line(t.Header))
	for _, row := range t.Rows {
		out.WriteString(line(row))
	}
	return out.String() + `\hline
\end{tabular}}
\ifdim\wd0>\linewidth\ifdefined\resizebox\sbox2{\resizebox{\linewidth}{!}{\usebox0}}\sbox0{\usebox2}\fi\fi\usebox0
\end{table}
`
}

// latexFloats breaks the page now and then, as LaTeX fails when too many floats wait for a place.
func latexFloats(floats []string) string {
	const mostWaiting = 16
	var out strings.Builder
	for i, float := range floats {
		out.WriteString(pick(i > 0 && i%mostWaiting == 0, "\\clearpage\n", "") + float + "\n")
	}
	return out.String()
}

// latexText writes any text with the commands of plain LaTeX and its default fonts.
func latexText(text string) string {
	var out strings.Builder
	for rest := norm.NFC.String(oneLine(text)); rest != ""; {
		end := norm.NFC.NextBoundaryInString(rest, true)
		letter := rest[:end]
		rest = rest[end:]
		if written, ok := latexLetter(letter); ok {
			out.WriteString(written + pick(letter == "-" && strings.HasPrefix(rest, "-"), "{}", ""))
			continue
		}
		for _, c := range letter {
			written, ok := latexLetter(string(c))
			if !ok {
				// XeTeX and LuaTeX take the character; pdfTeX would stop at it.
				written = fmt.Sprintf(`{\ifdefined\Umathcode %s\else[U+%04X]\fi}`, pick(unicode.IsGraphic(c) && c != unicode.ReplacementChar, string(c), "?"), c)
			}
			out.WriteString(written)
		}
	}
	return out.String()
}

// latexLetter writes one character with its accents, if LaTeX can.
func latexLetter(letter string) (written string, ok bool) {
	if written, ok := latexSymbols[letter]; ok {
		return written, true
	}
	if len(letter) == 1 && letter[0] < unicode.MaxASCII {
		return letter, true
	}
	parts := []rune(norm.NFD.String(letter))
	if accent, ok := latexAccents[parts[len(parts)-1]]; ok && unicode.IsLetter(parts[0]) {
		base, ok := latexLetter(norm.NFC.String(string(parts[:len(parts)-1])))
		switch {
		case !ok || strings.Contains(base, `\ifdefined`):
			return "", false
		case base[0] == '$':
			return `$\` + accent.inMaths + "{" + strings.Trim(base, "$") + "}$", accent.inMaths != "" && strings.Count(base, "$") == 2
		case base == "i" && accent.inMaths != "": // the accent is above, in place of the dot
			base = `\i`
		}
		return `\` + accent.inText + "{" + base + "}", true
	}
	plain := norm.NFKC.String(letter)
	switch c := parts[0]; {
	case plain == letter:
		return "", false
	case c >= '₀' && c <= 'ₜ' || c >= 'ᵢ' && c <= 'ᵪ' || c == 'ⱼ':
		return `\textsubscript{` + latexText(plain) + "}", true
	case c >= '⁰' && c <= 'ⁿ' || strings.ContainsRune("¹²³ªº", c) || unicode.Is(unicode.Lm, c):
		return `\textsuperscript{` + latexText(plain) + "}", true
	}
	return latexText(plain), true
}

var latexAccents = map[rune]struct{ inText, inMaths string }{
	0x300: {"`", "grave"}, 0x301: {"'", "acute"}, 0x302: {"^", "hat"}, 0x303: {"~", "tilde"}, 0x304: {"=", "bar"},
	0x306: {"u", "breve"}, 0x307: {".", "dot"}, 0x308: {`"`, "ddot"}, 0x30A: {"r", "mathring"}, 0x30C: {"v", "check"},
	0x30B: {inText: "H"}, 0x323: {inText: "d"}, 0x327: {inText: "c"}, 0x331: {inText: "b"},
}

var latexSymbols = func() map[string]string {
	symbols := map[string]string{}
	add := func(format, pairs string) {
		for pair := range strings.FieldsSeq(pairs) {
			runes := []rune(pair)
			symbols[string(runes[0])] = fmt.Sprintf(format, string(runes[1:]))
		}
	}
	add(`\%s`, `&& %% $$ ## __ {{ }}`)
	add(`{%s}`, "[[ ]] ** –-- —--- ‐- ‑- ‘` ’' “`` ”'' „,, ⁄/ ¡!` ¿?` ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX οo `\\textasciigrave \"\\ttfamily\\char34")
	add(`\%s{}`, `\textbackslash ~textasciitilde ^textasciicircum <textless >textgreater |textbar
		ßss æae ÆAE œoe ŒOE øo ØO łl ŁL ıi §S ¶P †dag ‡ddag £pounds ©copyright …dots`)
	add(`$\%s$`, `αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa λlambda μmu νnu ξxi
		πpi ϖvarpi ρrho ϱvarrho σsigma ςvarsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega
		ΓGamma ΔDelta ∆Delta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega
		±pm ∓mp ×times ÷div ·cdot ⋅cdot •bullet ∗ast ⋆star ∘circ ≤leq ≥geq ≠neq ≈approx ≡equiv ∼sim ≃simeq ∝propto ≪ll ≫gg
		∞infty ∂partial ∇nabla √surd ∑sum ∏prod ∫int ∈in ∉notin ⊂subset ⊆subseteq ∪cup ∩cap ∅emptyset ∀forall ∃exists ¬neg
		∧wedge ∨vee ⊕oplus ⊗otimes ⊥perp ⊤top ‖| ℓell ℏhbar ⟨langle ⟩rangle ⌊lfloor ⌋rfloor ⌈lceil ⌉rceil
		→rightarrow ←leftarrow ↔leftrightarrow ↑uparrow ↓downarrow ⇒Rightarrow ⇐Leftarrow ⇔Leftrightarrow ↦mapsto`)
	add(`$%s$`, `−- °{}^\circ ′{}'`)
	return symbols
}()
