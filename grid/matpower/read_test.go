package matpower

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/internal/testenv"
)

var plainNetwork = &grid.Network{
	Name: "plain", BaseMVA: 10,
	Buses: []grid.Bus{
		{ID: 1, Type: grid.Reference, VmPU: 1, BaseKV: 20},
		{ID: 7, Type: grid.PQ, LoadMW: 4, LoadMVAr: 3, ShuntMW: 0.25, ShuntMVAr: 0.5, VmPU: 0.98, VaDeg: -2, BaseKV: 20},
	},
	Generators: []grid.Generator{{Bus: 1, MW: 5, MVAr: 2, MinMVAr: math.Inf(-1), MaxMVAr: math.Inf(1), SetpointPU: 1.02}},
	Branches:   []grid.Branch{{From: 1, To: 7, RPU: 0.05, XPU: 0.1, ChargingPU: 0.02, Ratio: 0.95, ShiftDeg: 30}},
}

func readText(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}

func fixtures(t testing.TB) []string {
	t.Helper()
	paths, err := filepath.Glob("testdata/*.m")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	return paths
}

func TestEveryColumnLandsInItsField(t *testing.T) {
	net, _, err := ReadFile("testdata/plain.m")
	require.NoError(t, err)
	assert.Equal(t, plainNetwork, net)
}

func TestEveryFixtureIsTheSameNetworkHoweverSaved(t *testing.T) {
	for _, path := range fixtures(t) {
		text := readText(t, path)
		wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
		require.NoError(t, err)
		for form, data := range map[string]string{
			"as it is":            text,
			"UTF-16":              wide,
			"mark and CRLF":       "\uFEFF" + strings.ReplaceAll(text, "\n", "\r\n"),
			"legacy code page":    "% Jos\xe9\n" + text,
			"no final line end":   strings.TrimSpace(text),
			"trailing spaces":     strings.ReplaceAll(text, "\n", " \t\n"),
			"non-breaking spaces": strings.NewReplacer("\t", "\u00a0", " ", "\u00a0").Replace(text),
		} {
			net, warnings, err := Parse(path, []byte(data))
			if assert.NoError(t, err, form) {
				assert.Equal(t, plainNetwork.Hash(), net.Hash(), "%s, %s", path, form)
				assert.Empty(t, warnings, path)
			}
		}
	}
}

func TestStatusHasMATPOWERsMeaning(t *testing.T) {
	plain := readText(t, "testdata/plain.m")
	for _, status := range []float64{-1, 0, 0.5, 2} {
		net, _, err := Parse("c.m", fmt.Appendf(nil, "%smpc.gen(8) = %g; mpc.branch(11) = %[2]g;", plain, status))
		require.NoError(t, err)
		assert.Equal(t, status <= 0, net.Generators[0].OutOfService, status)
		assert.Equal(t, status == 0, net.Branches[0].OutOfService, status)
	}
}

func TestRateAIsARatingUnlessItStandsForNone(t *testing.T) {
	plain := readText(t, "testdata/plain.m")
	for rateA, wantMVA := range map[string]float64{"4.5": 4.5, "990": 990, "0": 0, "-1": 0, "9900": 0, "9999.9": 0, "1e5": 0, "Inf": 0, "NaN": 0} {
		net, _, err := Parse("c.m", fmt.Appendf(nil, "%smpc.branch(6) = %s;", plain, rateA))
		require.NoError(t, err)
		assert.Equal(t, grid.PowerRating(wantMVA), net.Branches[0].Rating, rateA)
		assert.Equal(t, plainNetwork.Hash(), net.Hash())
	}
}

func TestDCLinesGiveAWarning(t *testing.T) {
	_, warnings, err := Parse("c.m", []byte(readText(t, "testdata/plain.m")+"mpc.dcline = [1 7 1 10 9];"))
	require.NoError(t, err)
	assert.Equal(t, []string{"c.m:15: the DC lines in mpc.dcline are ignored, as in MATPOWER's plain power flow"}, warnings)
}

func TestFaultsNameTheirLine(t *testing.T) {
	plain := readText(t, "testdata/plain.m")
	edited := func(from, to string) string { return strings.Replace(plain, from, to, 1) }
	for text, want := range map[string]string{
		"":                                     "c.m: this is not a MATPOWER case",
		"MATLAB 5.0 MAT-file\x00":              "c.m: the .mat file is cut short",
		edited("mpc.gen", "mpc.gens"):          "c.m: the file does not set mpc.gen",
		edited("= 10", "= 0"):                  "c.m:4: mpc.baseMVA must be one positive",
		edited("= 10", "= '10'"):               "c.m:4: mpc.baseMVA must hold numbers",
		edited("= 10", "= 1,000"):              `c.m:4: the number "000" stands outside`,
		edited("\t7\t1", "\t7.5\t1"):           "c.m:7: bus row 2: bus number 7.5 is not a whole number",
		edited("\t7\t1", "\t1e30\t1"):          "c.m:7: bus row 2: bus number 1e+30 is too large",
		edited("\t7\t1", "\t7\t1.5"):           "c.m:7: bus row 2: bus type 1.5 is not a whole number",
		edited("\t7\t1", "\t1\t1"):             "c.m:7: bus row 2: bus 1 is listed twice",
		edited("0.98", "0,98"):                 "c.m:7: this row has 14 columns where others have 13",
		edited("100\t1", "100\tNaN"):           "c.m:10: generator row 1: the status is NaN",
		edited("\t10\t0;", ";"):                "c.m:9: mpc.gen has 8 columns, and needs at least 10",
		edited("1\t7\t", "1\t8\t"):             "c.m:13: branch row 1: branch 1-8 ends at bus 8",
		edited("];", ""):                       "c.m:5: this [ is not closed before the assignment on line 9",
		plain[:len(plain)-10]:                  "c.m:12: this [ is never closed",
		plain + "mpc.bus(2, 2) = 9;":           "c.m:7: bus row 2: bus 7 has type 9",
		plain + "mpc.bus(2, 3) = NaN;":         "(the table is last changed on line 15)",
		plain + "mpc.bus(3, 1) = 8;":           "c.m:15: bus row 3: bus 8 has type 0",
		plain + "mpc.bus(:, PD) = 0;":          `c.m:15: "PD" is not a variable`,
		plain + "mpc = scale_load(2, mpc);":    `c.m:15: "scale_load" is not`,
		plain + "k = rand;\nmpc.bus(4) = k;":   `c.m:15: "rand" is not a variable or a supported function; mpc.bus depends on this through line 16`,
		plain + "mpc.bus = []; mpc.bus3p = 1;": "c.m: the case has only three-phase buses",
	} {
		_, _, err := Parse("c.m", []byte(text))
		assert.ErrorContains(t, err, want)
	}
}

func TestARowKeepsItsLineWhenOthersGo(t *testing.T) {
	text := strings.Replace(readText(t, "testdata/plain.m"), "\t7\t1", "\t7\t9", 1)
	_, _, err := Parse("c.m", []byte(text+"mpc.bus(1, :) = [];"))
	require.ErrorContains(t, err, "c.m:7: bus row 1")
	var fault *grid.RowError
	assert.ErrorAs(t, err, &fault)
}

func TestReadsALongFeeder(t *testing.T) {
	const count = 120_000
	var buses, branches strings.Builder
	for id := 2; id <= count; id++ {
		fmt.Fprintf(&buses, "%d 1 30 10 0 0 1 1 0 12/sqrt(3) 1 1.1 0.9\n", id)
		fmt.Fprintf(&branches, "%d %d 0.1 0.2 0 0 0 0 0 0 1\n", id-1, id)
	}
	net, _, err := Parse("long.m", fmt.Appendf(nil,
		"%smpc.bus = [mpc.bus(1, :)\n%s];\nmpc.branch = [%s];\nmpc.bus(:, 3:4) = mpc.bus(:, 3:4) / 1e3;",
		readText(t, "testdata/plain.m"), &buses, &branches))
	require.NoError(t, err)
	require.Len(t, net.Buses, count)
	assert.InDelta(t, 0.03, net.Buses[count-1].LoadMW, 0)
}

func TestReadsThePublicCases(t *testing.T) {
	folder := testenv.Shared(t, "matpower/cases")
	summary, err := csv.NewReader(strings.NewReader(readText(t, testenv.Shared(t, "matpower/summary.csv")))).ReadAll()
	require.NoError(t, err)
	for _, row := range summary[1:] {
		net, _, err := ReadFile(filepath.Join(folder, row[0]+".m"))
		require.NoError(t, err)
		assert.Equal(t, row[0], net.Name)
		assert.Equal(t, row[1], strconv.Itoa(len(net.Buses)))
	}
}

func BenchmarkReadCase9241(b *testing.B) {
	path := testenv.Shared(b, "matpower/cases/case9241pegase.m")
	b.ReportAllocs()
	for b.Loop() {
		_, _, err := ReadFile(path)
		require.NoError(b, err)
	}
}

func FuzzParse(f *testing.F) {
	for _, path := range fixtures(f) {
		f.Add([]byte(readText(f, path)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		net, _, err := Parse("c.m", data)
		if err != nil {
			require.Regexp(t, `^c\.m(:[1-9]\d*)?: `, err.Error())
			return
		}
		require.NoError(t, net.Validate())
	})
}
