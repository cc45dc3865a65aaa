package cases_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/internal/testenv"
	"github.com/zogrid/zogrid/powerflow"
)

func write(t *testing.T, folder, name, text string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func contents(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}

// The figures are MATPOWER's. Each file is read under a name that tells nothing.
func TestEveryFormGivesItsValue(t *testing.T) {
	const lossesMW, lowestPU = 0.0634093683, 0.948522738
	for name, want := range map[string]struct {
		options          cases.Options
		lossesMW, lowest float64
	}{
		"compound_assignment.m":     {cases.Options{}, lossesMW, lowestPU},
		"compressed.mat":            {cases.Options{}, lossesMW, lowestPU},
		"dispatchable_load.m":       {cases.Options{}, lossesMW, lowestPU},
		"for_loop_conversion.m":     {cases.Options{}, lossesMW, lowestPU},
		"harmless_command_assert.m": {cases.Options{}, lossesMW, lowestPU},
		"harmless_command_runpf.m":  {cases.Options{}, lossesMW, lowestPU},
		"low_voltage_start.m":       {cases.Options{}, lossesMW, lowestPU},
		"one_table.csv":             {cases.Options{KV: 11}, lossesMW, lowestPU},
		"two_sheets.xlsx":           {cases.Options{KV: 11}, lossesMW, lowestPU},
		"lines.csv":                 {cases.Options{KV: 11, LoadsFile: "testdata/loads.csv"}, lossesMW, lowestPU},
		"derived_from_stock_case.m": {cases.Options{}, 0.172113883, 0.920671423},
		"q_limit_on_pq_bus.m":       {cases.Options{}, 0.0493347903, 0.954118776},
		"shift150_flat_start.m":     {cases.Options{}, 0.0369380464, 0.961188946},
	} {
		c, _, err := cases.Open(write(t, t.TempDir(), "feeder", contents(t, "testdata/"+name)), want.options)
		require.NoError(t, err, name)
		require.NoError(t, powerflow.Check(c.Network), name)
		solver, err := powerflow.New(c.Network, powerflow.Options{ReactiveLimits: true})
		require.NoError(t, err)
		require.NoError(t, solver.Solve())
		solution, err := solver.Solution()
		require.NoError(t, err)
		assert.InDelta(t, want.lossesMW, solution.LossesMW, 1e-8, name)
		assert.InDelta(t, want.lowest, solution.Buses[len(solution.Buses)-1].VmPU, 1e-8, name)
	}
}

func TestDispatchableLoadsCanBeCurtailed(t *testing.T) {
	written, _, err := cases.Load("testdata/dispatchable_load.m")
	require.NoError(t, err)
	plain, _, err := cases.Load("testdata/harmless_command_assert.m")
	require.NoError(t, err)
	assert.Equal(t, demand.DrawLoads(plain, 1), demand.DrawLoads(written, 1))
}

func TestAnInstanceMayNameItsBuses(t *testing.T) {
	c, _, err := cases.Open("testdata/two_sheets.xlsx", cases.Options{KV: 11})
	require.NoError(t, err)
	const rows = "bus,kind,a,b\nmill,p,1,1\nMill,q,1,1\nFarm,p,7,1\nFarm,q,1,1\nSchool,p,1,1\n"
	loads, err := demand.ReadLoads(write(t, t.TempDir(), "costs.csv", rows+"School,q,1,1"), c.Network)
	require.NoError(t, err)
	assert.Equal(t, []float64{0.09, 7}, []float64{loads[1].NominalPU, loads[1].A})
	_, err = demand.ReadLoads(write(t, t.TempDir(), "costs.csv", rows), c.Network)
	assert.ErrorContains(t, err, "no row for the q load of bus School")
}

func TestBuiltinsKeepTheirHashUnderEveryName(t *testing.T) {
	for hash, names := range map[string][]string{
		"dbfe0cc627027fa4": {"33", "case33", "case33bw", "IEEE33", "ieee-33", "IEEE 33-bus", "33bus"},
		"313f69d845b86fbc": {"69", "Case69", "ieee_69"},
		"51f369e786beb3ae": {"141", "case141"},
	} {
		for _, name := range names {
			c, _, err := cases.Open(name, cases.Options{})
			require.NoError(t, err)
			assert.Equal(t, hash, c.Hash()[:16], name)
			assert.True(t, cases.IsBuiltin(name) && len(c.Files) == 0)
		}
	}
	assert.False(t, cases.IsBuiltin("case33mg") || cases.IsBuiltin("case69bw") || cases.IsBuiltin("case33.m"))
}

func TestATableOfABuiltinFeederIsThatFeeder(t *testing.T) {
	want, _, err := cases.Load("69")
	require.NoError(t, err)
	c, _, err := cases.Open("case69/sections.txt", cases.Options{KV: 12.66})
	require.NoError(t, err)
	assert.Equal(t, want.Hash(), c.Hash())
}

func TestStockCasesAreMATPOWERsCellForCell(t *testing.T) {
	for _, name := range []string{"case33bw", "case69", "case141"} {
		folder := t.TempDir()
		write(t, folder, "theirs.m", contents(t, testenv.Shared(t, "matpower/cases/"+name+".m")))
		script := "mpc = " + name + "; other = theirs;"
		for _, table := range []string{"baseMVA", "bus", "gen", "branch", "gencost"} {
			script += fmt.Sprintf("a = mpc.%s; b = other.%[1]s; if all(size(a) == size(b)) && all(abs(a(:) - b(:)) <= 1e-14 * abs(b(:))), else, mpc = 0; end\n", table)
		}
		_, warnings, err := cases.Load(write(t, folder, "compare.m", script))
		require.NoError(t, err, name)
		assert.Empty(t, warnings)
	}
}

func TestAFileBesideTheCaseComesBeforeABuiltin(t *testing.T) {
	folder := t.TempDir()
	path := write(t, folder, "mine.m", "mpc = loadcase('case33');")
	c, warnings, err := cases.Open(path, cases.Options{})
	require.NoError(t, err)
	assert.Len(t, c.Network.Buses, 33)
	assert.Contains(t, warnings[0], "stands in for it")

	parent := write(t, folder, "case33.m", contents(t, "testdata/harmless_command_assert.m"))
	c, _, err = cases.Open(path, cases.Options{})
	require.NoError(t, err)
	assert.Len(t, c.Network.Buses, 4)
	assert.Equal(t, []string{path, parent}, c.Files)
}

func TestOtherFormatsAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		`{"is_batch": false, "data": {"source": [{"table": "ext_grid"}]}}`: "power-grid-model's JSON",
		`{"baseMVA": 100, "branch": {"1": {"br_r": 0.1}}}`:                 "PowerModels' JSON",
		`{"network": {"caseid": {"fields": []}}}`:                          "PSS/E .rawx",
		`{"baseMVA": 100, "bus": [[1, 3]]}`:                                "PYPOWER case in JSON",
		`<rdf:RDF xmlns:cim="http://iec.ch/TC57/CIM100#">`:                 "CIM or CGMES.*from_cim",
		"// a feeder\nmodule powerflow;\nobject node { name a; }":          "GridLAB-D",
		"clock {\n}\nobject node:12 {\n name a;\n}":                        "GridLAB-D",
		"$$General;ID(a:40);Descr(a:40)\n1;Version":                        "PowerFactory",
		"Bus.con = [\n1 69 1 0 4 1;\n];":                                   "PSAT",
		"\x80\x04\x95\x00\x00vn_kv":                                        "pickled pandapower.*to_json",
		"\x80\x04\x95\x00\x00":                                             "Python pickle",
		"\x89HDF\r\n\x1a\n\x00":                                            "PyPSA",
		"import pandapower as pp\nnet = pp.create_empty_network()":         "script for pandapower",
		"def case4():\n    mpc = {}\n    mpc[\"baseMVA\"] = 10\n":          "PYPOWER.*savemat",
		"0,   100.00, 33, 0, 1, 60.00     / a title\n\n\n1,'A',11,3":       "PSS/E.*psse2mpc",
		"0 100.0\n\n\n1,'A',11,3\n0 / END OF BUS DATA, BEGIN LOAD DATA":    "PSS/E",
		"\n<!DOCTYPE html>\n<html>":                                        "web page",
		"1\t2\t0.5\t1\n2\t3\t2\t1.5\n":                                     "has no header",
		"lines = [1 2 0.5 1\n2 3 2 1.5];":                                  "lines with no loads: give -loads",
		"gains = [1 2 3];":                                                 "not a MATPOWER case.*from CSV",
	} {
		_, _, err := cases.Load(write(t, t.TempDir(), "feeder.txt", text))
		require.Error(t, err, text)
		assert.Regexp(t, want, err.Error())
	}
}

func TestOptionsThatDoNotApplyAreRefused(t *testing.T) {
	for name, options := range map[string]cases.Options{
		"33": {KV: 11}, "unbalanced": {LoadsFile: "x"}, "testdata/compressed.mat": {KV: 11}, "testdata/one_table.csv": {KV: 11, NoControls: true},
	} {
		_, _, err := cases.Open(name, options)
		require.ErrorContains(t, err, " is for a ", name)
	}
	c, _, err := cases.Open("unbalanced/unbalanced.dss", cases.Options{})
	require.NoError(t, err)
	builtin, _, err := cases.Open("unbalanced", cases.Options{})
	require.NoError(t, err)
	assert.Equal(t, builtin.Hash(), c.Hash())
}
