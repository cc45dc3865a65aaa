package pandapower_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/grid/pandapower"
	"github.com/zogrid/zogrid/powerflow"
)

func TestEachElementHasPandapowersMeaning(t *testing.T) {
	for title, body := range fixtures(t) {
		t.Run(title, func(t *testing.T) {
			var vmPU, vaDeg, lossesMW, loadings float64
			elements, want, _ := strings.Cut(body, "want ")
			_, err := fmt.Sscan(want, &vmPU, &vaDeg, &lossesMW, &loadings)
			require.NoError(t, err)
			if title == "base" {
				elements = ""
			}
			solution := solve(t, read(t, elements))
			for _, l := range solution.Loadings {
				loadings -= l.Loading
			}
			for _, b := range solution.Branches {
				if strings.HasPrefix(b.Element, "xward") { // pandapower counts this as the ward's power
					lossesMW += b.FromMW + b.ToMW
				}
			}
			assert.InDeltaSlice(t, []float64{vmPU, vaDeg / 100, lossesMW, 0},
				[]float64{solution.Buses[2].VmPU, solution.Buses[2].VaDeg / 100, solution.LossesMW, loadings}, 1e-8)
		})
	}
}

func TestEveryLayoutAndFormatIsTheSameNetwork(t *testing.T) {
	const modern = `trafo index=0 tap_side=hv tap_neutral=0 tap_pos=1 tap_step_percent=2 tap_changer_type=Ratio vk_percent=12
		load index=0 const_z_p_percent=40 const_z_q_percent=40
		sgen bus=2 p_mw=1 q_mvar=0.5
		gen bus=1 p_mw=2 vm_pu=1 min_q_mvar=-1 max_q_mvar=3`
	want, text := read(t, modern).Hash(), file(fixtures(t)["base"]+modern)
	inner := strings.TrimSuffix(strings.SplitN(text, `"_object": `, 2)[1], "}")
	old := strings.NewReplacer("sn_mva=16", "sn_kva=16000", "vk", "vsc", "p_mw=5 q_mvar=2", "p_kw=5000 q_kvar=2000 const_z_percent=40").Replace(fixtures(t)["base"]) +
		`net version=1.6 sn_kva=1000
		trafo index=0 tp_side=hv tp_mid=0 tp_pos=1 tp_st_percent=2 vsc_percent=12
		sgen bus=2 p_kw=-1000 q_kvar=-500
		gen bus=1 p_kw=-2000 vm_pu=1 min_q_kvar=-3000 max_q_kvar=1000`
	curve := func(class, points string) string {
		return file(fixtures(t)["base"] + modern + `
			trafo index=0 vk_percent=1 tap_dependent_impedance=true vk_percent_characteristic=0
			characteristic object={"_class":"` + class + `","_object":` + quoted(points) + "}")
	}
	for name, text := range map[string]string{
		"without its wrapper": inner,
		"inside a string":     `{"_class": "pandapowerNet", "_object": ` + quoted(inner) + "}",
		"dumped twice":        quoted(text),
		"with NaN":            strings.Replace(text, `"version"`, `"x": [NaN, -Infinity, "NaN"], "version"`, 1),
		"its class last":      `{"name": "` + strings.Repeat("x", 1<<17) + `", "_object": ` + inner + `, "_class": "pandapowerNet"}`,
		"with a mark":         "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n"),
		"format 1.6":          file(old),
		"a point of a curve":  curve("SplineCharacteristic", `{"x_vals":[0,1],"y_vals":[11,12]}`),
		"a line":              curve("Characteristic", `{"x_vals":[-2,0,4],"y_vals":[3,11,15]}`),
		"a parabola":          curve("SplineCharacteristic", `{"x_vals":[-2,0,2],"y_vals":[15,11,15]}`),
	} {
		require.True(t, pandapower.Recognise([]byte(text)), name)
		net, _, err := pandapower.Parse("net.json", []byte(text))
		require.NoError(t, err, name)
		assert.Equal(t, want, net.Hash(), name)
	}
}

func TestFaultsAreNamedByTableAndIndex(t *testing.T) {
	for elements, want := range map[string]string{
		"svc bus=2 in_service=false\nsvc bus=2":  "svc 1: this kind of element is not supported",
		"novelty from_bus=1 to_bus=2":            "novelty 0: this kind of element",
		"load bus=7 p_mw=1 q_mvar=0":             "load 1: bus is 7, and there is no such bus",
		"load bus=2 p_mw=NaN q_mvar=0":           "load 1: p_mw is missing",
		"load bus=2 p_mw=1,5 q_mvar=0":           `load 1: p_mw is "1,5", which is not a number`,
		"load index=0 const_z_percent=101":       "load 0: its shares",
		"load index=0 in_service=null":           "load 0: in_service is missing",
		"line index=0 length_km=0":               "line 0: it has no impedance",
		"line index=0 parallel=0":                "line 0: parallel is 0: it must be positive",
		"bus index=1 vn_kv=Infinity":             "bus 1: vn_kv is missing or not finite",
		"trafo index=0 vkr_percent=12":           "trafo 0: vkr_percent is larger",
		"switch bus=0 element=1 et=b closed=1":   "switch 0: it joins buses of 110 and 20 kV",
		"switch bus=0 element=0 et=l closed=0":   "switch 0: it is at bus 0, which is no end of line 0",
		"switch bus=0 element=5 et=t closed=0":   "switch 0: it joins bus 0 and trafo 5",
		"ext_grid index=0 in_service=false":      "the network has no source",
		"gen bus=0 p_mw=1 vm_pu=1":               "gen 0: it holds bus 0 at 1 p.u., and another",
		"options distributed_slack=true":         "user_pf_options: distributed_slack = true is not supported",
		"net version=4.0.0 format_version=4.0.0": "the file has pandapower's format 4",

		"impedance from_bus=1 to_bus=2 sn_mva=1 rft_pu=0 xft_pu=1 rtf_pu=0 xtf_pu=2":              "impedance 0: it differs between its two directions",
		"trafo index=0 tap_side=hv tap_pos=1 tap_dependency_table=true id_characteristic_table=2": "trafo 0: trafo_characteristic_table has no row for characteristic 2 at step 1",
		"trafo index=0 tap_pos=1 tap_dependent_impedance=true vk_percent_characteristic=3":        "trafo 0: characteristic 3 does not give vk_percent at tap 1",
		"options enforce_q_lims=true\ngen bus=1 p_mw=1 vm_pu=1 max_q_mvar=1":                      "user_pf_options: enforce_q_lims",
	} {
		_, _, err := parse(t, elements)
		require.ErrorContains(t, err, "net.json: "+want)
	}
	whole := file(fixtures(t)["base"])
	for text, want := range map[string]string{
		whole[:len(whole)/2]:                        "damaged or cut short: line",
		`{"bus": {"vn_kv": {"0": 20}}}`:             "before format 1.6",
		`{"bus": {"_object": "/tmp/buses.json"}}`:   "table bus: the JSON is damaged",
		strings.Replace(whole, "2,1,0", "2,1,1", 1): "table bus: the index 1 is used twice",
	} {
		_, _, err := pandapower.Parse("net.json", []byte(text))
		assert.ErrorContains(t, err, want)
	}
}

func TestBusesAreTheFilesOwn(t *testing.T) {
	net, warnings, err := parse(t, fixtures(t)["three windings"]+`bus vn_kv=20 name=Mill geo={"coordinates":[7.5,48]}
		bus vn_kv=20 name=Mill
		bus_geodata x=1 y=2
		switch bus=4 element=1 et=b closed=true
		load bus=5 p_mw=1 q_mvar=0
		controller object={"_module":"os","_class":"system","_object":"exit"}`)
	require.NoError(t, err)
	assert.Regexp(t, "controller 0: not run.*bus 5: unsupplied", strings.Join(warnings, " "))
	assert.Equal(t, []float64{1, 2, 7.5, 48}, []float64{net.Buses[0].X, net.Buses[0].Y, net.Buses[1].X, net.Buses[1].Y})
	buses := solve(t, net).Buses
	require.Len(t, buses, 6)
	assert.Equal(t, powerflow.BusResult{ID: 4, Name: "Mill", Described: true, VmPU: buses[1].VmPU, VaDeg: buses[1].VaDeg, FusedInto: new(1)}, buses[4])
	assert.Equal(t, powerflow.BusResult{ID: 5, Name: "Mill", Described: true, Isolated: true}, buses[5])
}

func TestOpenSwitchesAreTies(t *testing.T) {
	const second = "line from_bus=1 to_bus=2 length_km=9 r_ohm_per_km=0.3 x_ohm_per_km=0.2 c_nf_per_km=400 max_i_ka=0.1\n"
	for name, tie := range map[string]string{"line.1": second + "switch bus=1 element=1 et=l", "switch.0": "switch bus=1 element=2 et=b"} {
		switched, err := read(t, tie+" closed=false").Switched([]string{"line.0"}, []string{name})
		require.NoError(t, err)
		want, got := solve(t, read(t, tie+" closed=true\nline index=0 in_service=false")), solve(t, switched)
		assert.InDelta(t, want.Buses[2].VmPU, got.Buses[2].VmPU, 1e-8)
		assert.Equal(t, powerflow.Loading{Element: "line.0"}, got.Loadings[0])
	}
}

func TestSolarGeneratorsArePlants(t *testing.T) {
	net := read(t, `sgen bus=2 p_mw=2 q_mvar=1 scaling=0.5 type=PV_MV
		sgen bus=2 p_mw=3 q_mvar=0 type=WP name=PV
		sgen bus=1 p_mw=0 q_mvar=0 sn_mva=4 type=wye name=roof_pv7
		sgen bus=1 p_mw=5 q_mvar=0 name=Upvale`)
	assert.Equal(t, []grid.Plant{{Name: "sgen.0", Bus: 2, PeakMW: 2, MW: 1, MVAr: 0.5}, {Name: "sgen.2", Bus: 1, PeakMW: 4}}, net.Plants)
}

const profiled = `load index=0 profile=H0
	sgen bus=2 p_mw=2 q_mvar=0 type=PV profile=PV1
	sgen bus=1 p_mw=3 q_mvar=0 type=WP profile=WP1
	storage bus=1 p_mw=1 q_mvar=0 profile=S
	profiles.load time="27.03.2016\u002001:30" H0_pload=0.1 H0_qload=0.2
	profiles.load time="27.03.2016\u002001:45" H0_pload=0.3 H0_qload=0.4
	profiles.load time="27.03.2016\u002003:00" H0_pload=0.5 H0_qload=0.6
	profiles.renewables time=1459042200000 PV1=0 WP1=0
	profiles.renewables time=1459043100000 PV1=0 WP1=0
	profiles.renewables time=1459044000000 PV1=0.75 WP1=0.5
	profiles.storage time=2016-03-27T01:30:00.000 S=0
	profiles.storage time=2016-03-27T01:45:00.000 S=0
	profiles.storage time=2016-03-27T02:00:00.000 S=-1
	`

func TestProfilesAreTheSeries(t *testing.T) {
	net := read(t, profiled)
	assert.Equal(t, time.Date(2016, 3, 27, 1, 30, 0, 0, time.UTC), net.Series.Start)
	assert.Equal(t, 30*time.Minute, net.Series.Duration())
	mw, mvar, sun := make([]float64, 3), make([]float64, 3), make([]float64, 1)
	net.SeriesAt(1800, mw, mvar, sun)
	// At bus 1 the wind has fallen by 1.5 MW, and the store has gone from taking 1 MW to giving it.
	assert.Equal(t, [][]float64{{0, -0.5, 2.5}, {0, 0, 1.2}, {0.75}}, [][]float64{mw, mvar, sun})

	for change, want := range map[string]string{
		"load index=0 profile=G1":                            `load 0: profiles.load has no column "G1_pload"`,
		"profiles.renewables index=1 WP1=NaN":                `sgen 1: profiles.renewables has no column "WP1" with a number in every row`,
		"profiles.renewables index=1 time=1459043000000":     "not evenly spaced",
		"profiles.storage time=2016-03-27T02:15:00.000 S=-1": "profiles.storage has other times",
	} {
		net, warnings, err := parse(t, profiled+change)
		require.NoError(t, err)
		assert.Nil(t, net.Series)
		assert.Contains(t, strings.Join(warnings, " "), want)
	}
}

// FuzzParse takes JSON, or else elements as the fixtures give them, whose changes reach deeper.
func FuzzParse(f *testing.F) {
	all := fixtures(f)
	for _, body := range all {
		f.Add(all["base"] + body)
	}
	f.Add(file(all["base"] + profiled))
	f.Add(all["base"] + profiled)
	f.Fuzz(func(t *testing.T, text string) {
		if !strings.HasPrefix(text, "{") {
			text = file(text)
		}
		net, _, err := pandapower.Parse("net.json", []byte(text))
		if err != nil {
			return
		}
		require.NoError(t, net.Validate())
		if net.Series != nil {
			net.SeriesAt(1000, make([]float64, len(net.Buses)), make([]float64, len(net.Buses)), make([]float64, len(net.Plants)))
		}
		if solver, err := powerflow.New(net, powerflow.Options{}); err == nil && solver.Solve() == nil {
			_, _ = solver.Solution()
		}
	})
}
