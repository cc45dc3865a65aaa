package grid_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/grid"
)

func ExampleNetwork_Validate() {
	net := grid.Network{
		BaseMVA:    10,
		Buses:      []grid.Bus{{ID: 1, Type: grid.Reference}, {ID: 2, Type: grid.PQ, LoadMW: 1}},
		Branches:   []grid.Branch{{From: 1, To: 3, RPU: 0.01, XPU: 0.02}},
		Generators: []grid.Generator{{Bus: 1, SetpointPU: 1}},
	}
	fmt.Println(net.Validate())
	// Output: branch row 1: branch 1-3 ends at bus 3, which does not exist
}

func sound() *grid.Network {
	return &grid.Network{
		BaseMVA:    10,
		Buses:      []grid.Bus{{ID: 1, Type: grid.Reference}, {ID: 2, Type: grid.PQ, LoadMW: 1}},
		Branches:   []grid.Branch{{From: 1, To: 2, XPU: 0.02}, {From: 2, To: 2, OutOfService: true}},
		Generators: []grid.Generator{{Bus: 1, SetpointPU: 1, MaxMVAr: math.Inf(1)}},
	}
}

func TestFaultsAreNamedAndChangeTheHash(t *testing.T) {
	require.NoError(t, sound().Validate())
	for want, spoil := range map[string]func(n *grid.Network){
		"baseMVA is 0":                func(n *grid.Network) { n.BaseMVA = 0 },
		"no buses":                    func(n *grid.Network) { n.Buses = nil },
		"bus 1 is listed twice":       func(n *grid.Network) { n.Buses[1].ID = 1 },
		"bus 2 has type 5":            func(n *grid.Network) { n.Buses[1].Type = 5 },
		"load that is not finite":     func(n *grid.Network) { n.Buses[1].LoadMVAr = math.NaN() },
		"voltage that is negative":    func(n *grid.Network) { n.Buses[1].VmPU = -1 },
		"1-2 has no impedance":        func(n *grid.Network) { n.Branches[0].XPU = 0 },
		"negative turns ratio":        func(n *grid.Network) { n.Branches[0].Ratio = -1 },
		"joins a bus to itself":       func(n *grid.Network) { n.Branches[1].OutOfService = false },
		"bus 9 is on a bus that does": func(n *grid.Network) { n.Generators[0].Bus = 9 },
		"voltage setpoint of 0":       func(n *grid.Network) { n.Generators[0].SetpointPU = 0 },
	} {
		net := sound()
		spoil(net)
		require.ErrorContains(t, net.Validate(), want)
		require.NotEqual(t, sound().Hash(), net.Hash(), want)
	}
}

func TestScaledLeavesTheOriginal(t *testing.T) {
	net := sound()
	require.InDelta(t, 3, net.Scaled(3).Buses[1].LoadMW, 0)
	require.Equal(t, sound(), net)
}
