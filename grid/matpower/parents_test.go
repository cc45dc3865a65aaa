package matpower

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/grid"
)

func TestACaseStartsFromOneBesideIt(t *testing.T) {
	for start, parent := range map[string]string{
		"mpc = plain;": "plain.m",
		"a = plain(); a.bus(2, 3) = 0; mpc = plain": "plain.m",
		"name = 'plain.m'; mpc = loadcase(name);":   "plain.m",
		`mpc = loadcase('C:\work\units');`:          "units.m",
		"mpc = loadcase('version1');":               "version1.m",
		"mpc = loadcase(loadcase('script'));":       "script.m",
		`mpc = loadcase("mat/octave_v6");`:          "mat/octave_v6.mat",
	} {
		net, files, _, err := Reader{}.Parse("testdata/c.m", []byte(start+"\nmpc.bus(:, 3:4) *= 2;"))
		require.NoError(t, err, start)
		assert.Equal(t, plainNetwork.Scaled(2).Hash(), net.Hash(), start)
		assert.Equal(t, []string{filepath.Join("testdata", parent)}, files)
	}
	net, _, err := Parse("testdata/c.m", []byte("feeder = plain;"))
	require.NoError(t, err, "a script's only case may have any name")
	assert.Equal(t, plainNetwork.Hash(), net.Hash())
}

func TestFaultsInAParentNameBothFiles(t *testing.T) {
	folder := t.TempDir()
	write := func(name, body string) {
		require.NoError(t, os.WriteFile(filepath.Join(folder, name+".m"), []byte("function mpc = f\n"+body), 0o600))
	}
	write("broken", "mpc.bus = [1 2")
	write("unsure", "mpc.baseMVA = rand;")
	write("ring", "mpc = ring;")
	for i := range maxParents + 1 {
		write(fmt.Sprint("chain", i), fmt.Sprint("mpc = chain", i+1))
	}
	for start, want := range map[string]string{
		"mpc = broken;":             `c\.m:1: .*broken\.m:2: this \[ is never closed`,
		"mpc = unsure;":             `c\.m: unsure: line 2: "rand" is not`,
		"mpc = ring;":               `ring\.m starts from itself`,
		"mpc = chain0;":             `more than the limit of 16 other files`,
		"mpc = case85;":             `c\.m:1: the case "case85" is not built in, and is not beside this file: copy case85\.m there`,
		"mpc = loadcase('../ring')": `ring\.m starts from itself`,
	} {
		_, _, err := Parse(filepath.Join(folder, "c.m"), []byte(start))
		require.Error(t, err, start)
		assert.Regexp(t, want, err.Error())
	}
}

func TestAFailedAssertionIsAWarning(t *testing.T) {
	_, warnings, err := Parse("testdata/c.m", []byte("mpc = plain;\nassert(mpc.baseMVA == 10);\nassert(mpc.baseMVA == 100, 'base');"))
	require.NoError(t, err)
	assert.Equal(t, []string{"testdata/c.m:3: this assertion fails, so MATLAB would stop here"}, warnings)
}

func TestDispatchableLoadsAreLoads(t *testing.T) {
	const add = "mpc = plain; mpc.gen(2, 1:10) = [7 -2 -1 0 -1 1.01 10 1 0 -2];"
	for edit, want := range map[string]struct {
		mw, mvar float64
		left     []grid.Generator
	}{
		"":                   {6, 4, []grid.Generator{}},
		"mpc.bus(2, 2) = 2;": {6, 3, []grid.Generator{{Bus: 7, MVAr: -1, MinMVAr: -1, SetpointPU: 1.01}}},
		"mpc.gen(2, 9) = 2;": {4, 3, []grid.Generator{{Bus: 7, MW: -2, MVAr: -1, MinMVAr: -1, SetpointPU: 1.01}}},
	} {
		net, _, err := Parse("testdata/c.m", []byte(add+edit))
		require.NoError(t, err)
		assert.Equal(t, []float64{want.mw, want.mvar}, []float64{net.Buses[1].LoadMW, net.Buses[1].LoadMVAr}, edit)
		assert.Equal(t, want.left, net.Generators[1:], edit)
	}
}

func TestAScriptThatGoesOnWithAnotherCaseIsWarnedOf(t *testing.T) {
	plain, err := os.ReadFile("testdata/script.m")
	require.NoError(t, err)
	path := filepath.Join(t.TempDir(), "doubled.m")
	require.NoError(t, os.WriteFile(path, append(plain, "\nheavy = mpc;\nheavy.bus(:, 3) = 2 * heavy.bus(:, 3);\n"...), 0o600))
	_, warnings, err := ReadFile(path)
	require.NoError(t, err)
	require.Len(t, warnings, 1)
	require.Contains(t, warnings[0], "the script goes on to set heavy, but mpc is the case that is read")
}
