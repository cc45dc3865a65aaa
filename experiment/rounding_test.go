package experiment

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/demand"
)

// Another processor, or a browser, differs from this one in the last digit too.
func TestTheLastDigitOfALoadLeavesARegretAlone(t *testing.T) {
	regrets := func(spec Spec, load float64) (all []float64) {
		path := filepath.Join(t.TempDir(), "day.csv")
		require.NoError(t, os.WriteFile(path, fmt.Appendf(nil, "time,load,solar\n10:00,%v,0.7\n10:05,0.5,1\n10:10,0.6,0.9\n", load), 0o600))
		spec.Cases, spec.Scenarios, spec.InstanceSeeds, spec.Profile = []string{"33"}, []string{"solar"}, []uint64{1, 2}, demand.ProfileSource{Name: path}
		spec.Methods = methods("zofo", "adaptive-ofo", "robust-ofo", "learned-ofo")
		for _, run := range executed(t, spec, Options{}).Runs {
			all = append(all, *run.Live.Regret)
		}
		return all
	}
	late, noisy := []time.Duration{3 * time.Second}, []float64{0.0005}
	for _, spec := range []Spec{{}, {Delays: late}, {MeterNoises: noisy}, {Delays: late, MeterNoises: noisy}} {
		require.InEpsilonSlice(t, regrets(spec, 0.5), regrets(spec, 0.500000000000001), 1e-5)
	}
}

// Under noise or drift these methods decide ties by rounding. The values are those that 0.2.0 prints.
func TestRunsThatMagnifyRoundingKeepTheirReleasedNumbers(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("other processors round differently")
	}
	spec := Spec{Cases: []string{"33"}, Scenarios: []string{"voltage"}, Noise: []float64{0.001}, Budget: 3000, Runs: 3, Seed: 1, Methods: methods("learned-ofo", "zosqp")}
	var objectives []float64
	for _, run := range executed(t, spec, Options{}).Runs {
		objectives = append(objectives, *run.Objective)
	}
	require.InEpsilonSlice(t, []float64{0.35108372252, 0.35244892921, 0.3505113548, 0.39409265894, 0.37607225426, 0.40451474555}, objectives, 1e-9)

	// In this run zosqp fills its memory of Jacobians, and begins to reuse the oldest.
	spec = Spec{Cases: []string{"33"}, Scenarios: []string{"solar"}, Profiles: []string{"clear"}, InstanceSeeds: []uint64{2}, Seed: 71, Methods: methods("zosqp")}
	require.InEpsilon(t, 7.54295, *executed(t, spec, Options{}).Runs[0].Live.Regret, 1e-5)
}
