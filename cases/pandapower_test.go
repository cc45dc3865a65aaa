package cases_test

import (
	"encoding/csv"
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/internal/testenv"
	"github.com/zogrid/zogrid/powerflow"
)

func rows(t *testing.T, path string) [][]string {
	t.Helper()
	all, err := csv.NewReader(strings.NewReader(contents(t, path))).ReadAll()
	require.NoError(t, err)
	require.Greater(t, len(all), 1)
	return all[1:]
}

func number(t *testing.T, text string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(text, 64)
	require.NoError(t, err)
	return x
}

// requireSolution compares a case with the results of pandapower in a folder.
func requireSolution(t *testing.T, name, folder string) *powerflow.Solution {
	t.Helper()
	net, _, err := cases.Load(name)
	require.NoError(t, err)
	solver, err := powerflow.New(net, powerflow.Options{})
	require.NoError(t, err)
	require.NoError(t, solver.Check())
	solution, err := solver.Solution()
	require.NoError(t, err)
	require.Empty(t, solution.Warnings)

	buses, loadings := map[string]powerflow.BusResult{}, map[string]float64{}
	for _, bus := range solution.Buses {
		buses[strconv.Itoa(bus.ID)] = bus
	}
	for _, l := range solution.Loadings {
		loadings[l.Element] = l.Loading
	}
	wantBuses, wantLoadings := rows(t, filepath.Join(folder, "buses.csv")), rows(t, filepath.Join(folder, "loading.csv"))
	require.Len(t, solution.Buses, len(wantBuses))
	require.Len(t, solution.Loadings, len(wantLoadings))
	for _, row := range wantBuses {
		require.InDelta(t, number(t, row[1]), buses[row[0]].VmPU, 1e-7, "bus %s", row[0])
		require.InDelta(t, 0, math.Remainder(number(t, row[2])-buses[row[0]].VaDeg, 360), 1e-5, "bus %s", row[0])
	}
	for _, row := range wantLoadings {
		require.InDelta(t, number(t, row[2])/100, loadings[row[0]+"."+row[1]], 1e-7, "%s %s", row[0], row[1])
	}
	return solution
}

func TestPublicNetworksMatchPandapower(t *testing.T) {
	shared := testenv.Shared(t, "pandapower")
	for _, row := range rows(t, filepath.Join(shared, "summary.csv")) {
		t.Run(row[0], func(t *testing.T) {
			folder := filepath.Join(shared, row[0])
			require.InDelta(t, number(t, row[4]), requireSolution(t, filepath.Join(folder, "net.json"), folder).LossesMW, 1e-6)
		})
	}
}

func TestBuiltinCIGRENetworksMatchPandapower(t *testing.T) {
	requireSolution(t, "cigre-mv", testenv.Shared(t, "pandapower/cigre_mv_pv_wind"))
	requireSolution(t, "CIGRE_LV", testenv.Shared(t, "pandapower/cigre_lv"))
}

func TestSimBenchHasPlantsAndAWeekOfProfiles(t *testing.T) {
	net, warnings, err := cases.Load(testenv.Shared(t, "pandapower/simbench_lv_rural1_0/net.json"))
	require.NoError(t, err)
	require.Empty(t, warnings)
	require.Len(t, net.Plants, 4)
	require.Equal(t, time.Date(2016, 5, 22, 0, 0, 0, 0, time.UTC), net.Series.Start)
	require.Equal(t, 7*24*time.Hour-15*time.Minute, net.Series.Duration())
}
