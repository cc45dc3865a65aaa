package opendss_test

import (
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/grid/opendss"
)

// What each element does is tested against OpenDSS's solutions in powerflow/threephase.

const start = "New Circuit.c basekv=12.47\n"

func folderWith(t *testing.T, files map[string]string) string {
	t.Helper()
	folder := t.TempDir()
	for name, text := range files {
		path := filepath.Join(folder, name)
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o777))
		require.NoError(t, os.WriteFile(path, []byte(text), 0o666))
	}
	return folder
}

func readMaster(t *testing.T, files map[string]string) (*circuit.Circuit, error) {
	t.Helper()
	c, _, err := opendss.ReadFile(filepath.Join(folderWith(t, files), "master.txt"), opendss.Options{})
	return c, err
}

func loadsKW(c *circuit.Circuit) (kW []float64) {
	for _, load := range c.Loads {
		kW = append(kW, load.KW)
	}
	return kW
}

func TestRedirectsAreFoundAsOnWindows(t *testing.T) {
	c, err := readMaster(t, map[string]string{
		"master.txt":           start + "Redirect \"my parts\\LOADS.dss\"\nredirect third\nCompile (My Parts/empty.dss)\nRedirect second.dss\n",
		"My Parts/Loads.DSS":   "New Load.a bus1=x kw=1\r\nRedirect second.dss\r\n",
		"My Parts/second.dss":  "~ kw=2",
		"My Parts/empty.dss":   "",
		"third.dss":            "New Load.b bus1=x kw=3\x00\nNew Load.c bus1=x",
		"second.dss":           "never read",
		"My Parts/unused.file": "",
	})
	require.NoError(t, err)
	require.Equal(t, []float64{2, 3, 2}, loadsKW(c))
	require.Len(t, c.Files, 5)
	require.Equal(t, "master.txt", filepath.Base(c.Files[0]))
}

func TestArraysAreReadFromFilesOnlyWhenTheyMatter(t *testing.T) {
	doubles, err := binary.Append(nil, binary.LittleEndian, []float64{1, 7, 2})
	require.NoError(t, err)
	singles, err := binary.Append(nil, binary.LittleEndian, []float32{1, 8, 2})
	require.NoError(t, err)
	script := start + "New LoadShape.unused mult=(file=missing.csv)\nNew Load.unused bus1=x kw=4 yearly=unused\n"
	for i, shape := range []string{"mult=(file=KW.csv col=2 header=yes)", "csvfile=plain.csv", "mult=(dblfile=d.bin)", "sngfile=s.bin"} {
		script += fmt.Sprintf("New LoadShape.%d %s useactual=yes\nNew Load.%[1]d bus1=x daily=%[1]d\n", i, shape)
	}
	script += "New XYCurve.half points=[0 0, 2 1]\nNew PVSystem.p bus1=x kva=100 pmpp=100 effcurve=half"
	c, err := readMaster(t, map[string]string{
		"master.txt": script, "kw.csv": "hour,kW\n9,3\n10,5\n", "plain.csv": "6\n\n2\n", "d.bin": string(doubles), "s.bin": string(singles),
	})
	require.NoError(t, err)
	require.Equal(t, []float64{4, 5, 6, 7, 8}, loadsKW(c))
	require.InDelta(t, -50, c.Generators[0].KW, 1e-12)
}

func TestLimitsOnRedirects(t *testing.T) {
	deep, wide := map[string]string{"master.txt": "Redirect 0"}, map[string]string{"master.txt": strings.Repeat("Redirect 0\n", 10_000), "0": ""}
	for i := range 40 {
		deep[fmt.Sprint(i)] = fmt.Sprintf("Redirect %d", i+1)
	}
	for message, files := range map[string]map[string]string{
		"b.dss:2: the redirects form a loop":           {"master.txt": "Redirect b.dss", "b.dss": "\nRedirect ./MASTER.txt"},
		"deeper than the limit of 32":                  deep,
		"more than the limit of 10000 files":           wide,
		`master.txt:2: there is no file "lines.dss"`:   {"master.txt": start + "Redirect lines.dss"},
		`master.txt:1: there is no file "folder"`:      {"master.txt": "Redirect folder", "folder/file": ""},
		`b.dss:1: line.l length: "far" is not a numbe`: {"master.txt": start + "Redirect b.dss", "b.dss": "New Line.l length=far"},
	} {
		_, err := readMaster(t, files)
		require.ErrorContains(t, err, message)
	}
}

func TestOutputCommandsAreNeverCarriedOut(t *testing.T) {
	folder := folderWith(t, map[string]string{"master.txt": start + "Solve\nExport voltages out.csv\nSave circuit dir=saved\nDOScmd touch ran\nShow taps\nPlot profile"})
	t.Chdir(folder)
	_, warnings, err := opendss.ReadFile("master.txt", opendss.Options{})
	require.NoError(t, err)
	require.Empty(t, warnings)
	entries, err := os.ReadDir(folder)
	require.NoError(t, err)
	require.Len(t, entries, 1)
}

func TestWhatCannotBeAppliedIsRefusedAtItsLine(t *testing.T) {
	const wire = "New WireData.w rac=1 diam=0.01\n"
	for script, message := range map[string]string{
		"Frobnicate":                        `:2: "Frobnicate" is not an OpenDSS command`,
		"AllocateLoads":                     ":2: the command allocateloads changes the circuit",
		"Set cktmodel=positive":             `:2: cktmodel: "positive" is not supported`,
		"Set year=3":                        `:2: year: "3" is not supported`,
		"Set colour=red":                    `:2: "colour" is not an OpenDSS option`,
		"Set DefaultBaseFrequency=50":       ":1: vsource.source: it runs at 60 Hz and the circuit at 50 Hz",
		"New Circuit.again":                 ":2: a second circuit",
		"Clear":                             `there is no "New Circuit"`,
		"Clear\nNew Line.l a b":             `:3: line.l comes before "New Circuit"`,
		"Disable Vsource.source":            "no source in service",
		"~ mvasc3=10":                       ":1: vsource.source: no impedance gives these short-circuit figures",
		"New Wire.l":                        `:2: "wire" is not an OpenDSS class`,
		"New EnergyMeter.m action=allocate": ":2: energymeter.m: action=allocate changes the circuit",
		"New Transformer.t xhl=0":           ":2: transformer.t: it has a reactance of 0",
		"New Capacitor.c conn=d numsteps=2": "steps are not supported in a delta",
		"New AutoTrans.t":                   ":2: autotrans.t: this class of element is not supported",
		"New InvControl.i mode=voltvar":     ":2: invcontrol.i: this class of control is not supported",
		"New Line.l a b lenght=3":           `:2: line.l: "lenght=3" is not a property of a line`,
		"New Line.l a b length=nan":         `:2: line.l length: "nan" is not a number`,
		"New Line.l a b length=(1 0 /)":     "is not a number",
		"New Line.l a b length=0":           ":2: line.l: its impedance is zero",
		"New Line.l a b units=yd":           "is not a unit of length",
		"New Line.l a b linecode=later":     ":2: line.l linecode: linecode.later is not defined before this line",
		"New Line.l a":                      ":2: line.l: terminal 2 has no bus",
		"New Line.l a.x b":                  "must be whole numbers",
		"New Line.l a b phases=1000":        "must be from 1 to 48",
		"New Line.l rmatrix=[1 2 3 4]":      "row 1 has 4 entries for 3 phases",
		"Edit Load.none kw=1":               ":2: load.none is not defined",
		"BatchEdit Load.( kw=1":             "the pattern cannot be used",
		"Redirect other.dss":                "this script is not a file",
		"New Load.l bus1=a pf=1.2":          ":2: load.l: its power is not a number",
		"New Load.l bus1=a model=8":         "model 8 needs ZIPV",
		"New Load.l bus1=a conn=star":       `"star" is none of wye, delta`,
		"New Load.l bus1=a.1.2.3.4 rn=5":    "Rneut is not supported",
		"New Load.l bus1=a\nOpen Load.l":    "opening it is not supported",
		"New Generator.g bus1=a model=6":    ":2: generator.g: model 6 is not supported",
		"New PVSystem.p usermodel=my.dll":   `:2: pvsystem.p usermodel: "my.dll" is not supported`,
		"New RegControl.r vreg=122":         ":2: regcontrol.r: it has no transformer",

		"New Transformer.t buses=[a b]\nNew RegControl.r t 3":                                                                            "transformer.t has no winding 3",
		"New Transformer.t buses=[a b]\nNew RegControl.r t 2\nSet controlmode=time":                                                      "ControlMode=time, set at test.dss:4, is not supported",
		wire + "New LineGeometry.g 2 2 wire=w h=9\nNew Line.l a b geometry=g":                                                            ":4: line.l: conductor 2 of its geometry has no wire",
		"New TSData.t diashield=0.9 inslayer=0.2 diains=0.8 rac=1 diam=0.4\nNew LineGeometry.g 1 1 tscable=t\nNew Line.l a b geometry=g": "lacks a figure",
		wire + "New LineGeometry.g 1 1 wire=w\nNew Line.l a b geometry=g":                                                                "is not above the ground",
	} {
		_, _, err := opendss.Parse("test.dss", start+script, opendss.Options{})
		require.ErrorContains(t, err, message, script)
	}
}

func TestSurprisesAreWarnedOf(t *testing.T) {
	const regulated = "New Transformer.t buses=[a b]\nNew RegControl.r t 2\n"
	for script, message := range map[string]string{
		"Solve mode=yearly":                                    `"yearly" is ignored`,
		"New Line.l a b switch=1":                              `"1" is read as no`,
		"New Line.l a b\nNew Line.l a c":                       "line.l is defined again, after test.dss:2",
		"New Load.l bus1=a daily=() kw=5":                      "an empty value ends the statement",
		"New Capacitor.c bus1=a conn=delta phases=3":           "write phases first",
		"New Load.a bus1=a\nNew Load.b like=a bus1=a\n~ kw=5":  "this edits load.a and not its copy load.b",
		"New Line.l a b r1=1 rmatrix=[1|0 1|0 0 1]":            "its matrices give way",
		regulated + "Solve\nSet controlmode=off":               "Solve is skipped",
		"New LineCode.c nphases=1 rmatrix=[1 | 0.5 1] units=m": "is cut to size",
	} {
		_, warnings, err := opendss.Parse("test.dss", start+script, opendss.Options{})
		require.NoError(t, err, script)
		require.Len(t, warnings, 1, script)
		require.Contains(t, warnings[0], message)
	}
}

func TestControlsCanBeTurnedOff(t *testing.T) {
	const script = start + "New Transformer.t buses=[a b]\nNew RegControl.r t 2\nNew InvControl.off enabled=no\n"
	on, _, err := opendss.Parse("test.dss", script, opendss.Options{})
	require.NoError(t, err)
	require.Len(t, on.Regulators, 1)
	byFlag, _, err := opendss.Parse("test.dss", script+"New InvControl.on", opendss.Options{NoControls: true})
	require.NoError(t, err)
	require.Empty(t, byFlag.Regulators)
	byScript, _, err := opendss.Parse("other.dss", script+"Set ControlMode=OFF", opendss.Options{})
	require.NoError(t, err)
	require.Equal(t, byFlag.Hash(), byScript.Hash())
	require.NotEqual(t, on.Hash(), byFlag.Hash())
}

func TestAHugeZeroSequenceLeavesThePositiveOne(t *testing.T) {
	c, _, err := opendss.Parse("test.dss", start+"~ r1=0.5 x1=0 r0=0 x0=1e99", opendss.Options{})
	require.NoError(t, err)
	y := c.Elements[0].Couplings[0].Siemens
	require.InDelta(t, 2, real(y[0]-y[1]), 1e-12)
}

func TestRecognise(t *testing.T) {
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(start)
	require.NoError(t, err)
	for _, text := range []string{start, wide, "! title\r\n  NEW object = circuit.x", "clear\nredirect lines.txt"} {
		require.True(t, opendss.Recognise([]byte(text)), text)
	}
	for _, text := range []string{"", "function mpc = c\nnew = 1;\nredirect = 2;\n% new circuit.x", "from,to,r,x\nnew town,old town,1,2", "PK\x03\x04" + start} {
		require.False(t, opendss.Recognise([]byte(text)), text)
	}
}
