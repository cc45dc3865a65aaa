package cases_test

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/powerflow"
)

func TestLineTablesGiveTheirKnownLosses(t *testing.T) {
	path := func(name string) string {
		if name == "" {
			return ""
		}
		return filepath.Join("testdata", "tables", name)
	}
	for files, lossesMW := range map[[2]string]float64{
		{"bare_lines.m", "bare_loads.m"}: 0.027189110,
		{"lines.csv", "bare_loads.m"}:    0.027189110,
		{"bare_lines.m", "loads_at.csv"}: 0.027189110,
		{"aligned_tabs.txt"}:             0.027189110,
		{"angle_column.xlsx"}:            0.027189110,
		{"lines.csv", "loads_at.csv"}:    0.027189110,
		{"lines.csv", "loads_p_set.csv"}: 0.027189110,
		{"empty_q_with_pf.csv"}:          0.075304856,
		{"empty_p_with_kva.csv"}:         0.053554852,
	} {
		c, _, err := cases.Open(path(files[0]), cases.Options{KV: 11, LoadsFile: path(files[1])})
		require.NoError(t, err, files)
		solver, err := powerflow.New(c.Network, powerflow.Options{})
		require.NoError(t, err, files)
		require.NoError(t, solver.Solve(), files)
		require.InDelta(t, lossesMW, solver.LossesMW(), 1e-9, files)
	}
	_, _, err := cases.Open(path("uncalculated_formula.xlsx"), cases.Options{KV: 11})
	require.ErrorContains(t, err, "uncalculated_formula.xlsx:3: column P (kW): the cell holds a formula that was never calculated")
}
