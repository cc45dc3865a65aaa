package cases_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/powerflow"
	"github.com/zogrid/zogrid/powerflow/threephase"
)

func TestAnInjectionCancelsALoadOfItsSize(t *testing.T) {
	opened, _, err := cases.Open("33", cases.Options{})
	require.NoError(t, err)
	var injections []cases.Injection
	for _, bus := range opened.Network.Buses {
		injections = append(injections, cases.Injection{Bus: bus.Label(), KW: 2000 * bus.LoadMW, KVAr: 2000 * bus.LoadMVAr})
	}
	changed, err := opened.Changed(2, injections)
	require.NoError(t, err)
	solver, err := powerflow.New(changed.Network, powerflow.Options{})
	require.NoError(t, err)
	require.NoError(t, solver.Solve())
	require.InDelta(t, 0, solver.LossesMW(), 1e-12)
	require.Len(t, opened.Network.Generators, 1)

	_, err = opened.Changed(1, []cases.Injection{{Bus: "34"}})
	require.ErrorContains(t, err, `case33 has no bus "34"`)
}

func TestACircuitGetsTheInjectedPower(t *testing.T) {
	opened, _, err := cases.Open("ieee123", cases.Options{})
	require.NoError(t, err)
	changed, err := opened.Changed(0.5, []cases.Injection{{Bus: "76", KW: 300}, {Bus: "114", KW: 50, KVAr: -20}})
	require.NoError(t, err)
	solution, err := threephase.Solve(changed.Circuit)
	require.NoError(t, err)
	require.InDelta(t, 0.35, solution.GenerationMW, 1e-9)
	require.Empty(t, opened.Circuit.Generators)
}

func FuzzParseInjection(f *testing.F) {
	for _, text := range []string{"18=500", "a=b=-5+2i", "=1", "18", "1=NaN", "1=1e999", "1=Infi"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if injection, err := cases.ParseInjection(text); err == nil {
			again, err := cases.ParseInjection(injection.String())
			require.NoError(t, err)
			require.Equal(t, injection, again)
			require.NotEmpty(t, injection.Bus)
		}
	})
}
