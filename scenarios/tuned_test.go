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

func TestEveryMethodWithAStepWasTunedWithEqualEffort(t *testing.T) {
	type problem struct {
		scenario, feeder, profile string
		noise                     float64
	}
	efforts := map[problem]map[string]int{}
	for _, row := range tunedRows() {
		key := problem{row.Scenario, row.Case, row.Profile, row.Noise}
		if efforts[key] == nil {
			efforts[key] = map[string]int{}
		}
		efforts[key][row.Algorithm] = row.Trials
	}
	for key, trials := range efforts {
		require.Positive(t, trials["zobceg"], key)
		for _, method := range algorithms.Methods() {
			if method.Reads&algorithms.FieldSteps != 0 {
				require.Equal(t, trials["zobceg"], trials[method.Name], "%s on %v", method.Name, key)
			}
		}
	}
}
