package sheet

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func parse(t *testing.T, text string) *File {
	t.Helper()
	file, err := Parse("in.csv", []byte(text))
	require.NoError(t, err)
	return file
}

func numbers(t *testing.T, table *Table, column int) (values []float64) {
	t.Helper()
	for row := range table.Rows() {
		value, err := row.Number(column)
		require.NoError(t, err)
		values = append(values, value)
	}
	return values
}

func TestColumnsAreFoundByAliasOrByTheirOwnName(t *testing.T) {
	columns := []Column{{Name: "bus", Aliases: []string{"node"}}, {Name: "kva", Optional: true}}
	table, err := parse(t, "Inverters\nSize (kW);NODE\n1,5;7\n\n2;x\n").Table(columns...)
	require.NoError(t, err)
	assert.Equal(t, []int{1, -1, 0}, []int{table.Column("bus"), table.Column("kva"), table.Column("size_kw")})
	assert.Equal(t, []float64{1.5, 2}, numbers(t, table, 0))
	for row := range table.Rows() {
		_, err = row.Identifier(1)
	}
	require.EqualError(t, err, `in.csv:5: column bus: "x" is not a finite number`)

	_, err = parse(t, "bus,node\n1,2").Table(columns...)
	assert.EqualError(t, err, "in.csv:1: the header names column bus twice")
}

func TestGuessFindsTheSeriesByItsShape(t *testing.T) {
	for text, header := range map[string]string{
		"0.5\n1\n0.25":                                 "",
		"0,5\n1\n0,25":                                 "",
		"0,5\n1,0\n0,25":                               "",
		"load\n0,5\n1,00\n0,25":                        "load",
		"My site, 2020\n\nload\n0.5\n1\n0.25":          "load",
		"0,0.5\n1,1\n2,0.25":                           "|",
		"  0  0.5\n 10  1\n 20  0.25\n":                "|",
		"# t p\n0 0.5\n1 1\n2 0.25":                    "t|p",
		"t (s) p (kW)\n0 0.5\n1 1\n2 0.25":             "t(s)|p(kW)",
		"Site 5\n0;0,5\n1;1\n2;0,25":                   "|",
		"t,1\n0,0.5\n1,1\n2,0.25":                      "t|1",
		"sep=:\nt:p\n0:0.5\n1:1\n2:0.25":               "t|p",
		"year,2020,UTC\nt,p\ns,kW\n0,0.5\n1,1\n2,0.25": "t s|p kW",
		",p\n2020-01-01 00:00,.5\n2020-01-01 00:01,1\n2020-01-01 00:02,.25": "|p",
		"# made today\nt\tp\n10:00\t0,5\n10:01\t1\n10:02\t0,25":             "t|p",
	} {
		table, err := parse(t, text).Guess()
		require.NoError(t, err, text)
		assert.Equal(t, header, strings.Join(table.Names, "|"), text)
		assert.Equal(t, []float64{0.5, 1, 0.25}, numbers(t, table, len(table.Names)-1), text)
	}
}

func TestGuessDropsNoFaultyRow(t *testing.T) {
	for _, text := range []string{"p\n1\noops\n3\n4", "t,p\n10:00,\n10:01,x\n10:02,1\n10:03,2", "p\nNaN\n1\n2\n3"} {
		table, err := parse(t, text).Guess()
		require.NoError(t, err, text)
		assert.Equal(t, 4, table.Len(), text)
	}
	for text, want := range map[string]string{
		"":                "in.csv: the file is empty",
		"a,b\nc,d":        "in.csv: found no rows of numbers",
		"12,5\n11,7\n9,1": "in.csv:1: 12,5 could be two columns",
	} {
		_, err := parse(t, text).Guess()
		assert.ErrorContains(t, err, want)
	}
}
