package report

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/cli/internal/suite"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/internal/testenv"
)

func TestChoosingMethods(t *testing.T) {
	labels := []string{"zobceg", "zobceg, budget 50", "mine eta=1", "mine"}
	s, err := Select(labels, "zobceg, budget 50, mine eta=1,zobceg", []string{"mine eta=1=Ours, η=1"})
	require.NoError(t, err)
	require.Equal(t, Selection{[]string{"zobceg, budget 50", "mine eta=1", "zobceg"}, map[string]string{"mine eta=1": "Ours, η=1"}}, s)

	for want, given := range map[string][]string{
		`-alg: the results have no method "min"`:   {"zobceg,min,mine"},
		`-alg names "mine" twice`:                  {"mine,mine"},
		`-label: the results have no method "ofo"`: {"", "ofo=OFO"},
		"gives no new name":                        {"", "mine"},
		`would both be called "zobceg"`:            {"", "mine=zobceg"},
	} {
		_, err := Select(labels, given[0], given[1:])
		require.ErrorContains(t, err, want)
	}
}

func TestChosenMethodsKeepTheirOrderAndNames(t *testing.T) {
	results := swept("solar", 0)
	s, err := Select(Labels(results), "mine,ofo", []string{"mine=Ours"})
	require.NoError(t, err)
	v := s.views(results)[0]
	require.Equal(t, []string{"Ours", "ofo (model)"}, []string{v.styles[0].label, v.styles[1].label})
	require.Equal(t, "Ours", s.Summaries(results)[0].Rows[0][0], "though it is the worse")
	require.Equal(t, Selection{}.views(results)[0].styles[1].look.Colour, v.styles[0].look.Colour)

	s, err = Select(Labels(results), "ofo", nil)
	require.NoError(t, err)
	require.NotContains(t, allText(s.Summaries(results)...), "mine")
}

func TestFiguresInLaTeX(t *testing.T) {
	require.Equal(t, `$1.5{\times}10^{-9}$\% {[}$-$2, $3{\times}10^{12}${]} 6-7`, latexFigure("1.5e-09% [-2, 3e+12] 6-7"))
}

func TestAPapersCaptionIsTheTitleAlone(t *testing.T) {
	float := New(swept("solar", 0, 1)).sections[0].Tables[0].booktabs()
	require.Contains(t, float, `\caption{Regret against model-error: solar.}`)
	require.Contains(t, float, `{\scriptsize\raggedright Each column is a value of model-error, with medians over the runs.\par}`)
	require.NotContains(t, float, "beats")
}

func TestAPapersRankingHasTheUsersMethodInBold(t *testing.T) {
	table := rankingTable(suite.Ranking{RankedBy: suite.Regret, Rows: []suite.Standing{{Rank: 1, Label: "ofo", BuiltIn: true}, {Rank: 2, Label: "mine"}}})
	require.Contains(t, table.booktabs(), "\n1 & ofo & ")
	require.Contains(t, table.booktabs(), `\textbf{2} & \textbf{mine} & `)
	require.Contains(t, table.Text(), " 2 > ")
}

func TestTheReportSaysHowToRepeatIt(t *testing.T) {
	results := swept("solar", 0, 1)
	results.Version, results.Problems[0].Instance, results.Problems[0].DaySeed, results.Problems[1].DaySeed = "9.9", "seed 4, day 7", new(uint64(7)), new(uint64(9))
	for i := range results.Runs {
		results.Runs[i].Version = "9.9"
	}
	d := New(results)
	d.AddCommand([]string{"compare", "-alg=exec:python3 it's.py", "-delay=1s,2s"})
	require.Equal(t, "% 20 runs, made by zogrid 9.9. Run seeds: 0-4. Instance seed: 4. Day seeds: 7,9.\n"+
		`% testbed compare '-alg=exec:python3 it'\''s.py' -delay=1s,2s`+"\n", d.originComment())
}

func TestThePaperCompilesWithinItsColumns(t *testing.T) {
	pdflatex := testenv.Program(t, "pdflatex")
	results := execute(t, experiment.Spec{
		Title: hostileLabel, Cases: []string{"33"}, Scenarios: []string{"solar"}, Budget: 100, Runs: 2, Noise: []float64{0, 1e-6},
		Methods: []experiment.MethodSpec{{Name: "zobceg", Label: hostileLabel}, {Name: "zoeg"}},
	})
	d, dir := New(results), t.TempDir()
	d.Paper = true
	d.AddCommand([]string{"report", "-label", hostileLabel + "^^M\\input{a}"})
	require.NoError(t, d.Write(dir))
	read := func(name string) string {
		data, err := os.ReadFile(filepath.Join(dir, name))
		require.NoError(t, err)
		return string(data)
	}
	require.Contains(t, read("figures/gap-against-noise.pdf"), "/MediaBox [0 0 252.00 ")
	require.NotContains(t, read("figures/gap-against-noise.svg"), "against noise", "it has no title")
	require.Contains(t, read("tables/solar-on-case33.tex"), "\\toprule\n")
	page := strings.Replace(read(PaperFile), `\end{document}`, `\clearpage\input{summary.tex}\end{document}`, 1)
	require.NoError(t, os.WriteFile(filepath.Join(dir, PaperFile), []byte(page), 0o666))

	command := exec.Command(pdflatex, "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", "-draftmode", PaperFile)
	command.Dir = dir
	out, err := command.CombinedOutput()
	require.NoError(t, err, "%s", out[max(0, len(out)-1500):])
	require.NotContains(t, read("report.log"), `Overfull \hbox`, "a table or a figure is wider than its column")
}
