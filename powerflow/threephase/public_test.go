package threephase_test

import (
	"encoding/csv"
	"fmt"
	"math"
	"math/cmplx"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/cases/ieee123"
	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/grid/opendss"
	"github.com/zogrid/zogrid/internal/testenv"
	"github.com/zogrid/zogrid/powerflow/threephase"
)

type record map[string]string

func (r record) number(t testing.TB, column string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(r[column], 64)
	require.NoError(t, err, column)
	return x
}

func sharedRecords(t testing.TB, path string) (records []record) {
	t.Helper()
	text, err := os.ReadFile(testenv.Shared(t, "opendss/"+path))
	require.NoError(t, err)
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	require.NoError(t, err)
	for _, row := range rows[1:] {
		r := record{}
		for i, column := range rows[0] {
			r[column] = row[i]
		}
		records = append(records, r)
	}
	return records
}

func publicFeeder(t testing.TB, path string, options opendss.Options) *circuit.Circuit {
	t.Helper()
	c, _, err := opendss.ReadFile(testenv.Shared(t, "opendss/"+path), options)
	require.NoError(t, err)
	return c
}

func TestPublicFeedersMatchOpenDSSAtEveryNode(t *testing.T) {
	feeders := sharedRecords(t, "summary.csv")
	require.Len(t, feeders, 21)
	for _, feeder := range feeders {
		for _, variant := range []struct{ solution, prefix string }{{"solution.csv", ""}, {"solution_nocontrol.csv", "nocontrol_"}} {
			t.Run(variant.prefix+feeder["name"], func(t *testing.T) {
				folder, controlled := feeder["name"]+"/", variant.prefix == ""
				c := publicFeeder(t, folder+feeder["master_file"], opendss.Options{NoControls: !controlled})
				solution, err := threephase.Solve(c)
				require.NoError(t, err)
				requireVoltages(t, sharedRecords(t, folder+variant.solution), solution)
				kW := feeder.number(t, variant.prefix+"source_kw")
				require.InDelta(t, kW, 1000*solution.SourceMW, 1e-6*kW)
				require.InDelta(t, feeder.number(t, variant.prefix+"source_kvar"), 1000*solution.SourceMVAr, 1e-6*kW)
				require.InDelta(t, feeder.number(t, variant.prefix+"losses_kw"), 1000*solution.LossesMW, 1e-6*kW)
				if controlled {
					requireLoadings(t, sharedRecords(t, folder+"loading.csv"), solution)
				}
				if controlled && len(c.Regulators)+len(c.CapacitorControls) > 0 {
					requireControls(t, sharedRecords(t, folder+"controls.csv"), solution)
				}
			})
		}
	}
}

func requireVoltages(t *testing.T, want []record, solution *threephase.Solution) {
	t.Helper()
	require.Len(t, solution.Nodes, len(want))
	nodes := map[string]threephase.NodeVoltage{}
	for _, node := range solution.Nodes {
		nodes[fmt.Sprintf("%s.%d", node.Bus, node.Node)] = node
	}
	worst, where := 0.0, ""
	for _, row := range want {
		name, baseVolts := row["bus"]+"."+row["node"], 1000*row.number(t, "base_kv_ln")
		node := nodes[name]
		truth := cmplx.Rect(row.number(t, "vmag_volts"), row.number(t, "angle_deg")*math.Pi/180)
		if strings.HasSuffix(t.Name(), "ieee4_oyod_bal") && row["bus"] >= "n3" && row["bus"] <= "n4" {
			baseVolts = 4160 / math.Sqrt(3) // OpenDSS takes this floating 4.16 kV delta for 12.47 kV
		}
		// The per-unit figure checks the bus's base too.
		difference := max(cmplx.Abs(cmplx.Rect(node.VmVolts, node.VaDeg*math.Pi/180)-truth)/baseVolts, math.Abs(node.VmPU-cmplx.Abs(truth)/baseVolts))
		if !(difference <= worst) {
			worst, where = difference, name
		}
	}
	t.Logf("largest difference: %.1e p.u.", worst)
	require.Less(t, worst, 1e-6, where)
}

func TestBuiltInIEEE123MatchesOpenDSS(t *testing.T) {
	for file, options := range map[string]opendss.Options{"solution.csv": {}, "solution_nocontrol.csv": {NoControls: true}} {
		solution, err := threephase.Solve(ieee123.Circuit(options))
		require.NoError(t, err)
		requireVoltages(t, sharedRecords(t, "ieee123/"+file), solution)
		if !options.NoControls {
			requireControls(t, sharedRecords(t, "ieee123/controls.csv"), solution)
		}
	}
}

func requireLoadings(t *testing.T, want []record, solution *threephase.Solution) {
	t.Helper()
	got := map[string]threephase.Loading{}
	for _, l := range solution.Loadings {
		got[l.Element] = l
	}
	worst := 0.0
	for _, row := range want {
		l, amps := got[row["element"]], max(row.number(t, "normal_amps"), 0)
		if math.Abs(l.RatedAmps-amps) > 1e-8*amps || !(math.Abs(l.Loading-row.number(t, "loading")) < 1e-4) {
			t.Fatalf("got %+v for %v", l, row)
		}
		worst = max(worst, math.Abs(l.Loading-row.number(t, "loading")))
		delete(got, row["element"])
	}
	t.Logf("largest difference of a loading: %.1e", worst)
	require.Empty(t, got)
}

func requireControls(t *testing.T, want []record, solution *threephase.Solution) {
	t.Helper()
	got := map[string]string{}
	for _, tap := range solution.Taps {
		got[tap.Regulator] = strconv.Itoa(tap.Step)
	}
	for _, capacitor := range solution.Capacitors {
		got[capacitor.Name] = map[bool]string{false: "0", true: "1"}[capacitor.Steps[0]]
	}
	for _, row := range want {
		if row["kind"] == "regulator" {
			require.Equal(t, row["tap_step"], got["regcontrol."+row["control"]], row["control"])
		} else if row["control"] != "" {
			require.Equal(t, row["states"], got["capacitor."+row["element"]], row["element"])
		}
	}
}
