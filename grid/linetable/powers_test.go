package linetable

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAnyTwoFiguresGiveALoad(t *testing.T) {
	for _, cells := range []string{"400,300,,", ",,500,0.8", "400,,,0.8", "400,,500,", ",300,500,", ",300,,80%", "0,0,500,0.8", "-,-,500,0.8"} {
		// The first row fills P and Q, so the choice is made row by row.
		net, warnings, err := read("from,to,r_ohm,x_ohm,p_kw,q_kvar,s_kva,pf\n1,2,1,1,5,5,,\n2,3,1,1," + cells)
		require.NoError(t, err, cells)
		assert.Empty(t, warnings, cells)
		assert.InDeltaSlice(t, []float64{0.4, 0.3}, []float64{net.Buses[2].LoadMW, net.Buses[2].LoadMVAr}, 1e-15, cells)
	}
}

func TestAnEmptyColumnHidesNothing(t *testing.T) {
	want := mustRead(t, header+rows).Hash()
	for name, text := range map[string]string{
		"another unit":   "p_mw,q_mvar," + header + ",,1,2,0.5,1,600,250\n,,2,3,2,1.5,900,400",
		"the same name":  "p_kw," + header + ",1,2,0.5,1,600,250\n,2,3,2,1.5,900,400",
		"ohms":           header[:len(header)-1] + ",R (pu on 10 MVA),x_pu\n1,2,,,600,250,0.05,0.1\n2,3,,,900,400,0.2,0.15",
		"a bus column":   "bus," + header + ",1,2,0.5,1,600,250\n,2,3,2,1.5,900,400",
		"a second table": header + "1,2,0.5,1,,\n2,3,2,1.5,,\nbus,kw,kvar\n2,600,250\n3,900,400",
		"summary rows":   header + "1,2,0.5,1,600,250\nSubtotal A,,0.5,1,600,250\n2,3,2,1.5,900,400\nMean,,1.25,1.25,750,325\n,Max,2,1.5,900,400",
		"a bus's name":   "from,to,r_ohm,x_ohm\nGrid,Peak,0.5,1\nPeak,Total,2,1.5\nbus,kw,kvar\nPeak,600,250\nTotal,900,400\nSum,1500,650",
	} {
		net, _, err := read(text)
		if assert.NoError(t, err, name) {
			assert.Equal(t, want, net.Hash(), name)
		}
	}
	branches := mustRead(t, "status,type,"+header+",line,1,2,1,1,5,5\n,line,2,3,1,1,5,5\n,tie,1,3,1,1,,").Branches
	assert.True(t, branches[2].OutOfService)
}

func TestNoLoadIsLostInSilence(t *testing.T) {
	for text, want := range map[string]string{
		header + "1,2,1,1,,\n":                                     "found no loads",
		lines + "bus,kw,kvar\n2,,\n":                               "their columns are empty",
		"p_mw," + header + "0.6,1,2,1,1,,250\n,2,3,1,1,900,400":    `f.csv:3: column p_mw: the cell is blank, and column "p_kw" has the active load`,
		"s_kva," + header + ",1,2,1,1,5,5\n500,2,3,1,1,,":          "f.csv:3: column s_kva: this does not settle the load",
		"pf,s_kva," + header + "1,5,1,2,1,1,,\n,500,2,3,1,1,,":     "f.csv:3: column pf: the cell is empty",
		header + rows + "3,#DIV/0!,1,1,5,5":                        "f.csv:4: column to: the line has no bus",
		"pf," + header + "0.9,1,2,1,1,5,\n#VALUE!,2,3,1,1,900,":    "f.csv:3: column pf",
		"type," + header + "line,1,2,1,1,5,5\n#REF!,2,3,1,1,5,5\n": "f.csv:3: column type",
	} {
		_, _, err := read(text)
		assert.ErrorContains(t, err, want, text)
	}
}
