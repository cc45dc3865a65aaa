package child

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
)

func TestTalkIsNoProgress(t *testing.T) {
	for name, text := range map[string]string{
		"recommendations": recommend + "\n",
		"options":         choose(`"failures"`),
		"refused queries": queryTwo + "\n",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c := fake("drip " + text)
			c.Timeout = 200 * time.Millisecond
			// On a busy machine a single message may be late instead.
			require.Regexp(t, "for 1s without spending a query|no answer within", optimise(t.Context(), t, c, bowl, 1).Err)
		})
	}
}

func TestOutputThatIsNoMessageDoesNotPutOffTheTimeout(t *testing.T) {
	for _, step := range []string{"drip \n", "drip x", "drip-log working\n"} {
		t.Run(step, func(t *testing.T) {
			t.Parallel()
			c := fake(step)
			c.Timeout = 200 * time.Millisecond
			require.ErrorContains(t, optimise(t.Context(), t, c, bowl, 1).Err, "no answer within 200ms")
			_, err := c.Simulator(t.Context())
			require.ErrorContains(t, err, "no answer within 200ms")
		})
	}
}

func TestASlowOptimiserHasItsTimeoutForEachMessage(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := newProgress(time.Minute)
		for message := range 100 {
			time.Sleep(time.Minute)
			require.NoError(t, p.note(message%6 == 5))
		}
		time.Sleep(time.Minute + time.Second)
		require.ErrorContains(t, p.note(false), "for 5m0s without spending a query")
	})
}
