package pandapower_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/grid/pandapower"
	"github.com/zogrid/zogrid/powerflow"
)

// fixtures returns the sections of testdata/elements.txt by their titles.
func fixtures(t testing.TB) map[string]string {
	t.Helper()
	text, err := os.ReadFile("testdata/elements.txt")
	require.NoError(t, err)
	sections := map[string]string{}
	for _, section := range strings.Split(string(text), "\n== ")[1:] {
		title, body, _ := strings.Cut(section, "\n")
		sections[title] = body
	}
	return sections
}

func quoted(text string) string {
	data, _ := json.Marshal(text)
	return string(data)
}

// cells are JSON values by column.
type cells map[string]string

// file writes elements, given as in testdata/elements.txt, in pandapower's layout.
func file(elements string) string {
	tables := map[string][]cells{}
	for line := range strings.Lines(elements) {
		words := strings.Fields(line)
		if len(words) == 0 || words[0] == "want" {
			continue
		}
		row := cells{}
		for _, word := range words[1:] {
			column, cell, _ := strings.Cut(word, "=")
			if row[column] = cell; !json.Valid([]byte(cell)) && cell != "NaN" && cell != "Infinity" {
				row[column] = quoted(cell)
			}
		}
		if index, err := strconv.Atoi(row["index"]); err == nil && index >= 0 && index < len(tables[words[0]]) {
			maps.Copy(tables[words[0]][index], row)
		} else {
			row["in_service"] = cmp.Or(row["in_service"], "true")
			tables[words[0]] = append(tables[words[0]], row)
		}
	}
	net, profiles := cells{"version": `"3.3.2"`}, cells{}
	for name, rows := range tables {
		switch kind, isProfile := strings.CutPrefix(name, "profiles."); {
		case name == "net":
			maps.Copy(net, rows[0])
		case name == "options":
			net["user_pf_options"] = rows[0].object()
		case isProfile:
			profiles[kind] = frame(rows)
		default:
			net[name] = frame(rows)
		}
	}
	net["profiles"] = profiles.object()
	return cells{"_class": `"pandapowerNet"`, "_object": net.object()}.object()
}

func (c cells) object() string {
	var members []string
	for _, key := range slices.Sorted(maps.Keys(c)) {
		members = append(members, quoted(key)+": "+c[key])
	}
	return "{" + strings.Join(members, ",\n") + "}"
}

// frame writes the rows last first, as an index need not be sorted. Those of profiles stay in order.
func frame(rows []cells) string {
	all := cells{}
	for _, row := range rows {
		maps.Copy(all, row)
	}
	var columns, index, data []string
	for _, column := range slices.Sorted(maps.Keys(all)) {
		columns = append(columns, quoted(column))
	}
	for i, row := range rows {
		var line []string
		for _, column := range slices.Sorted(maps.Keys(all)) {
			line = append(line, cmp.Or(row[column], "null"))
		}
		index, data = append(index, strconv.Itoa(i)), append(data, "["+strings.Join(line, ",")+"]")
	}
	if all["time"] == "" {
		slices.Reverse(index)
		slices.Reverse(data)
	}
	inside := fmt.Sprintf(`{"columns":[%s],"index":[%s],"data":[%s]}`, strings.Join(columns, ","), strings.Join(index, ","), strings.Join(data, ","))
	return cells{"_class": `"DataFrame"`, "_object": quoted(inside)}.object()
}

// parse reads the base fixture with more elements.
func parse(t testing.TB, elements string) (*grid.Network, []string, error) {
	t.Helper()
	return pandapower.Parse("net.json", []byte(file(fixtures(t)["base"]+elements)))
}

func read(t testing.TB, elements string) *grid.Network {
	t.Helper()
	net, _, err := parse(t, elements)
	require.NoError(t, err)
	return net
}

func solve(t testing.TB, net *grid.Network) *powerflow.Solution {
	t.Helper()
	solver, err := powerflow.New(net, powerflow.Options{})
	require.NoError(t, err)
	require.NoError(t, solver.Check())
	solution, err := solver.Solution()
	require.NoError(t, err)
	return solution
}
