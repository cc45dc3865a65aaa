package scenarios

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/algorithms"
)

func TestStaticAndLiveSettingsStayApart(t *testing.T) {
	tuned := func(key string, interval time.Duration, given algorithms.Settings) algorithms.Settings {
		s := Scenario{tunedAs: key}
		if interval > 0 {
			s.Live = &Live{IntervalSeconds: interval.Seconds()}
		}
		return s.Tuned("zobceg", 0, given)
	}
	var none algorithms.Settings
	require.NotZero(t, tuned("penalized 141", 0, none).Step)
	require.Zero(t, tuned("penalized 141", time.Second, none))
	require.NotZero(t, tuned("solar 141", time.Second, none).Step)
	require.Zero(t, tuned("solar 141", time.Minute, none))
	require.Zero(t, tuned("solar 141", 0, none))
	require.Zero(t, tuned("solar 141", time.Second, algorithms.Settings{Block: 7}).Step)
}

func TestShippedSettingsApplyOnlyWhereTheyFit(t *testing.T) {
	var none algorithms.Settings
	tuned := func(key, method string, delaySteps int, noise float64) algorithms.Settings {
		s := Scenario{tunedAs: key, Live: &Live{IntervalSeconds: 1}, link: &linkRules{delaySteps: delaySteps}}
		return s.Tuned(method, noise, none)
	}
	for _, key := range []string{"solar 141", "der cigre-mv"} {
		require.Equal(t, tuned(key, "zobceg", 0, 0), tuned(key, "zobceg", 5, 0), "it waits for its readings")
		require.NotZero(t, tuned(key, "primal-dual", 0, 0))
		require.Zero(t, tuned(key, "primal-dual", 5, 0))
	}
	require.NotZero(t, tuned("der cigre-mv", "zobceg", 2, 0.001))
	require.NotEqual(t, tuned("der cigre-mv", "zobceg", 0, 0), tuned("der cigre-mv", "zobceg", 2, 0.001))
	require.Zero(t, tuned("der cigre-mv", "zobceg", 0, 0.001))
	require.Zero(t, tuned("der cigre-mv", "zobceg", 2, 0.01))
	require.Zero(t, tuned("der 33", "zobceg", 0, 0))
	require.Zero(t, tuned("solar cigre-mv", "zobceg", 0, 0))

	s := build(t, "convex", Options{})
	require.NotZero(t, s.Tuned("zobceg", 0, none))
	s.Start = s.everythingCurtailed()
	require.Zero(t, s.Tuned("zobceg", 0, none))
}

func TestEveryMethodWithAStepOrARadiusWasTunedWithEqualEffort(t *testing.T) {
	type problem struct {
		scenario, feeder, profile string
		noise, delay              float64
	}
	efforts := map[problem]map[string]int{}
	for _, row := range tunedRows() {
		key := problem{row.Scenario, row.Case, row.Profile, row.Noise, row.condition("delay")}
		if efforts[key] == nil {
			efforts[key] = map[string]int{}
		}
		efforts[key][row.Algorithm] = row.Trials
	}
	for key, trials := range efforts {
		require.Positive(t, trials["zobceg"], key)
		for _, method := range algorithms.Methods() {
			// Where values are exact and still, any small radius serves.
			if method.Reads&algorithms.FieldSteps != 0 || method.Reads&algorithms.FieldRadius != 0 && (key.noise > 0 || key.profile != "") {
				require.Equal(t, trials["zobceg"], trials[method.Name], "%s on %v", method.Name, key)
			}
		}
	}
}
