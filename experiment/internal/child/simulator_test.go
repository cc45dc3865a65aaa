package child

import (
	"context"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/scenarios"
)

const oneVariable = `{"type":"problem","lower":[0],"upper":[2],"constraint_count":1}`

func ask(ctx context.Context, t *testing.T, scenario *scenarios.Scenario, points int) ([]algorithms.Values, error) {
	t.Helper()
	box, release, err := scenario.NewBlackBox(ctx)
	require.NoError(t, err)
	defer release()
	batch, values := make([][]float64, points), make([]algorithms.Values, points)
	for i := range batch {
		batch[i], values[i].Constraints = []float64{1}, make([]float64, 1)
	}
	return values, box.Evaluate(batch, values)
}

func TestASimulatorFailsSinglePoints(t *testing.T) {
	scenario, err := fake(oneVariable, "read", `{"type":"values","objectives":[NaN,7,0,1,null],"constraints":[[0],[-2],[],[-Infinity],null],`+
		`"failures":[{"point":2,"message":"NaN in the \"mesh\""}]}`).Simulator(t.Context())
	require.NoError(t, err)
	values, err := ask(t.Context(), t, scenario, 5)
	require.ErrorIs(t, err, algorithms.ErrPointFailed)
	require.Equal(t, algorithms.Values{Objective: 7, Constraints: []float64{-2}}, values[1])
	require.EqualError(t, values[2].Failure, `the simulator reported: NaN in the "mesh"`)
	for _, i := range []int{0, 3, 4} {
		require.ErrorContains(t, values[i].Failure, "NaN or infinity")
	}
}

func TestTheTimeoutIsPerPoint(t *testing.T) {
	slow := fake(oneVariable, "read", "pause 300ms", `{"type":"error","message":"it got this far"}`)
	evaluate := func(points int) error {
		box, _, err := slow.openSimulator(t.Context())
		require.NoError(t, err)
		box.clock.perPoint = 20 * time.Millisecond // starting may take longer
		return box.Evaluate(make([][]float64, points), make([]algorithms.Values, points))
	}
	require.ErrorContains(t, evaluate(1000), "it got this far")
	slow = fake(oneVariable, "read", "hang")
	require.ErrorContains(t, evaluate(2), "no answer within 20ms for each of 2 points (-timeout allows longer)")
}

func TestASharedSimulatorIsOneProcess(t *testing.T) {
	answer := func(objective string) string {
		return `{"type":"values","objectives":[` + objective + `],"constraints":[[0]]}`
	}
	scenario, closer, err := fake(oneVariable, "read", answer("1"), "read", answer("NaN"), "read", answer("3"), "read", "crash").SharedSimulator(t.Context())
	require.NoError(t, err)
	defer closeAll(closer)
	next := func() (float64, error) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel() // the end of one user's run must not end the process
		values, err := ask(ctx, t, scenario, 1)
		return values[0].Objective, err
	}
	expect := func(want float64) {
		t.Helper()
		got, err := next()
		require.NoError(t, err)
		require.InDelta(t, want, got, 0)
	}
	expect(1)
	_, err = next()
	require.ErrorIs(t, err, algorithms.ErrPointFailed)
	expect(3)
	_, err = next()
	require.ErrorContains(t, err, "exit status 3")
	expect(1)
	closeAll(closer)
	expect(1)
}

func TestASimulatorNamesItsPartsOnlyIfItSaysSo(t *testing.T) {
	const problem = `{"type":"problem","lower":[0],"upper":[2],"constraint_count":0,"names":{"variables":["tilt"]}`
	for rest, want := range map[string]string{`,"options":["names"]}`: "tilt", `}`: "x[0]"} {
		scenario, err := fake(problem + rest).Simulator(t.Context())
		require.NoError(t, err)
		require.Equal(t, want, scenario.Problem.Names.Variable(0))
	}
}
