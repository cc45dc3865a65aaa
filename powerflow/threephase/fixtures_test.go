package threephase_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/grid/opendss"
	"github.com/zogrid/zogrid/powerflow/threephase"
)

func fixturePaths(t testing.TB) []string {
	t.Helper()
	paths, err := filepath.Glob("testdata/*.dss")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	return paths
}

func readFixture(t testing.TB, path string) *circuit.Circuit {
	t.Helper()
	c, _, err := opendss.ReadFile(path, opendss.Options{})
	require.NoError(t, err)
	return c
}

func parse(t testing.TB, script string) *circuit.Circuit {
	t.Helper()
	c, _, err := opendss.Parse("test.dss", script, opendss.Options{})
	require.NoError(t, err)
	return c
}

func phasors(s *threephase.Solution) map[string]complex128 {
	volts := map[string]complex128{}
	for _, node := range s.Nodes {
		volts[fmt.Sprintf("%s.%d", node.Bus, node.Node)] = cmplx.Rect(node.VmVolts, node.VaDeg*math.Pi/180)
	}
	return volts
}

// Each fixture ends with OpenDSS's solution, in lines that start with "!=".
func TestFixturesMatchOpenDSS(t *testing.T) {
	for _, path := range fixturePaths(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			solution, err := threephase.Solve(readFixture(t, path))
			require.NoError(t, err)
			got := phasors(solution)
			text, err := os.ReadFile(path)
			require.NoError(t, err)
			for _, line := range strings.Split(string(text), "\n!= ")[1:] {
				fields := strings.Fields(line)
				for i := 1; i < len(fields); i += 2 {
					want, err := strconv.ParseComplex(fields[i+1], 128)
					require.NoError(t, err)
					name := fields[0] + "." + fields[i]
					require.Contains(t, got, name)
					require.Less(t, cmplx.Abs(got[name]-want), 2e-8*max(cmplx.Abs(want), 1000), "%s is %v, not %v", name, got[name], want)
					delete(got, name)
				}
			}
			require.Empty(t, got, "nodes that OpenDSS does not have")
		})
	}
}

// 1000 V behind 1 Ω can deliver 250 kW, and V·(1000 − V) is the power.
const resistive = `New Circuit.c phases=1 bus1=s basekv=1 r1=0.25 x1=0
New Line.l s.1 e.1 phases=1 r1=0.75 x1=0 c1=0
New Load.e bus1=e phases=1 kv=1 kw=90 pf=1 vminpu=0.1 vlowpu=0.01
`

func TestSnapshotHasTheClosedForm(t *testing.T) {
	solution, err := threephase.Solve(parse(t, resistive))
	require.NoError(t, err)
	require.InDelta(t, 900, solution.Nodes[1].VmVolts, 1e-8)
	require.InDelta(t, 0.9, solution.Nodes[1].VmPU, 1e-9, "without listed bases, the base is the voltage at no load")
	require.InDelta(t, 0.09, solution.LoadMW, 1e-12)
	require.InDelta(t, 0.0075, solution.LossesMW, 1e-12)
	require.InDelta(t, 0.0975, solution.SourceMW, 1e-12)
}

func TestUnbalanceIsTheShareOfNegativeSequence(t *testing.T) {
	// With magnitudes 1, 1 and 0.7 the sequences are 2.7/3 and 0.3/3.
	solution, err := threephase.Solve(parse(t, `New Circuit.c phases=1 bus1=s.1 basekv=1 r1=1
New Vsource.b like=source bus1=s.2 angle=-120
New Vsource.c like=source bus1=s.3 angle=120 pu=0.7`))
	require.NoError(t, err)
	require.InDelta(t, 100.0/9, solution.Unbalance[0].Percent, 1e-9)
}

func TestHuntingControlsAreNamed(t *testing.T) {
	_, err := threephase.Solve(parse(t, `New Circuit.c basekv=12.47 mvasc3=20 mvasc1=20
New Capacitor.big bus1=sourcebus kvar=1200
New CapControl.narrow element=Vsource.source capacitor=big type=voltage on=121 off=122`))
	require.ErrorContains(t, err, "capcontrol.narrow still acts")
}

func TestDeadAndFloatingPartsAreReported(t *testing.T) {
	c := parse(t, `New Circuit.c basekv=12.47
New Transformer.t buses=[sourcebus delta] conns=[wye delta] ppm=0
New Load.delta bus1=delta conn=delta kw=300
New Load.nowhere bus1=typo`)
	solution, err := threephase.Solve(c)
	require.NoError(t, err)
	require.Len(t, solution.Warnings, 2)
	require.Contains(t, solution.Warnings[0], "has no path to ground")
	require.Contains(t, solution.Warnings[1], "no source reaches 3 of the nodes, first typo.1")
	require.InDelta(t, 0.3, solution.LoadMW, 1e-10)
	volts := phasors(solution)
	require.Less(t, cmplx.Abs(volts["delta.1"]+volts["delta.2"]+volts["delta.3"]), 1e-6)

	solver, err := threephase.New(c)
	require.NoError(t, err)
	require.True(t, solver.Energised(0))
	require.False(t, solver.Energised(1))
	require.Equal(t, []threephase.Meter{{Bus: 1, Name: "delta.1-2"}, {Bus: 1, Name: "delta.2-3"}, {Bus: 1, Name: "delta.3-1"}}, solver.Meters())
}
