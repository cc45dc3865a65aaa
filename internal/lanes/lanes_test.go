package lanes

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func requireAgreement(t *testing.T, k *Kernel) {
	t.Helper()
	for seed, nodes := range []int{0, 1, 2, 3, 7, 20} {
		require.True(t, k.agrees(nodes, uint64(seed)), "%s on %d nodes", k.Name, nodes)
	}
}

func TestEveryKernelOfThisProcessorAgreesWithPlainGo(t *testing.T) {
	for _, k := range Supported() {
		t.Log(k.Name)
		requireAgreement(t, k)
	}
	require.Same(t, Supported()[0], Chosen())
}

func TestAKernelThatIsOneBitOffIsNotChosen(t *testing.T) {
	faulty := *Supported()[0]
	faulty.all.measure = func(sections []Section, state, loads, results []float64) {
		Supported()[0].all.measure(sections, state, loads, results)
		results[len(results)-1] = math.Nextafter(results[len(results)-1], 2)
	}
	require.Same(t, Supported()[0], firstSound(append([]*Kernel{&faulty}, Supported()...)))
}

func TestDescendKeepsToTheBoxAndPassesNaNOn(t *testing.T) {
	const repeats = 5 // so that each case meets the vectors and their remainder
	many := func(values ...float64) []float64 { return slices.Repeat(values, repeats) }
	for _, k := range Supported() {
		x := many(1, 1, 1, 1, 1)
		k.descendAll(x, x, many(1, 9, -9, math.Inf(1), math.NaN()), many(0, 0, 0, 0, 0), many(2, 2, 2, 2, 2), 0.5)
		require.Equal(t, fmt.Sprint(many(0.5, 0, 2, 0, math.NaN())), fmt.Sprint(x))
	}
}

func TestNothingOutOfBoundsReachesAKernel(t *testing.T) {
	k := Chosen()
	rows := k.Rows(2)
	require.Panics(t, func() { k.NewTree([]Link{{Parent: 2}}, 1, rows, rows) })
	require.Panics(t, func() { k.NewTree([]Link{{Parent: 1, LoadRow: 1}}, 1, rows, rows) })
	require.Panics(t, func() { k.NewTree([]Link{{Parent: 1}}, 1, rows, rows).Start([]complex128{1}, 1) })
	require.Panics(t, func() { k.NewProducts([]Pair{{From: 1}}, make([]complex128, 1)) })
	require.Panics(t, func() { k.NewLaneProducts([]Pair{{To: 1}}, k.Rows(3)) })
	require.Panics(t, func() { k.NewShunts([]Tie{{}}, rows, k.Rows(3), rows) })
	require.Panics(t, func() { k.NewShunts([]Tie{{}}, rows, k.Rows(4), rows).Start(make([]complex128, 0, 1)) })
	require.Panics(t, func() { Descend(make([]float64, 64), rows, rows, rows, rows, 1) })
	require.Panics(t, func() { k.NewPenalties([]Penalty{{Row: 2}}, rows) })
	require.Panics(t, func() { k.NewInputs(make([]Input, 2), rows).Gather([][]float64{make([]float64, 1, 2)}, new(Floats)) })
	require.Panics(t, func() { k.NewOutputs(make([]Output, 2), rows).Scatter([][]float64{{1}}) })
}
