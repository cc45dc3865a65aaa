package grid_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/grid"
)

// ring is a-1 - 2 = 3 - 4, with an open line from 4 to 2 and a tie from a-1 to 3.
func ring() *grid.Network {
	return &grid.Network{
		Name: "ring", BaseMVA: 1,
		Buses: []grid.Bus{
			{ID: 1, Type: grid.Reference, Name: "a-1"},
			{ID: 2, Type: grid.PQ, Description: "Mill"},
			{ID: 3, Type: grid.PQ, LoadMW: 2, LoadMVAr: 1},
			{ID: 4, Type: grid.PQ},
		},
		Branches: []grid.Branch{
			{From: 1, To: 2, XPU: 1},
			{From: 2, To: 3, XPU: 1, Rating: grid.PowerRating(1)},
			{From: 3, To: 2, XPU: 1},
			{From: 3, To: 4, XPU: 1},
			{From: 4, To: 2, XPU: 1, Name: "line.7", OutOfService: true, HangsFrom: grid.ToEnd},
		},
		Ties:       []grid.Branch{{From: 1, To: 3, XPU: 1}},
		Fused:      []grid.FusedBus{{ID: 9, Into: 4}},
		Plants:     []grid.Plant{{Bus: 4, PeakMW: 4, MW: 2}},
		Generators: []grid.Generator{{Bus: 1, SetpointPU: 1}},
	}
}

func TestSwitched(t *testing.T) {
	for _, c := range []struct {
		toOpen, toClose, open []string
		fault                 string
	}{
		{toOpen: []string{"3-2"}, toClose: []string{"Line.7"}, open: []string{"2-3#1", "3-2#2", "a-1-3"}},
		{toOpen: []string{"2-3#1", "mill-a-1"}, toClose: []string{"3-a-1"}, open: []string{"a-1-2", "2-3#1", "line.7"}},
		{toClose: []string{"9-2"}, open: []string{"a-1-3"}},
		{toOpen: []string{"2-3"}, fault: "opening 2-3 cuts off the load or generation at bus 3, 4"},
		{toOpen: []string{"line.7"}, fault: "line.7 is open already"},
		{toClose: []string{"3-4"}, fault: "3-4 is closed already; the open lines are line.7 (4-2), a-1-3"},
		{toOpen: []string{"3-4"}, toClose: []string{"4-3"}, fault: "4-3 is named twice"},
		{toOpen: []string{"a-1-4"}, fault: "no line of ring joins the buses a-1-4"},
		{toOpen: []string{"5-6"}, fault: `ring has no line "5-6"`},
	} {
		net := ring()
		switched, err := net.Switched(c.toOpen, c.toClose)
		require.Equal(t, ring(), net)
		if c.fault != "" {
			require.ErrorContains(t, err, c.fault)
			continue
		}
		require.NoError(t, err)
		var open []string
		for _, line := range switched.Lines() {
			if line.Open {
				open = append(open, line.Name)
			}
		}
		require.Equal(t, c.open, open)
		require.Equal(t, net.RatedElements(), switched.RatedElements())
	}
}

func TestEquipmentHasAHashOfItsOwn(t *testing.T) {
	for _, change := range []func(*grid.Network){
		func(n *grid.Network) { n.Branches[1].Rating.OfCurrent = true },
		func(n *grid.Network) { n.Plants[0].PeakMW++ },
	} {
		net := ring()
		change(net)
		require.Equal(t, ring().Hash(), net.Hash())
		require.NotEqual(t, ring().EquipmentHash(), net.EquipmentHash())
	}
}

func TestSeriesOfAScaledNetwork(t *testing.T) {
	net := ring()
	net.Series = &grid.Series{Spacing: time.Minute, Shapes: [][]float64{{1, 0}, {0, 2}}, Drives: []grid.Drive{
		{Moves: grid.LoadMW, Position: 2, Size: 1.5},
		{Moves: grid.LoadMVAr, Position: 2, Size: 1, Shape: 1},
		{Moves: grid.GenerationMW, Position: 1, Size: 3},
		{Moves: grid.PlantMW, Size: 2, Shape: 1},
	}}
	require.NoError(t, net.Validate())
	mw, mvar, sun := make([]float64, 4), make([]float64, 4), make([]float64, 1)
	net.Scaled(2).WithoutPlants().SeriesAt(45, mw, mvar, sun)
	require.Equal(t, [][]float64{{0, 2.25, 2 * (0.5 + 1.5*0.25), 0}, {0, 0, 3, 0}, {0.75}}, [][]float64{mw, mvar, sun})
	net.SeriesAt(1e9, mw, mvar, sun)
	require.Equal(t, [][]float64{{0, 3, 0.5, 0}, {0, 0, 2, 0}, {1}}, [][]float64{mw, mvar, sun})
}
