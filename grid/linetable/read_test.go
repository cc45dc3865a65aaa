package linetable

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/grid"
)

const (
	header = "from,to,r_ohm,x_ohm,p_kw,q_kvar\n"
	rows   = "1,2,0.5,1,600,250\n2,3,2,1.5,900,400\n"
	lines  = "from,to,r_ohm,x_ohm\n1,2,0.5,1\n2,3,2,1.5\n"
)

// At 10 kV and 10 MVA, one per unit is 10 ohms.
func read(text string) (*grid.Network, []string, error) {
	return Parse("f.csv", []byte(text), Options{KV: 10})
}

func mustRead(t *testing.T, text string) *grid.Network {
	t.Helper()
	net, _, err := read(text)
	require.NoError(t, err, text)
	return net
}

func TestEveryColumnLandsInItsField(t *testing.T) {
	net, warnings, err := Parse("f.csv", []byte("from,to,r_ohm,x_ohm,B (µS),tap,base_kv,p_kw,q_kvar,Qc (kvar),DG (kW)\n0,7,0.5,1,200,0.95,10,600,250,100,50"), Options{})
	require.NoError(t, err)
	assert.Empty(t, warnings)
	assert.Equal(t, []grid.Bus{
		{ID: 0, Type: grid.Reference, VmPU: 1, BaseKV: 10},
		{ID: 7, Type: grid.PQ, LoadMW: 0.6, LoadMVAr: 0.25, ShuntMVAr: 0.1, VmPU: 1, BaseKV: 10},
	}, net.Buses)
	assert.Equal(t, []grid.Branch{{From: 0, To: 7, RPU: 0.05, XPU: 0.1, ChargingPU: 0.002, Ratio: 0.95}}, net.Branches)
	require.Len(t, net.Generators, 2)
	assert.InDelta(t, 0.05, net.Generators[0].MW, 0)
}

func TestHeadersThatPeopleWrite(t *testing.T) {
	want := mustRead(t, header+rows).Hash()
	for _, names := range []string{
		"From Bus,To Bus,R (ohm),X (ohm),P (kW),Q (kVAr)",
		"Sending end,Receiving end,Resistance (Ω),Reactance (Ω),Real power (kW),Reactive power (kVAR)",
		"Sending Bus No.,Receiving Bus No.,R[Ohms],X[Ohms],PL[kW],QL[kvar]",
		"fbus,tbus,r (ohm),x,Pd (kW),Qd",
		"F_BUS,T_BUS,BR_R_OHM,BR_X_OHM,LOAD_KW,LOAD_KVAR",
		"Bus i,Bus j,Rij (ohm),Xij (ohm),kW,kVAr",
		"Node1,Node2,R in ohms,X in ohms,Active load in kW,Reactive load in kvar",
		"bus_from,bus_to,resistance_ohm,reactance_ohm,p_load_kw,q_load_kvar",
		"parent,bus,R/Ω,X/Ω,P/kW,Q/kvar",
		"source,target,Line resistance (R) [ohm],Line reactance (X) [ohm],Load at receiving bus (kW),Load at receiving bus (kvar)",
		"Start node,End node,R_ohm,X_ohm,Demand P (kW),Demand Q (kvar)",
		"SE,RE,R (Ω),X (Ω),P at receiving end (kW),Q at receiving end (kVAr)",
		"bus0,bus1,ohm_r,ohm_x,kw_load,kvar_load",
		"首节点,末节点,电阻(Ω),电抗(Ω),有功负荷(kW),无功负荷(kvar)",
		"i,j,R,X,P,Q\n,,ohm,ohm,kW,kvar",
		"Sending,Receiving,Resistance,Reactance,Nominal load,\nnode,node,(ohm),(ohm),P (kW),Q (kvar)",
	} {
		for _, text := range []string{names, strings.ToUpper(names), strings.ToLower(names)} {
			net, warnings, err := read(text + "\n" + rows)
			if assert.NoError(t, err, text) {
				assert.Equal(t, want, net.Hash(), text)
				assert.Empty(t, warnings, text)
			}
		}
	}
}

func TestOneFeederInManyForms(t *testing.T) {
	want := mustRead(t, header+rows).Hash()
	for name, text := range map[string]string{
		"titles and totals": "Table 1: from Mill to Farm, R and X\nVbase = 10 kV\n\n" + header + rows + "Total,,,,1500,650\nSource: made up\n",
		"decimal commas":    strings.NewReplacer(",", ";", ".", ",").Replace(header + rows),
		"aligned":           strings.ReplaceAll(header+rows, ",", "   "),
		"aligned, in words": "From bus  To bus  R (ohm)  X (ohm)  P (kW)  Q (kvar)\n" + strings.ReplaceAll(rows, ",", "  "),
		"Markdown":          "|" + strings.NewReplacer(",", "|", "\n", "|\n|").Replace(header+"---,---,---,---,---,---\n"+rows),
		"numbered rows":     "S. No.,Branch," + header + "1,1,1.0,2,0.5,1,600,250\n2,2,2,3.0,2,1.5,900,400",
		"MW and milliohms":  "from,to,r_mohm,x_mohm,p_mw,q_mvar\n1,2,500,1000,0.6,0.25\n2,3,2000,1500,0.9,0.4",
		"per length":        "from,to,R (ohm/km),x_ohm_per_km,Length (m),p_kw,q_kvar\n1,2,1,2,500,600,250\n2,3,1,0.75,2000,900,400",
		"per mile":          "from,to,R (ohm/mile),X (ohm/mile),length_ft,p_kw,q_kvar\n1,2,1,2,2640,600,250\n2,3,2,1.5,5280,900,400",
		"per unit":          "from,to,R (p.u. on 10 MVA),x_pu,p_pu,q_pu\n1,2,0.05,0.1,0.06,0.025\n2,3,0.2,0.15,0.09,0.04",
		"ohms and per unit": "r_pu,x_pu," + header + "9,9,1,2,0.5,1,600,250\n9,9,2,3,2,1.5,900,400",
		"loads below":       lines + "\nLoad data\nNODES,p_kw,q_kvar\n1,0,0\n3,900,400\n2,600,250",
		"loads above":       "bus,p_kw,q_kvar\n3,900,400\n2,600,250\n\n" + lines,
		"loads beside":      "from,to,r_ohm,x_ohm,,bus,p_kw,q_kvar\n1,2,0.5,1,,1,-,-\n2,3,2,1.5,,2,600,250\n,,,,,3,900,400",
		"named":             header + "Grid,Mill,0.5,1,600,250\nMILL,Farm,2,1.5,900,400",
	} {
		net, warnings, err := read(text)
		if assert.NoError(t, err, name) {
			assert.Equal(t, want, net.Hash(), name)
			assert.Empty(t, warnings, name)
		}
	}
}

func TestAPowerFactorGivesTheReactiveLoad(t *testing.T) {
	for _, text := range []string{"S (kVA),pf\n1,2,1,1,500,0.8", "p_kw,Power factor\n1,2,1,1,400,0.8"} {
		bus := mustRead(t, "from,to,r_ohm,x_ohm,"+text).Buses[1]
		assert.InDelta(t, 0.4, bus.LoadMW, 1e-15)
		assert.InDelta(t, 0.3, bus.LoadMVAr, 1e-15)
	}
}

func withTie(column, closed, open string) string {
	return strings.ReplaceAll(header, "\n", `,"`+column+"\"\n") + strings.ReplaceAll(rows, "\n", ","+closed+"\n") + "1,3,1,1,,," + open
}

func TestOpenLines(t *testing.T) {
	for _, c := range [][3]string{
		{"status", "1", "0"}, {"Status", "Closed", "OPEN"}, {"state", "", "open"}, {"switch", "NC", "NO"}, {"in_service", "TRUE", "FALSE"},
		{"open", "no", "yes"}, {"Normally open", "", "x"}, {"tie", "0", "1"}, {"open/closed", "C", "O"}, {"type", "line", "tie"},
		{"Status (1 = open)", "0", "1"}, {"status (1=closed, 0=open)", "1", "0"}, {"status (open=0, closed=1)", "1", "0"},
		{"status (open=1)", "0", "1"}, {"Open/Closed (0/1)", "closed", "open"},
	} {
		branches := mustRead(t, withTie(c[0], c[1], c[2])).Branches
		assert.Equal(t, []bool{false, true}, []bool{branches[1].OutOfService, branches[2].OutOfService}, c)
	}
}

func TestTheSourceIsFound(t *testing.T) {
	for text, want := range map[string][]int{
		header + "3,1,1,1,5,5\n1,2,1,1,5,5":                                 {3},
		header + "B,C,1,1,5,5\nA,B,1,1,5,5":                                 {3},
		"from,to,r_ohm,x_ohm\n2,1,1,1\n2,3,1,1\nbus,kw,kvar\n2,5,5\n":       {1},
		lines + "4,5,1,1\nbus,type,kw,kvar\n3,slack,0,0\n4,Ref,,\n5,PQ,5,5": {3, 4},
	} {
		var sources []int
		for _, bus := range mustRead(t, text).Buses {
			if bus.Type == grid.Reference {
				sources = append(sources, bus.ID)
			}
		}
		assert.Equal(t, want, sources, text)
	}
}

func TestWhatIsAssumedIsSaid(t *testing.T) {
	for text, want := range map[string]string{
		"from,to,r,x,p_kw,q_kvar\n" + rows:            "are read as ohms",
		"from,to,r,x,p,q\n" + rows:                    `column "p" has no unit, and is read as kW`,
		header + rows + "1,3,1,1,900,400":             "f.csv:4: the network is solved as meshed",
		withTie("c_nf_per_km", "210", "210"):          `are ignored: "c_nf_per_km"`,
		lines + "bus,kw,kvar\n2,1,1\n2,1,1":           "are added up",
		header + rows + "3,4,1,1,,5":                  "f.csv:4: column p_kw: this cell, and any other blank load",
		header + "\xc0,\xe0,1,1,5,5":                  "not in UTF-8",
		"bus," + header + "1,1,2,1,1,5,5":             "not at the receiving bus",
		header + rows + "3,4O,1,1,5,5":                `"4O" is taken as the name of a bus`,
		header + "2,1,0.5,1,0,0\n3,2,0.5,1,900,400\n": "bus 3 is taken as the source",
	} {
		_, warnings, err := read(text)
		require.NoError(t, err, text)
		assert.Contains(t, strings.Join(warnings, "\n"), want)
	}
}

var faults = map[string]string{
	"from,to,r_ohm,x_ohm,P (kW) (per phase),q_kvar\n1,2,3,4,5,6":        `the unit of column "P (kW) (per phase)" is not known`,
	"from,to,R (ohm) (x10^-3),x_ohm,p_kw,q_kvar\n1,2,3,4,5,6":           `the unit of column "R (ohm) (x10^-3)" is not known`,
	"from,to,r_ohm,x_ohm,p_kw,q_kvar,Voltage (kV) (L-N)\n1,2,3,4,5,6,7": "base_kv, which is between lines",
	"":                                      "f.csv: the file is empty",
	"1,2,3,4,5,6\n7,8,9,1,2,3":              "f.csv: the table has no header, and its 6 columns do not show",
	"a,b,c\n1,2,3":                          "f.csv:1: this is not the header of a line table",
	"from,to,r_ohm,z\n1,2,3,4":              "f.csv:1: found no column for the reactance",
	"bus,p_kw,q_kvar\n1,2,3":                "give it with -loads",
	lines:                                   "f.csv:1: found no loads",
	"from,to,r,x,p,q\n1,2,1,1,6e5,2e5":      `column "p" has no unit, and neither kW nor MW`,
	"from,to,r,x,p (hp),q\n" + rows:         `the unit of column "p (hp)" is not known`,
	"from,to,r (%),x (%),kw,kvar\n" + rows:  `the unit of column "r (%)" is not known`,
	"from,to,r_pu,x_pu,kw,kvar\n" + rows:    "on a base that is not given",
	"from,to,r,x,kw,name\n" + rows:          "add a column q_kvar",
	"from,to,r,x,p_kw,load_kw\n" + rows:     "both seem to hold the active load",
	"from,to,r,x,km,kw,kvar\n1,2,1,1,1,1,1": "may be per length or for the whole line",
	"from,to,r/km,x/km,kw,kvar\n" + rows:    "needs a length with its unit",
	withTie("b", "0.1", "0"):                "f.csv:2: column b: the column has no unit",
	withTie("kv", "10", "0.4"):              "f.csv:4: column kv: 0.4 differs from 10",
	withTie("switch", "0", "1"):             `f.csv:2: column switch: "0" could mean open or closed`,
	withTie("status", "1", ""):              `f.csv:4: column status: "" could mean`,
	header + rows + "1,3,1,1,5,5":           "f.csv:4: column to: bus 3 already has another load on line 3",
	header + rows + "30,4,1,1,5,5":          "to the load at bus 4",
	header + rows + "3,,1,1,5,5":            "f.csv:4: column to: the line has no bus",
	header + rows + "3,4,,1,5,5":            "f.csv:4: column r_ohm: the cell is empty",
	header + rows + "3,4,-1,1,5,5":          "f.csv:4: column r_ohm: a resistance must not be negative",
	header + rows + "3,4,0,0,5,5":           "f.csv:4: branch 3-4 has no impedance",
	header + rows + "3,4,1,1,5":             "f.csv:4: column q_kvar: the row ends before",
	header + rows + "3,4,1,1,#REF!,5":       "f.csv:4: column p_kw",
	lines + "bus,kw,kvar\n0,1,1":            `f.csv:5: column bus: no line reaches bus "0"`,
	lines + "bus,type,kw,kvar\n2,PV,1,1":    "write a MATPOWER file",
	lines + "bus,kw,pf\n2,1,85":             "85 is no power factor",
}

func TestFaultsSayWhatToAdd(t *testing.T) {
	for text, want := range faults {
		_, _, err := read(text)
		require.ErrorContains(t, err, want, text)
	}
	for kV, want := range map[float64]string{0: "add -kv", 12660: "give it in kV"} {
		_, _, err := Parse("f.csv", []byte(header+rows), Options{KV: kV})
		assert.ErrorContains(t, err, want)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(withTie("status", "1", "0"))
	for _, text := range bareForms {
		f.Add(text)
	}
	for text := range faults {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if net, _, err := read(text); err != nil {
			require.Regexp(t, `^f\.csv[:\[]`, err.Error())
		} else {
			require.NoError(t, net.Validate())
		}
	})
}
