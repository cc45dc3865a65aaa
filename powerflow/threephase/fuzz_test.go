package threephase_test

import (
	"encoding/json"
	"math/rand/v2"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/grid/opendss"
	"github.com/zogrid/zogrid/powerflow/threephase"
)

func fixtureScripts(f *testing.F) (scripts []string) {
	for _, path := range fixturePaths(f) {
		text, err := os.ReadFile(path)
		require.NoError(f, err)
		script, _, _ := strings.Cut(string(text), "! Solved by")
		scripts = append(scripts, script)
	}
	return scripts
}

// FuzzScript checks that any script is refused by name, fails to solve, or has finite results.
func FuzzScript(f *testing.F) {
	for _, script := range fixtureScripts(f) {
		f.Add(script)
	}
	f.Fuzz(survives)
}

// FuzzSettings changes whole settings, since changed bytes seldom get past the parser.
func FuzzSettings(f *testing.F) {
	scripts := fixtureScripts(f)
	setting := regexp.MustCompile(`([%\w]+)=(\[[^\]]*\]|\S+)`)
	values := strings.Fields("0 -1 1 2 3 4 7 1e-300 1e300 [1] yes no delta s s.0.0.0 s.1.1.1 a")
	for seed := range uint64(300) {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, seed uint64) {
		random := rand.New(rand.NewPCG(seed, 0))
		script := scripts[random.IntN(len(scripts))]
		for range 1 + random.IntN(3) {
			places := setting.FindAllStringSubmatchIndex(script, -1)
			i := random.IntN(len(places))
			at, other := places[i], places[min(max(i+random.IntN(17)-8, 0), len(places)-1)]
			value := values[random.IntN(len(values))]
			script = script[:at[1]] + []string{
				" " + script[at[2]:at[3]] + "=" + value, " " + script[other[0]:other[1]], " phases=" + value, " enabled=no",
			}[random.IntN(4)] + script[at[1]:]
		}
		survives(t, script)
	})
}

func survives(t *testing.T, script string) {
	c, _, err := opendss.Parse("fuzz.dss", script, opendss.Options{})
	if err != nil {
		require.True(t, strings.HasPrefix(err.Error(), "fuzz.dss"), err)
		return
	}
	solution, err := threephase.Solve(c)
	if err != nil {
		return
	}
	_, err = json.Marshal(solution) // refuses NaN
	require.NoError(t, err, script)
	if solver, err := threephase.New(c); err == nil {
		require.NoError(t, solver.Solve(), script)
	}
}
