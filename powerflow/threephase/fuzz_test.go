package threephase_test

import (
	"encoding/json"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/grid/opendss"
	"github.com/zogrid/zogrid/powerflow/threephase"
)

func fixtureScripts(f *testing.F) (scripts []string) {
	swings, err := filepath.Glob("testdata/swings/mix[12].dss")
	require.NoError(f, err)
	for _, path := range append(fixturePaths(f), swings...) {
		text, err := os.ReadFile(path)
		require.NoError(f, err)
		script, _, _ := strings.Cut(string(text), "\n!=")
		scripts = append(scripts, script)
	}
	return append(scripts, `New Circuit.c basekv=12.47
New LoadShape.even npts=3 minterval=15 mult=[1 2 3] qmult=[1 1 2] pbase=2 action=normalize
New LoadShape.uneven interval=0 hour=[1 2 4] mult=[1 2 3] useactual=yes
New Line.fed bus1=sourcebus bus2=a normamps=90
New Line.tie bus1=a bus2=s length=2 enabled=no
New Load.a bus1=a daily=even yearly=uneven
New PVSystem.p bus1=a pmpp=40 irradiance=0.5 duty=even
SetBusXY bus=a x=1 y=2
`)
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
	for _, load := range slices.Concat(c.Loads, c.Generators) {
		for _, shape := range []*circuit.Shape{load.Shapes.Daily, load.Shapes.Yearly, load.Shapes.Duty} {
			if shape != nil {
				series, err := shape.Read()
				require.True(t, err != nil || len(series.Active) > 0 && series.SpacingSeconds > 0, script)
			}
		}
	}
	require.NotEqual(t, c.Hash(), c.OperatingHash())
	solution, err := threephase.Solve(c)
	if err != nil {
		return
	}
	_, err = json.Marshal(solution) // refuses NaN
	require.NoError(t, err, script)
	if solver, err := threephase.New(c); err == nil {
		require.NoError(t, solver.Solve(), script)
	}
	if solver, err := threephase.NewWith(c.SolarAsLoads(), threephase.Options{Controls: true, BusBase: true}); err == nil {
		solver.Watch(everyElement(c))
		operate(t, solver, script)
		for _, line := range c.Lines() {
			if !line.Open {
				continue
			}
			if switched, err := solver.Switched(nil, []string{line.Name}); err == nil {
				operate(t, switched, script)
			}
			break
		}
	}
}

func operate(t *testing.T, s *threephase.Solver, script string) {
	if scaleLoads(s, 0.5); s.Step(100) == nil {
		loadings := make([]float64, len(s.Circuit().Elements))
		s.Loadings(loadings)
		_, err := json.Marshal(append(loadings, s.LossesKW()))
		require.NoError(t, err, script)
	}
}
