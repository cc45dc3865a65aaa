package child

import (
	"bufio"
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/internal/testenv"
)

// TestMain doubles as the child, which does what each of its arguments says in turn.
func TestMain(m *testing.M) {
	if len(os.Args) < 2 || os.Args[1] != "as-child" {
		m.Run()
		return
	}
	input := bufio.NewScanner(os.Stdin)
	input.Buffer(nil, longestLine)
	input.Scan()
	for _, step := range os.Args[2:] {
		switch verb, text, _ := strings.Cut(step, " "); verb {
		case "read":
			input.Scan()
			fmt.Fprintln(os.Stderr, input.Text())
		case "log":
			fmt.Fprintln(os.Stderr, text)
		case "crash":
			os.Exit(3)
		case "pause":
			length, _ := time.ParseDuration(text)
			time.Sleep(length)
		case "hang":
			time.Sleep(time.Minute)
		case "spawn":
			grandchild := exec.Command(os.Args[0], "as-child", "hang")
			grandchild.Stdout, grandchild.Stderr = os.Stdout, os.Stderr
			if grandchild.Start() != nil {
				os.Exit(4)
			}
		case "repeat":
			for range 2 * mostIdleMessages {
				fmt.Println(text)
			}
		case "drip", "drip-log":
			to := map[string]*os.File{"drip": os.Stdout, "drip-log": os.Stderr}[verb]
			for range 6000 {
				_, _ = to.WriteString(text)
				time.Sleep(10 * time.Millisecond)
			}
		default:
			fmt.Println(step)
		}
	}
}

func fake(steps ...string) Command {
	return Command{Words: append([]string{os.Args[0], "as-child"}, steps...), Timeout: 30 * time.Second}
}

var bowl = algorithms.Problem{
	Lower: []float64{0, 0}, Upper: []float64{1, 1}, Constraints: 1,
	BlackBox: algorithms.Func(func(x, c []float64) (float64, error) {
		c[0] = 1 - x[0] - x[1]
		return x[0]*x[0] + x[1]*x[1], nil
	}),
}

func optimise(ctx context.Context, t testing.TB, c Command, problem algorithms.Problem, budget int) algorithms.Result {
	t.Helper()
	result, err := algorithms.Minimize(ctx, problem, c.Optimiser("child"), algorithms.Run{Budget: budget})
	require.NoError(t, err)
	return result
}

const (
	queryTwo  = `{"type":"query","points":[[0.5,0],[1,1]]}`
	recommend = `{"type":"recommend","x":[0.5,1.0000000000000002],"y":[1]}`
)

func TestOptimiserIsCountedAndHeldToTheBudget(t *testing.T) {
	result := optimise(t.Context(), t, fake(queryTwo, "read", "", queryTwo, "read", recommend, `{"type":"done"}`), bowl, 3)
	require.NoError(t, result.Err)
	require.Equal(t, algorithms.StopBudget, result.Stop)
	require.Equal(t, 2, result.Queries)
	require.Equal(t, algorithms.Point{X: []float64{0.5, 1}, Y: []float64{1}}, result.Point)

	require.Equal(t, algorithms.StopFinished, optimise(t.Context(), t, fake(recommend), bowl, 3).Stop)
}

// The replies are a promise to programs in other languages, so they are checked to the letter.
func TestRepliesOnTheWire(t *testing.T) {
	err := optimise(t.Context(), t, fake(queryTwo, "read", queryTwo, "read", "crash"), bowl, 3).Err
	require.ErrorContains(t, err, `{"type":"values","objectives":[0.25,2],"constraints":[[0.5],[-1]],"remaining":1}`)
	require.ErrorContains(t, err, `{"type":"refused","remaining":1}`)
}

func TestFaultyOptimisers(t *testing.T) {
	for want, steps := range map[string][]string{
		"exit status 3\n  the end of its stderr:\n    boom": {"log boom", "crash"},
		"ended with exit status 3":                          {"spawn", recommend, "crash"},
		"without recommending":                              {queryTwo, "read"},
		"ended without recommending":                        append(slices.Repeat([]string{queryTwo, "read"}, 6), `{"type":"done"}`),
		"it ended with exit status":                         {recommend, `{"type":"done"}`, "crash"},
		`field "points" cannot take`:                        {`{"type":"query","points":[0,0]}`},
		"its line: Iteration 1":                             {"Iteration 1"},
		"NaN or infinity":                                   {`{"type":"query","points":[[NaN,0]]}`},
		"null stands where":                                 {`{"type":"query","points":[[null,0]]}`},
		"number 1e999":                                      {`{"type":"query","points":[[1e999,0]]}`},
		"x has 3 values":                                    {`{"type":"query","points":[[0,0,0]]}`},
		"x has 0 values":                                    {`{"type":"recommend"}`},
		"y has 2 values":                                    {`{"type":"recommend","x":[0,0],"y":[0,0]}`},
		"x[1] = 1.001 is outside":                           {`{"type":"query","points":[[0,1.001]]}`},
		"has no points":                                     {`{"type":"query","points":[]}`},
		`type "ask"`:                                        {`{"type":"ask"}`},
		"speaks protocol 2":                                 {`{"type":"done","protocol":2}`},
		"it reported: no licence":                           {`{"type":"error","message":"no licence"}`},
		"without spending a query":                          {"repeat " + recommend},
	} {
		t.Run(want, func(t *testing.T) {
			t.Parallel()
			result := optimise(t.Context(), t, fake(steps...), bowl, 10)
			require.Equal(t, algorithms.StopFailed, result.Stop)
			require.ErrorContains(t, result.Err, want)
		})
	}
}

func TestHangingOptimiser(t *testing.T) {
	c := fake("spawn", "hang")
	c.Timeout = 200 * time.Millisecond
	require.ErrorContains(t, optimise(t.Context(), t, c, bowl, 10).Err, "no answer within 200ms")

	// This one never reads, so it is the testbed's write that would block.
	c = fake("repeat "+queryTwo, "hang")
	c.Timeout = 200 * time.Millisecond
	require.ErrorContains(t, optimise(t.Context(), t, c, bowl, 1e6).Err, "no answer within 200ms")

	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	require.Equal(t, algorithms.StopInterrupted, optimise(ctx, t, fake("hang"), bowl, 10).Stop)
}

func TestSimulators(t *testing.T) {
	const problem = `{"type":"problem","lower":[0],"upper":[2],"constraint_count":1,"optimum":4}`
	evaluate := func(steps ...string) (algorithms.Values, error) {
		values := []algorithms.Values{{Constraints: make([]float64, 1)}}
		scenario, err := fake(steps...).Simulator(t.Context())
		if err != nil {
			return values[0], err
		}
		require.InDelta(t, 4, scenario.Reference.Objective, 0)
		box, release, err := scenario.NewBlackBox(t.Context())
		require.NoError(t, err)
		defer release()
		err = box.Evaluate([][]float64{{1}}, values)
		return values[0], err
	}
	values, err := evaluate(problem, "read", `{"type":"values","objectives":[7],"constraints":[[-2]]}`)
	require.NoError(t, err)
	require.Equal(t, algorithms.Values{Objective: 7, Constraints: []float64{-2}}, values)

	for want, steps := range map[string][]string{
		"needs a constraint_count":   {`{"type":"problem","lower":[0],"upper":[2]}`},
		"names must be one per":      {`{"type":"problem","lower":[0],"upper":[2],"constraint_count":0,"options":["names"],"names":{"variables":[]}}`},
		"finite and in order":        {`{"type":"problem","lower":[3],"upper":[2],"constraint_count":0}`},
		"2 objectives":               {problem, "read", `{"type":"values","objectives":[7,8],"constraints":[[0]]}`},
		"sent 0 constraint values":   {problem, "read", `{"type":"values","objectives":[7]}`},
		"NaN or infinity":            {problem, "read", `{"type":"values","objectives":[NaN],"constraints":[[0]]}`},
		"null stands where":          {`{"type":"problem","lower":[null],"upper":[2],"constraint_count":0}`},
		"failure at point 1 of 1":    {problem, "read", `{"type":"values","objectives":[7],"constraints":[[0]],"failures":[{"point":1}]}`},
		"the simulator failed: it e": {problem, "read"},
	} {
		_, err := evaluate(steps...)
		require.ErrorContains(t, err, want)
	}
}

// BenchmarkPythonQuery is one unbatched query at 168 dimensions, there and back.
func BenchmarkPythonQuery(b *testing.B) {
	const script = `
import zogrid
def optimise(testbed):
    while True:
        testbed.query(testbed.start)
zogrid.run_optimiser(optimise)`
	command := Command{Words: []string{testenv.Python(b), "-B", "-c", script}, Dir: testenv.Root() + "/examples/python", Timeout: time.Minute}
	problem := algorithms.Problem{Lower: make([]float64, 168), Constraints: 1}
	for range 168 {
		problem.Upper = append(problem.Upper, 0.01)
	}
	started := false
	problem.BlackBox = algorithms.Func(func(x, c []float64) (float64, error) {
		if !started {
			b.ResetTimer() // leaves out Python's own start
			started = true
		}
		c[0] = x[1]
		return x[0], nil
	})
	require.Equal(b, b.N, optimise(b.Context(), b, command, problem, b.N).Queries)
}

func TestAQuotedCommandIsSplitAgain(t *testing.T) {
	command, err := Parse(`"'`+os.Args[0]+`' as-child"`, "", time.Second)
	require.NoError(t, err)
	require.Equal(t, []string{os.Args[0], "as-child"}, command.Words)
}
