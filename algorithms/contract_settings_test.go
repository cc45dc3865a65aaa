package algorithms_test

import (
	"encoding/json"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/algorithms"
)

func TestScheduleForms(t *testing.T) {
	for text, atThree := range map[string]float64{
		"0.25": 0.25, "0": 0, "3e-4": 3e-4, "6/sqrt(k+1)": 3, "50/(k+2)": 10, "8/(k+1)^1.5": 1,
		"min(50/(k+1), 0.1)": 0.1, " MIN( 8/(k+1)^2 , 1e+0 ) ": 0.5, "1e+06/sqrt(k+1e+06)": 1e6 / math.Sqrt(1e6+3),
	} {
		var schedule, again algorithms.Schedule
		require.NoError(t, schedule.UnmarshalText([]byte(text)))
		require.InDelta(t, atThree, schedule.At(3), 1e-12, text)
		require.False(t, schedule.IsZero())
		data, err := json.Marshal(schedule)
		require.NoError(t, err)
		require.NoError(t, json.Unmarshal(data, &again))
		require.Equal(t, schedule, again)
	}
	for _, text := range []string{"", "fast", "0,5", "1/k", "1/sqrt(k+1)^2", "min(1)", "1/(k+1)2"} {
		require.ErrorContains(t, new(algorithms.Schedule).UnmarshalText([]byte(text)), "neither a number nor a schedule", text)
	}
}

func TestBadSettingsAreRefusedByName(t *testing.T) {
	problem := newSpy(sixWidths, 2).Problem
	for want, settings := range map[string]algorithms.Settings{
		"step is -1":             {Step: algorithms.Constant(-1)},
		"step is 0":              {Step: algorithms.Constant(0)},
		"dual-step is NaN":       {DualStep: algorithms.Constant(math.NaN())},
		"radius is 1/(k+0)":      {Radius: algorithms.Decaying(1, 0, 1)},
		"radius is min(1,NaN)":   {Radius: algorithms.Constant(1).Capped(math.NaN())},
		"shrink is 1":            {Shrink: algorithms.Constant(1)},
		"block is 7":             {Block: 7},
		"dual-block is 3":        {DualBlock: 3},
		"dual-cap is +Inf":       {DualCap: math.Inf(1)},
		"prox is -2":             {Prox: -2},
		"but prox is not set":    {ProxQueries: 5},
		"param momentum is +Inf": {Params: map[string]float64{"momentum": math.Inf(1)}},
	} {
		require.ErrorContains(t, settings.Validate(problem), want)
	}
}

func TestRegistry(t *testing.T) {
	_, err := algorithms.Lookup("zoeeg")
	require.ErrorContains(t, err, "zoeg, zoceg, zobceg")
	known, err := algorithms.Lookup("ZOEG")
	require.NoError(t, err)
	require.ErrorContains(t, algorithms.Register(known), "already registered")
	known.Name = "a,b"
	require.ErrorContains(t, algorithms.Register(known), "must be made of")
	require.ErrorContains(t, algorithms.Register(algorithms.Method{Name: "empty"}), "no Run")
}
