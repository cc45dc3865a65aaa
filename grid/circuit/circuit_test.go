package circuit_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/grid/opendss"
)

const script = `New Circuit.c bus1=s
New Transformer.t windings=3 buses=[s a b]
New Line.one a.1 c.1 phases=1
New Line.two c.2 a.2 phases=1
New Line.tie b c
Open Line.tie 2
New Capacitor.k bus1=c
New Load.l bus1=c kw=10 kvar=4
New RegControl.r t 2
`

func parse(t *testing.T, text string) *circuit.Circuit {
	t.Helper()
	c, _, err := opendss.Parse("test.dss", text, opendss.Options{})
	require.NoError(t, err)
	return c
}

func TestBranchesAreClosedAndListedOnce(t *testing.T) {
	c := parse(t, script)
	require.Equal(t, "s", c.Buses[c.SourceBus()].Name)
	require.Equal(t, []circuit.Branch{{From: 0, To: 1}, {From: 0, To: 2}, {From: 1, To: 3}}, c.Branches())
}

func TestHashFollowsTheDataAndNotTheText(t *testing.T) {
	c := parse(t, script)
	require.Equal(t, parse(t, script+"Load.l.kw=20 kvar=8 ! twice").Hash(), c.Scaled(2).Hash())
	require.Equal(t, parse(t, script).Hash(), c.Hash(), "Scaled changed the original")
	for _, edit := range []string{
		"Load.l.model=2", "Load.l.vminpu=0.9", "Line.one.length=1.001", "Close Line.tie 2", "Transformer.t.tap=1.01",
		"Capacitor.k.states=0", "RegControl.r.vreg=121", "Vsource.source.pu=1.01", "New Generator.g bus1=c",
	} {
		require.NotEqual(t, c.Hash(), parse(t, script+edit).Hash(), edit)
	}
}
