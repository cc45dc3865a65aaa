package threephase_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/grid/opendss"
	"github.com/zogrid/zogrid/powerflow/threephase"
)

// swing returns the load's multiplier at each second of the public swing.
func swing(t testing.TB) (shares []float64) {
	rows := sharedRecords(t, "swing.csv")
	for i, row := range rows[1:] {
		from, to := rows[i].number(t, "time"), row.number(t, "time")
		low, high := rows[i].number(t, "load"), row.number(t, "load")
		for second := from; second < to; second++ {
			shares = append(shares, low+(high-low)*(second-from)/(to-from))
		}
	}
	return append(shares, rows[len(rows)-1].number(t, "load"))
}

func withControls(t testing.TB, c *circuit.Circuit) *threephase.Solver {
	t.Helper()
	solver, err := threephase.NewWith(c, threephase.Options{Controls: true})
	require.NoError(t, err)
	return solver
}

func scaleLoads(s *threephase.Solver, share float64) {
	loads := s.Circuit().Loads
	for i := range loads {
		s.SetLoad(i, share*loads[i].KW, share*loads[i].KVAr)
	}
}

func positions(s *threephase.Solver) []int {
	now := make([]int, len(s.Controls()))
	s.Positions(now)
	return now
}

// startAt brings the controls to rest from the circuit's own settings.
func startAt(t testing.TB, s *threephase.Solver, share float64) {
	t.Helper()
	scaleLoads(s, share)
	s.ResetControls()
	require.NoError(t, s.Rest())
}

func TestEveryOperationOfThePublicSwingsMatchesOpenDSS(t *testing.T) {
	masters, shares := map[string]string{}, swing(t)
	for _, feeder := range sharedRecords(t, "summary.csv") {
		masters[feeder["name"]] = feeder["master_file"]
	}
	runs := sharedRecords(t, "swing_summary.csv")
	require.Len(t, runs, 5)
	for _, run := range runs {
		t.Run(run["name"], func(t *testing.T) {
			folder := run["name"] + "/"
			solver := withControls(t, publicFeeder(t, folder+masters[run["name"]], opendss.Options{}))
			startAt(t, solver, shares[0])
			controls, before := solver.Controls(), positions(solver)
			var got, want []string
			note := func(second, control int) {
				got = append(got, fmt.Sprintf("%04d %s %d", second, controls[control].Name, positions(solver)[control]))
			}
			for i := range controls {
				note(0, i)
			}
			meanKW := 0.0
			for second := 1; second < len(shares); second++ {
				scaleLoads(solver, shares[second])
				require.NoError(t, solver.Step(1))
				meanKW += solver.SuppliedKW() / float64(len(shares)-1)
				for i, position := range positions(solver) {
					if position != before[i] {
						before[i] = position
						note(second, i)
					}
				}
			}
			for _, row := range slices.Concat(sharedRecords(t, folder+"start_swing.csv"), sharedRecords(t, folder+"taps_swing.csv")) {
				want = append(want, fmt.Sprintf("%04s %s %s", row["second"], row["control"], row["position"]))
			}
			require.Equal(t, slices.Sorted(slices.Values(want)), slices.Sorted(slices.Values(got)))
			taps, capacitors := solver.Operations()
			require.Equal(t, run["tap_operations"]+" "+run["capacitor_operations"], fmt.Sprint(taps, capacitors))
			require.Less(t, math.Abs(meanKW/run.number(t, "mean_source_kw")-1), 1e-6)
		})
	}
}
