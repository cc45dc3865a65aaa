package matpower

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The fixtures hold plain.m, as Octave and SciPy saved it.
func matFixtures(t testing.TB) []string {
	t.Helper()
	paths, err := filepath.Glob("testdata/mat/*.mat")
	require.NoError(t, err)
	require.Len(t, paths, 3)
	return paths
}

func TestMATFilesGiveTheSameNetwork(t *testing.T) {
	for _, path := range matFixtures(t) {
		data := []byte(readText(t, path))
		net, warnings, err := Parse("any name", data)
		require.NoError(t, err, path)
		assert.Equal(t, plainNetwork.Hash(), net.Hash(), path)
		assert.Empty(t, warnings)
		_, _, err = Parse("c.mat", data[:len(data)-9])
		assert.EqualError(t, err, "c.mat: the .mat file is cut short")
	}
}

// These write a big-endian file with bytes for numbers, as old MATLAB did.
const bigEndianHeader = "\x01\x00MI"

func words(values ...uint32) (data []byte) {
	for _, value := range values {
		data = binary.BigEndian.AppendUint32(data, value)
	}
	return data
}

func element(kind uint32, data []byte) []byte {
	return slices.Concat(words(kind, uint32(len(data))), data, make([]byte, -len(data)&7))
}

func array(name string, class, rows, cols uint32, content ...[]byte) []byte {
	return element(14, slices.Concat(element(6, words(class, 0)), element(5, words(rows, cols)), element(1, []byte(name)), slices.Concat(content...)))
}

func row(name string, cells ...byte) []byte {
	return array(name, 6, 1, uint32(len(cells)), element(2, cells))
}

func oneBusCase(name string, loadMW byte) []byte {
	return array(name, 2, 1, 1, words(4<<16|5, 8), element(1, []byte("baseMVA\x00bus\x00\x00\x00\x00\x00gen\x00\x00\x00\x00\x00branch\x00\x00")),
		row("", 10), row("", 1, 3, loadMW, 0, 0, 0, 1, 1, 0, 11, 1, 1, 1), row("", 1, 0, 0, 0, 0, 1, 10, 1, 9, 0), element(14, nil))
}

func matFile(variables ...[]byte) []byte {
	return slices.Concat([]byte(strings.Repeat(" ", 124)+bigEndianHeader), slices.Concat(variables...))
}

func TestOfSeveralCasesMPCIsRead(t *testing.T) {
	net, warnings, err := Parse("c.mat", matFile(oneBusCase("old", 7), oneBusCase("mpc", 200)))
	require.NoError(t, err)
	assert.InDelta(t, 200, net.Buses[0].LoadMW, 0)
	assert.Equal(t, []string{"c.mat: the file holds 2 cases, and mpc is the one read"}, warnings)
}

func TestFaultyMATFilesAreExplained(t *testing.T) {
	var packed bytes.Buffer
	packer := zlib.NewWriter(&packed)
	_, err := packer.Write(array("bus", 6, 1<<20, 1<<20))
	require.NoError(t, err)
	require.NoError(t, packer.Close())
	corrupt := []byte(readText(t, "testdata/mat/octave_v7_nested.mat"))
	corrupt[len(corrupt)-1]++
	for want, data := range map[string][]byte{
		"version 7.3, which is not read: load it in MATLAB or Octave, and save it with": []byte("MATLAB 7.3 MAT-file"),
		"version 4":                    append(make([]byte, 4), "\x01\x00\x00\x00"...),
		"Octave's own format":          []byte("# Created by Octave 7.3.0\n# name: mpc\n# type: scalar struct\n"),
		`several cases, "a, b"`:        matFile(oneBusCase("a", 1), oneBusCase("b", 2)),
		`its variables are "x, bus"`:   matFile(row("x", 1), row("bus", 2)),
		"bus has 1 columns":            matFile(row("baseMVA", 1), row("bus", 2), row("gen"), row("branch")),
		"gen is not a full matrix":     matFile(row("baseMVA", 1), row("bus", 2), array("gen", 5, 1, 1), row("branch")),
		"more than the limit of":       matFile(words(15, uint32(packed.Len())), packed.Bytes()),
		"has 1 cells, and a size of":   matFile(array("bus", 6, 2, 2, element(2, []byte{1}))),
		"damaged: zlib: invalid check": corrupt,
	} {
		_, _, err := Parse("c.mat", data)
		assert.ErrorContains(t, err, want)
	}
}

func FuzzParseMAT(f *testing.F) {
	f.Add(matFile(oneBusCase("mpc", 1)))
	for _, path := range matFixtures(f) {
		f.Add([]byte(readText(f, path)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if net, _, err := Parse("c.mat", data); err != nil {
			require.Regexp(t, `^c\.mat:`, err.Error())
		} else {
			require.NoError(t, net.Validate())
		}
	})
}
