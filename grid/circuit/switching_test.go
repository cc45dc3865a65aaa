package circuit_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/grid/circuit"
)

const spare = "New Line.spare c.2 far.2 phases=1 switch=yes normamps=90 enabled=no\n"

func TestLinesAreListedWithTheirRealBuses(t *testing.T) {
	require.Equal(t, []circuit.LineState{
		{Element: 2, Name: "line.one", From: "a", To: "c", Phases: []int{1}},
		{Element: 3, Name: "line.two", From: "c", To: "a", Phases: []int{2}},
		{Element: 4, Name: "line.tie", From: "b", To: "c", Phases: []int{1, 2, 3}, Open: true},
		{Element: 6, Name: "line.spare", From: "c", To: "far", Phases: []int{2}, Open: true, IsSwitch: true},
	}, parse(t, script+spare+"New Line.broken c d length=0 enabled=no").Lines())
}

func TestASwitchedCircuitIsACopy(t *testing.T) {
	c := parse(t, script+spare)
	hash, operating := c.Hash(), c.OperatingHash()
	switched, err := c.Switched([]string{"C-A"}, []string{"Line.Tie", "spare"})
	require.NoError(t, err)
	require.Equal(t, []circuit.Branch{{From: 0, To: 1}, {From: 0, To: 2}, {From: 2, To: 3}, {From: 3, To: 4}}, switched.Branches())
	require.Equal(t, "far.2", switched.NodeName(switched.Elements[6].Nodes[1]))
	require.Equal(t, hash+operating, c.Hash()+c.OperatingHash())
}

func TestASwitchingThatMakesNoSenseIsRefused(t *testing.T) {
	c := parse(t, script)
	for message, names := range map[string][2][]string{
		`there is no line "a-b": give a line's name`:                   {{"a-b"}, nil},
		`there is no line "b-s"; the open lines are b-c (line.tie)`:    {nil, {"b-s"}},
		"the line tie is already open":                                 {{"tie"}, nil},
		"the line one is already closed; the open lines are b-c (line": {{"one"}, {"one"}},
		"line.two is named twice":                                      {{"a-c", "two"}, nil},
	} {
		_, err := c.Switched(names[0], names[1])
		require.ErrorContains(t, err, message)
	}
}

func TestWhatNoSnapshotSeesIsInTheOperatingHashAlone(t *testing.T) {
	const solar = script + "New PVSystem.p bus1=c pmpp=100 irradiance=0.5 kva=200\n"
	c := parse(t, solar)
	for _, edit := range []string{spare, "Line.one.normamps=90", "Transformer.t.normhkva=900", "PVSystem.p.pmpp=200 irradiance=0.25"} {
		require.Equal(t, c.Hash(), parse(t, solar+edit).Hash(), edit)
		require.NotEqual(t, c.OperatingHash(), parse(t, solar+edit).OperatingHash(), edit)
	}
}

func TestSolarSystemsBecomeLoadsWithoutPower(t *testing.T) {
	c := parse(t, script+"New PVSystem.p bus1=c\nNew Generator.g bus1=c model=3")
	moved := c.SolarAsLoads()
	require.Equal(t, "pvsystem.p", moved.Loads[1].Name)
	require.Zero(t, moved.Loads[1].KW)
	require.Equal(t, "generator.g", moved.Generators[moved.VoltageHolders[0].Generator].Name)
	require.Equal(t, 1, c.VoltageHolders[0].Generator)
}
