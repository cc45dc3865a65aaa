package demand

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/grid"
)

var mixedLoads = &grid.Network{BaseMVA: 10, Buses: []grid.Bus{
	{ID: 1, Type: grid.Reference},
	{ID: 9, Type: grid.PQ, LoadMW: 2, LoadMVAr: 1},
	{ID: 5, Type: grid.Isolated, LoadMW: 7, LoadMVAr: 7},
	{ID: 8, Type: grid.PV, LoadMW: 4, LoadMVAr: -1},
}}

const completeLoads = "bus,kind,a,b\n9,Q,5,6\n8.0,p,3,4\n9,p,1,2\n"

func TestLoadsAreListedActiveFirstInBusOrder(t *testing.T) {
	want := []Load{
		{1, 9, Active, 0.2, Cost{1, 2}},
		{3, 8, Active, 0.4, Cost{3, 4}},
		{1, 9, Reactive, 0.1, Cost{5, 6}},
	}
	read, err := ReadLoads(writeFile(t, completeLoads), mixedLoads)
	require.NoError(t, err)
	assert.Equal(t, want, read)

	drawn := DrawLoads(mixedLoads, 1)
	require.Len(t, drawn, len(want))
	assert.Equal(t, drawn, DrawLoads(mixedLoads, 1))
	assert.NotEqual(t, drawn, DrawLoads(mixedLoads, 2))
	for i, load := range drawn {
		assert.InDelta(t, 1, load.A, 0.5)
		assert.InDelta(t, 2.5, load.B, 2.5)
		load.Cost = want[i].Cost
		assert.Equal(t, want[i], load)
	}
}

func TestFaultsInLoadFilesAreLocated(t *testing.T) {
	for text, want := range map[string]string{
		"bus,kind,a,b\n9,p,1,2":   ": no row for the p load of bus 8: the file lists 1 of the network's 3 loads",
		completeLoads + "9,q,1,1": ":5: column bus: the q load of bus 9 is already on line 2",
		completeLoads + "2,p,1,1": ":5: column bus: the network has no bus 2",
		completeLoads + "5,p,1,1": ":5: column bus: bus 5 is isolated",
		completeLoads + "8,q,1,1": ":5: column bus: bus 8 has no positive q load",
		completeLoads + "8,s,1,1": `:5: column kind: "s" is neither p`,
		"bus,kind,a,b\n9,p,-1,2":  ":2: column a: -1 must not be negative",
		userHeader + "1,1,2,3,0":  ": this is an instance of the convex scenario",
	} {
		path := writeFile(t, text)
		_, err := ReadLoads(path, mixedLoads)
		assert.ErrorContains(t, err, path+want, text)
	}
}
