package linetable

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	bareLines = "1 1 2 0.5 1\n2 2 3 2 1.5\n"
	bareLoads = "1 0 0\n2 600 250\n3 900 400\n"
)

var bareForms = map[string]string{
	"one table":          rows,
	"with a counter":     "1 1 2 0.5 1 600 250\n2 2 3 2 1.5 900 400",
	"with the load bus":  "1 1 2 0.5 1 2 600 250\n2 2 3 2 1.5 3 900 400",
	"in MW":              "1\t2\t0.5\t1\t0.6\t0.25\n2\t3\t2\t1.5\t0.9\t0.4",
	"decimal commas":     "1;2;0,5;1;600;250\n2;3;2;1,5;900;400",
	"loads below":        "3 bus feeder\n" + bareLines + "\n" + bareLoads,
	"tabs and spaces":    "\t1\t\t1  2\t 0.5\t\t1\n\t2\t2\t\t3 2 \t1.5 % a note\nLoad data\n" + bareLoads,
	"a script":           "clc; clear;\nkv = [10];\nbd = [1 0 0 0; 2 600 250 0\n 3 900 400 0];\nld = [ ...\n1, 1, 2, 0.5, 1;\n2, 2, 3, 2, 1.5;\n];\nr = ld(:, 4);\n",
	"named in a comment": "% No  To  From  X  R\n1 2 1 1 0.5\n2 3 2 1.5 2\n\n%Sr  Q(kvar)  P(kw)  angle\n1 0 0 0\n2 250 600 0\n3 400 900 0];",
	"complex":            "b = [1 2 0.5+1i*1\n2 3 2 + 1.5j];\ns = [2 600+j250; 3 900+400*1i];",
	"a status and more":  "1 1 2 0.5 1 1 400\n2 2 3 2 1.5 1 250\n\n" + bareLoads,
}

func TestBareNumbersAreToldByWhatTheyHold(t *testing.T) {
	want := mustRead(t, header+rows).Hash()
	for name, text := range bareForms {
		net, warnings, err := read(text)
		if assert.NoError(t, err, name) {
			assert.Equal(t, want, net.Hash(), name)
			assert.Contains(t, strings.Join(warnings, "\n"), "the table has no header, and its columns are read as", name)
			assert.True(t, Recognise([]byte(text), true), name)
		}
	}
	_, warnings, err := read(bareForms["with a counter"])
	require.NoError(t, err)
	assert.Equal(t, []string{"f.csv: the table has no header, and its columns are read as: not used, sending bus, receiving bus, resistance (ohms), reactance (ohms), " +
		"active load (kW), reactive load (kvar); if that is wrong, add a first line such as " + exampleLines}, warnings)
}

func TestBareTiesStayAsOpenLines(t *testing.T) {
	for text, want := range map[string][]bool{
		rows + "1,3,1,1":                                      {false, false, true},
		bareLines + "3 1 3 1 1\n\n" + bareLoads:               {false, false, true},
		"1 3 1 1 0\n1 2 0.5 1 1\n2 3 2 1.5 1\n\n" + bareLoads: {true, false, false},
		"1 3 1 1 1\n1 2 0.5 1 0\n2 3 2 1.5 0\n\n" + bareLoads: {true, false, false},
	} {
		var open []bool
		for _, branch := range mustRead(t, text).Branches {
			open = append(open, branch.OutOfService)
		}
		assert.Equal(t, want, open, text)
	}
}

func TestBareNumbersThatCouldMeanTwoThingsAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"1 2 0.8 0.5 1 600 250\n2 3 1.2 2 1.5 900 400":            "do not tell which of the others are R, X, P and Q",
		"1 2 600 250 0.5 1\n2 3 900 400 2 1.5":                    "do not tell which of the others are R, X, P and Q",
		"1 2 0.8 0.5 1\n2 3 1.2 2.5 1.5\n\n" + bareLoads:          "do not tell which of the others are R, X, P and Q",
		bareLines + "\n1 3 0 0\n2 1 600 250\n3 1 900 400":         "do not tell which of the others are P and Q",
		"% R and X in p.u.\n" + rows:                              `speaks of "p.u"`,
		"1 2 0.005 0.01 0.006 0.0025\n2 3 0.02 0.015 0.009 0.004": "neither kW nor MW",
		rows + "3,4,1,1,5":                                        "f.csv:3: the row has 5 numbers, and the first has 6",
		bareLines + "\n1 0 0\n2 600 250\n#REF! 900 400":           "the table has no header",
		"1,1,2,1,1,5,5\n2,2,3,1,1,5,5\n#REF!,3,4,1,1,5,5":         `f.csv:3: "#REF!" is not a plain number`,
		rows + "3,4,1/2,1,5,5":                                    `f.csv:3: "1/2" is not a plain number`,
		"m = [" + rows + "3,4,r,1,5,5]":                           `f.csv:3: "r" is not a plain number`,
		bareLines:                                                 "lines with no loads: give -loads",
		bareLines + "\n" + bareLoads + "Winter\n" + bareLoads:     "could both be the loads",
	} {
		_, _, err := read(text)
		assert.ErrorContains(t, err, want, text)
	}
}

func TestPyPSAsNamesBringTheirUnits(t *testing.T) {
	net, warnings, err := read("name,bus0,bus1,x,r,b,s_nom,length,active\nl1,Grid,Mill,1,0.5,0.0002,4,7,True\nl2,Mill,Grid,1,1,0,4,7,False\nname,bus,p_set\nm,Mill,0.6\n")
	require.NoError(t, err)
	b := net.Branches[0]
	assert.InDeltaSlice(t, []float64{0.05, 0.1, 0.002, 4, 0.6, 0}, []float64{b.RPU, b.XPU, b.ChargingPU, b.Rating.FromMVA, net.Buses[1].LoadMW, net.Buses[1].LoadMVAr}, 1e-15)
	assert.Equal(t, []bool{false, true}, []bool{b.OutOfService, net.Branches[1].OutOfService})
	assert.Equal(t, []string{"f.csv:4: there is no column q_set, so the loads draw no reactive power"}, warnings)
}

func TestRatings(t *testing.T) {
	ofCurrent := math.Sqrt(3) * 10 * 0.2
	for column, wantMVA := range map[[2]string]float64{
		{"Rating (A)", "200"}: ofCurrent, {"Imax", "200"}: ofCurrent, {"max_i_ka", "0.2"}: ofCurrent, {"Ampacity", "200"}: ofCurrent, {"rating_amps", "200"}: ofCurrent,
		{"Maximum line capacity (kVA)", "4000"}: 4, {"rateA", "4"}: 4, {"RATE_A", "4"}: 4, {"s_max_mva", "4"}: 4, {"S_nom (kVA)", "4000"}: 4, {"Thermal limit [MVA]", "4"}: 4,
		{"rating", "200"}: 0, {"Rating (A)", "see note"}: 0,
	} {
		net, warnings, err := read(column[0] + "," + header + column[1] + ",1,2,0.5,1,600,250\n,2,3,2,1.5,900,400")
		require.NoError(t, err, column)
		assert.Equal(t, mustRead(t, header+rows).Hash(), net.Hash(), column)
		assert.InDelta(t, wantMVA, net.Branches[0].Rating.ToMVA, 1e-12, column)
		assert.Equal(t, []bool{wantMVA == ofCurrent, false, wantMVA == 0}, []bool{net.Branches[0].Rating.OfCurrent, net.Branches[1].Rating.IsStated(), len(warnings) > 0}, column)
	}
}

func TestColumnsLinedUpWithSeveralTabs(t *testing.T) {
	want := mustRead(t, header+rows).Hash()
	for _, text := range []string{
		"From bus\tTo bus\tR (ohm)\tX (ohm)\tP (kW)\tQ (kvar)\n" + strings.ReplaceAll(rows, ",", "\t\t"),
		strings.ReplaceAll(header, ",", "\t\t") + strings.ReplaceAll(rows, ",", "\t"),
		strings.ReplaceAll(header, ",", "\t") + "1\t2   0.5\t1\t600  250\n2\t\t3\t2 1.5\t900\t400",
	} {
		assert.Equal(t, want, mustRead(t, text).Hash(), text)
	}
}
