package opendss_test

import (
	"encoding/binary"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/grid/opendss"
)

func TestARatingIsStatedOnlyIfTheScriptGivesIt(t *testing.T) {
	const parts = `New LineCode.rated normamps=250
New LineCode.plain r1=1
New WireData.w rac=1 diam=0.01 emergamps=300
New WireData.bare rac=1 diam=0.01
New LineGeometry.g 1 1 wire=w h=9
New LineGeometry.bare 1 1 wire=bare h=9
New LineSpacing.s 1 1 x=[0] h=[9]
New XfmrCode.x phases=1 kvs=[10 1] kvas=[50 50]
`
	type rating struct {
		amps   float64
		stated bool
	}
	for script, want := range map[string]rating{
		"Line.l a b":                                           {400, false},
		"Line.l a b normamps=400":                              {400, true},
		"Line.l a b normamps=0":                                {0, false},
		"Line.l a b linecode=rated":                            {250, true},
		"Line.l a b linecode=rated normamps=100":               {100, true},
		"Line.l a b normamps=100 linecode=plain":               {400, false},
		"Line.l a b geometry=g":                                {200, true},
		"Line.l a b geometry=bare":                             {0, false},
		"Line.l a b spacing=s wires=[w]":                       {200, true},
		"Transformer.t buses=[a b] phases=1 kvs=[10 1]":        {110, false},
		"Transformer.t buses=[a b] xfmrcode=x":                 {5.5, true},
		"Transformer.t buses=[a b] xfmrcode=x normhkva=70":     {7, true},
		"Transformer.t 1 buses=[a b] normhkva=7 wdg=1 kv=1 10": {11, true},
	} {
		c, _, err := opendss.Parse("test.dss", start+parts+"New "+script, opendss.Options{})
		require.NoError(t, err, script)
		require.InDelta(t, want.amps, c.Elements[1].RatedAmps, 1e-12, script)
		require.Equal(t, want.stated, len(c.RatedElements()) == 1, script)
	}
}

func TestShapesAreReadWhenAskedFor(t *testing.T) {
	pairs, err := binary.Append(nil, binary.LittleEndian, []float64{1, 2, 3, 6})
	require.NoError(t, err)
	files := map[string]string{"pq.csv": "1,2\n3,4\n5,6\n", "hours.csv": "0.5,1\n1,2\n2,6\n", "pairs.bin": string(pairs)}
	for shape, want := range map[string]circuit.Series{
		"mult=[1 2 3] npts=2":                             {SpacingSeconds: 3600, Active: []float64{1, 2}},
		"mult=[1 -4] qmult=[1 2] minterval=15 action=n":   {SpacingSeconds: 900, Active: []float64{0.25, -1}, Reactive: []float64{0.5, 1}},
		"mult=[1 4] pbase=8 action=normalize sinterval=2": {SpacingSeconds: 2, Active: []float64{0.125, 0.5}},
		"pqcsvfile=pq.csv interval=0.5 useactual=yes":     {SpacingSeconds: 1800, Active: []float64{1, 3, 5}, Reactive: []float64{2, 4, 6}, Actual: true},
		"interval=0 csvfile=hours.csv":                    {SpacingSeconds: 1800, Active: []float64{1, 2, 4, 6}},
		"interval=0 dblfile=pairs.bin":                    {SpacingSeconds: 5400, Active: []float64{3, 6}},
		"interval=0 hour=[0 1 3] mult=[0 2 6]":            {SpacingSeconds: 3600, Active: []float64{2, 4, 6}},
	} {
		files["master.txt"] = start + "New LoadShape.s " + shape + "\nNew Load.a bus1=x daily=s\nNew PVSystem.p bus1=x yearly=s\nNew Load.fixed like=a bus1=x status=fixed"
		c, err := readMaster(t, files)
		require.NoError(t, err, shape)
		require.Same(t, c.Loads[0].Shapes.Daily, c.Generators[0].Shapes.Yearly)
		require.Zero(t, c.Loads[1].Shapes)
		got, err := c.Loads[0].Shapes.Daily.Read()
		require.NoError(t, err, shape)
		got.Files = nil
		require.Equal(t, want, got, shape)
	}
}

func TestABadShapeFailsOnlyWhenItIsRead(t *testing.T) {
	for shape, message := range map[string]string{
		"s mult=(file=missing.csv)":          `master.txt:2: loadshape.s: there is no file "missing.csv"`,
		"s mult=[1 two]":                     `"two" is not a number`,
		"s npts=3":                           "it has no figures",
		"s mult=[1 2] qmult=[1]":             "only 1 for kvar",
		"s mult=[1 2] interval=-1":           "its interval must be positive",
		"s mult=[1 2] interval=0 hour=[2 1]": "a rising hour for each",
		"other mult=[1]":                     "master.txt:3: loadshape.s: it is not defined before this line",
	} {
		c, err := readMaster(t, map[string]string{"master.txt": start + "New LoadShape." + shape + "\nNew Load.a bus1=x duty=s"})
		require.NoError(t, err, shape)
		_, err = c.Loads[0].Shapes.Duty.Read()
		require.ErrorContains(t, err, message)
	}
}

func TestCoordinatesAreKeptAndNeverFailAScript(t *testing.T) {
	c, err := readMaster(t, map[string]string{
		"master.txt": start + "BusCoords xy.dat\nBusCoords missing.dat\nLatLongCoords earth.csv\nSetBusXY bus=d y=8 x=7\nSetBusXY e\nBusCoords",
		"xy.dat":     "// bus x y\nbus,x,y\nA, 1, 2\r\nb 3\t4 ! pole\nfar 1e300 0\nshort 1\n", "earth.csv": "c,50,-5",
	})
	require.NoError(t, err)
	require.Equal(t, map[string]circuit.Point{"a": {X: 1, Y: 2}, "b": {X: 3, Y: 4}, "c": {X: -5, Y: 50}, "d": {X: 7, Y: 8}}, c.Coordinates)
	require.Equal(t, "earth.csv", filepath.Base(c.Files[2]))
}
