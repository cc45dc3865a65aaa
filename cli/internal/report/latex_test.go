package report

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/internal/testenv"
)

func TestLaTeXSpellsOutWhatIsNotASCII(t *testing.T) {
	for text, want := range map[string]string{
		"η = 0.1":         `$\eta$ = 0.1`,
		"η̂":              `$\hat{\eta}$`,
		"Müller, Dvořák":  `M\"{u}ller, Dvo\v{r}\'{a}k`,
		"e\u0301 ï ệ":     `\'{e} \"{\i} \^{\d{e}}`,
		"5 µs ≤ x₀² --ﬁx": `5 $\mu$s $\leq$ x\textsubscript{0}\textsuperscript{2} -{}-fix`,
		"中":               `{\ifdefined\Umathcode 中\else[U+4E2D]\fi}`,
	} {
		require.Equal(t, want, latexText(text))
	}
}

func TestPdfLaTeXCompilesAnyLabel(t *testing.T) {
	pdflatex := testenv.Program(t, "pdflatex")
	labels := []string{hostileLabel, "η = 0.1", "Метод", "طريقة", "방법 😀", "ą þ « đ €", "\u0301a\u200d\u202e\ufeff\xff", "[1]", "*", "^^M", strings.Repeat("W", 5000)}
	var every []rune
	for c := range rune(0x2300) {
		if c < 0x530 || c >= 0x1d00 {
			every = append(every, c)
		}
	}
	for symbol := range latexSymbols {
		every = append(every, []rune(symbol+symbol+"\u0302")...)
	}
	for some := range slices.Chunk(every, 60) {
		labels = append(labels, string(some))
	}
	var tables []string
	for _, label := range labels {
		tables = append(tables, Table{Title: label, Header: []string{"Method"}, Rows: [][]string{{label}}, TextColumns: 1}.LaTeX())
	}
	require.Greater(t, len(tables), 52, "more than LaTeX lets wait")

	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "summary.tex"), []byte(latexFloats(tables)), 0o666))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "paper.tex"), []byte(`\documentclass{article}\begin{document}\input{summary}\end{document}`), 0o666))
	command := exec.Command(pdflatex, "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", "-draftmode", "paper.tex")
	command.Dir = dir
	out, err := command.CombinedOutput()
	require.NoError(t, err, "%s", out[max(0, len(out)-1500):])
	log, err := os.ReadFile(filepath.Join(dir, "paper.log"))
	require.NoError(t, err)
	require.NotContains(t, string(log), "Missing character")
}
