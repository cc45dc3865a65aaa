package powerflow_test

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/internal/testenv"
	"github.com/zogrid/zogrid/powerflow"
)

func TestPublicCases(t *testing.T) {
	folder := testenv.Shared(t, "matpower")
	for _, row := range readRows(t, filepath.Join(folder, "summary.csv")) {
		t.Run(row[0], func(t *testing.T) {
			net := readCase(t, filepath.Join(folder, "cases", row[0]+".m"))
			if row[2] == "no" {
				solver, err := powerflow.New(net, powerflow.Options{})
				require.NoError(t, err)
				var failure *powerflow.ConvergenceError
				require.ErrorAs(t, solver.Solve(), &failure)
				return
			}
			_, solution := solve(t, net, powerflow.Options{})
			requireVoltages(t, readRows(t, filepath.Join(folder, "solutions", row[0]+".csv")), solution, 1e-6, 1e-4)
			require.InDelta(t, number(t, row[5]), solution.LossesMW, 1e-5)
			requireBalance(t, net, solution)
		})
	}
}

func TestBuiltinFeedersMatchMATPOWER(t *testing.T) {
	files := map[string]string{"33": "case33bw", "69": "case69", "141": "case141"}
	for _, feeder := range cases.Feeders() {
		_, solution := solve(t, feeder.Network(), powerflow.Options{})
		requireVoltages(t, readRows(t, testenv.Shared(t, "matpower/solutions/"+files[feeder.Name]+".csv")), solution, 1e-8, 1e-6)
	}
}

func TestPublicCasesAreSmooth(t *testing.T) {
	for _, name := range []string{"case118", "case16am", "case533mt_hi"} {
		t.Run(name, func(t *testing.T) {
			net := readCase(t, testenv.Shared(t, "matpower/cases/"+name+".m"))
			requireNoMemory(t, net, 1e-11)
		})
	}
}

func BenchmarkCase118Solve(b *testing.B) {
	net := readCase(b, testenv.Shared(b, "matpower/cases/case118.m"))
	benchmark(b, net, newLoadsTolerancePU, newLoads(net))
}
