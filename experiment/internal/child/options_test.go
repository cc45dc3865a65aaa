package child

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/algorithms"
)

// converse gives a script to the testbed as its caller, and returns all that it said after the problem.
func converse(t *testing.T, problem algorithms.Problem, budget int, script ...string) (algorithms.Result, string) {
	t.Helper()
	var said bytes.Buffer
	caller := NewCaller(strings.NewReader(strings.Join(script, "")+`{"type":"done"}`), &said)
	result, err := algorithms.Minimize(t.Context(), problem, caller.Optimiser("caller"), algorithms.Run{Budget: budget})
	require.NoError(t, err)
	_, rest, _ := strings.Cut(said.String(), "\n")
	return result, rest
}

func choose(options string) string { return `{"type":"options","options":[` + options + "]}\n" }

func frame(kind, first, second uint32, numbers ...float64) string {
	data, _ := binary.Append(nil, binary.LittleEndian, []uint32{kind, first, second})
	data, _ = binary.Append(data, binary.LittleEndian, numbers)
	return string(data)
}

func TestFramesOnTheWire(t *testing.T) {
	result, said := converse(t, bowl, 4, choose(`"binary","later"`),
		frame(1, 2, 2, 0.5, 0, 1, 1), `{"type":"query","points":[[0,0]]}`+"\n", frame(1, 2, 2, 0, 0, 0, 0), frame(3, 2, 1, 0.5, 0.25, 7))
	require.NoError(t, result.Err)
	require.Equal(t, choose(`"binary"`)+frame(2, 2, 2, 0.25, 0.5, 2, -1)+frame(2, 1, 2, 0, 1)+`{"type":"refused","remaining":1}`+"\n", said)
	require.Equal(t, algorithms.Point{X: []float64{0.5, 0.25}, Y: []float64{7}}, result.Point)
	require.Equal(t, "\x01\x00\x00\x00\x01\x00\x00\x00\x01\x00\x00\x00\x00\x00\x00\x00\x00\x00\xe0\x3f", frame(1, 1, 1, 0.5), "the example of the docs")
}

func TestFaultyFrames(t *testing.T) {
	for want, sent := range map[string]string{
		"too large":        frame(1, math.MaxUint32, math.MaxUint32),
		"is too large":     frame(1, math.MaxUint32, 0),
		"unknown kind 257": frame(257, 1, 2, 0, 0),
		"NaN or infinity":  frame(1, 1, 2, math.Inf(1), 0),
		"x has 3 values":   frame(1, 1, 3, 0, 0, 0),
		"has no points":    frame(1, 0, 2),
		`type "values"`:    frame(2, 1, 2, 0, 0),
		"unexpected EOF":   frame(1, 9, 2, 0),
	} {
		result, _ := converse(t, bowl, 9, choose(`"binary"`), sent)
		require.Equal(t, algorithms.StopFailed, result.Stop)
		require.ErrorContains(t, result.Err, want)
	}
	result, _ := converse(t, bowl, 9, frame(1, 1, 2, 0, 0))
	require.ErrorContains(t, result.Err, "not a message", "frames must be agreed first")
}

func TestFailedPointsAreHeardOnlyOnRequest(t *testing.T) {
	cliff := bowl
	cliff.BlackBox = algorithms.Func(func(x, c []float64) (float64, error) {
		if c[0] = 3; x[0] == 1 {
			return 0, fmt.Errorf("over the edge: %w", algorithms.ErrPointFailed)
		}
		return x[0], nil
	})
	result, said := converse(t, cliff, 9, queryTwo+"\n")
	require.ErrorContains(t, result.Err, "over the edge")
	require.Empty(t, said)

	const heard = `{"type":"values","objectives":[0.5,null],"constraints":[[3],[null]],` +
		`"failures":[{"point":1,"message":"over the edge: the point cannot be evaluated"}],"remaining":7}` + "\n"
	for _, options := range []string{`"failures"`, `"binary","failures"`} {
		result, said = converse(t, cliff, 9, choose(options), queryTwo+"\n")
		require.NoError(t, result.Err)
		require.Equal(t, choose(options)+heard, said)
		require.Equal(t, [2]int{2, 1}, [2]int{result.Queries, result.FailedQueries})
	}
}

func TestCorrections(t *testing.T) {
	result, said := converse(t, bowl, 9, choose(`"corrections"`),
		`{"type":"query","points":[[0,0],[0,2]]}`+"\n", `{"type":"recommend","x":[0]}`+"\n", recommend+"\n")
	require.NoError(t, result.Err)
	require.Zero(t, result.Queries)
	require.Equal(t, choose(`"corrections"`)+
		`{"type":"rejected","message":"point 1 of the batch, counted from 0: x[1] = 2 is outside its bounds [0, 1]"}`+"\n"+
		`{"type":"rejected","message":"x has 1 values, and the problem has 2 variables"}`+"\n"+
		`{"type":"accepted"}`+"\n", said)
}

// summer measures x[0] + x[1].
type summer struct{ *algorithms.Structure }

func (s summer) Evaluate(points [][]float64, values []algorithms.Values) error {
	for i, x := range points {
		measured := []float64{x[0] + x[1]}
		copy(values[i].Measurements, measured)
		values[i].Objective = s.Structure.Evaluate(x, measured, values[i].Constraints)
	}
	return nil
}

func TestAskingForTheStructureMakesAGreyBox(t *testing.T) {
	known := bowl
	known.Structure = &algorithms.Structure{
		Quadratic: []float64{1, 1}, Linear: []float64{0, 0}, Measurements: 1,
		Penalties: []algorithms.Penalty{{Low: math.Inf(-1), High: 1, Weight: 5}}, Limits: []algorithms.Limit{{Bound: 1, AtLeast: true}},
	}
	known.BlackBox = summer{known.Structure}
	result, said := converse(t, known, 9, queryTwo+"\n")
	require.Equal(t, algorithms.ToldBlackBox, result.Told)
	require.NotContains(t, said, "measurements")

	result, said = converse(t, known, 9, choose(`"structure"`), queryTwo+"\n", choose(`"binary"`), queryTwo+"\n")
	require.Equal(t, algorithms.ToldGreyBox, result.Told)
	require.Equal(t, `{"type":"options","options":["structure"],"structure":{"quadratic":[1,1],"linear":[0,0],"measurement_count":1,`+
		`"penalties":[{"measurement":0,"low":-1.7976931348623157e+308,"high":1,"weight":5}],"limits":[{"measurement":0,"bound":1,"at_least":true}]}}`+"\n"+
		`{"type":"values","objectives":[0.25,7],"constraints":[[0.5],[-1]],"measurements":[[0.5],[2]],"remaining":7}`+"\n"+
		choose(`"structure","binary"`)+frame(2, 2, 3, 0.25, 0.5, 0.5, 7, -1, 2), said)

	result, said = converse(t, bowl, 9, choose(`"structure"`))
	require.Equal(t, algorithms.ToldBlackBox, result.Told, "there was nothing to tell")
	require.Equal(t, choose(""), said)
}

func TestLiveOptimiserNeedNotRecommend(t *testing.T) {
	live := bowl
	live.IntervalSeconds = 2
	require.NoError(t, optimise(t.Context(), t, fake(queryTwo, "read"), live, 9).Err)
}

func TestAnAnswerTooLargeToHoldIsNotComputed(t *testing.T) {
	wide := algorithms.Problem{Lower: []float64{0}, Upper: []float64{1}, Constraints: 100_000,
		BlackBox: algorithms.Func(func(_, _ []float64) (float64, error) { return 0, errors.New("it was computed") })}
	result, _ := converse(t, wide, 9999, choose(`"binary"`), frame(1, 9999, 1, make([]float64, 9999)...))
	require.ErrorContains(t, result.Err, "batch is too large")
}

func TestNumbersSurviveBothEncodings(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	x := vector{0, 1e21, 1e-6, 1e-7, -math.MaxFloat64, math.SmallestNonzeroFloat64}
	for range 20_000 { // longer than the buffers
		x = append(x, math.Ldexp(rng.NormFloat64(), rng.IntN(200)-100))
	}
	for _, frames := range []bool{false, true} {
		var wire bytes.Buffer
		l := newLink(&wire, &wire, nil)
		l.binary = frames
		require.NoError(t, l.send(message{Type: "query", Points: []vector{x, x}}))
		if !frames {
			var plain struct{ Points [][]float64 }
			require.NoError(t, json.Unmarshal(wire.Bytes(), &plain))
			require.True(t, slices.Equal(x, plain.Points[1]))
		}
		m, err := l.receive("query")
		require.NoError(t, err)
		require.True(t, slices.Equal(x, m.Points[0]) && slices.Equal(x, m.Points[1]))
	}
}

func FuzzCaller(f *testing.F) {
	f.Add(choose(`"binary","corrections","failures"`) + frame(1, 1, 2, 0, 0) + frame(3, 2, 1, 0, 0, 1) + queryTwo + "\n" + recommend)
	f.Add(`{"type":"query","points":[[NaN,"a,b"],[[1,2]],null,[ ]]}`)
	f.Fuzz(func(t *testing.T, script string) {
		caller := NewCaller(strings.NewReader(script), io.Discard)
		result, err := algorithms.Minimize(t.Context(), bowl, caller.Optimiser("caller"), algorithms.Run{Budget: 9})
		require.NoError(t, err)
		require.NotContains(t, fmt.Sprint(result.Err), "panic: runtime")
	})
}

func TestAnOldClientsOwnFieldsAreStillIgnored(t *testing.T) {
	var m message
	require.NoError(t, decode([]byte(`{"type":"values","options":{"solver":"nr"},"Failures":0,"structure":1,"objectives":[2]}`), &m))
	require.Equal(t, message{Type: "values", Objectives: vector{2}}, m)
	require.ErrorContains(t, decode([]byte(`{"type":"values","failures":0,"objectives":2}`), &message{}), "cannot take a JSON number")
	require.ErrorContains(t, decode([]byte(`{"type":"options","options":"binary"}`), &message{}), `"options" cannot take`)
}

func TestASinglePrecisionCopyOfABoundIsThatBound(t *testing.T) {
	narrow := bowl
	narrow.Lower, narrow.Upper = []float64{-0.1, 0.7}, []float64{0, 1}
	result, _ := converse(t, narrow, 9, choose(`"binary"`), frame(3, 2, 0, float64(float32(-0.1)), float64(float32(0.7))))
	require.NoError(t, result.Err)
	require.Equal(t, narrow.Lower, result.X)

	result, _ = converse(t, narrow, 9, choose(`"binary"`), frame(3, 2, 0, -0.1000002, 0.7))
	require.ErrorContains(t, result.Err, "outside its bounds")
}

func TestNamesAreCompleteAndTellNoMoreThanIsKnown(t *testing.T) {
	named := bowl
	named.Names = algorithms.Names{Variables: []string{"p", "q"}, Measurements: []string{"sum"}}
	named.Structure = &algorithms.Structure{Quadratic: []float64{1, 1}, Linear: []float64{0, 0}, Measurements: 1, Limits: []algorithms.Limit{{}}}
	result, said := converse(t, named, 9, choose(`"names"`))
	require.JSONEq(t, `{"type":"options","options":["names"],"names":{"variables":["p","q"],"constraints":["constraint[0]"]}}`, said)
	require.Equal(t, algorithms.ToldBlackBox, result.Told)

	_, said = converse(t, named, 9, choose(`"names","structure"`))
	require.Contains(t, said, `"measurements":["sum"]`)
}

func TestAStreamSpendsNoStepsOnWaiting(t *testing.T) {
	late, streams := bowl, false
	late.IntervalSeconds, late.DelaySteps, late.StartStream = 1, 2, func() { streams = true }
	_, said := converse(t, late, 20, queryTwo+"\n", choose(`"stream"`), queryTwo+"\n")
	require.True(t, streams)
	require.Regexp(t, `^.*"remaining":14}\n{"type":"options","options":\["stream"\],"remaining":16}\n.*"remaining":14}\n$`, said)
}
