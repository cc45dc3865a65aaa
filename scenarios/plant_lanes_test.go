package scenarios

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/cases/case141"
	"github.com/zogrid/zogrid/cases/case33"
	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/internal/lanes"
)

func openPlant(tb testing.TB, s *Scenario) *plant {
	tb.Helper()
	box, err := s.Open(tb.Context())
	require.NoError(tb, err)
	return box.(*plant)
}

func openLanes(tb testing.TB, s *Scenario, kernel *lanes.Kernel) *lanePlant {
	tb.Helper()
	defer func(chosen func() *lanes.Kernel) { lanes.Chosen = chosen }(lanes.Chosen)
	lanes.Chosen = func() *lanes.Kernel { return kernel }
	l := inLanes(openPlant(tb, s))
	require.NotNil(tb, l)
	return l
}

func blankValues(s *Scenario, count, measurements int) []algorithms.Values {
	values := make([]algorithms.Values, count)
	for i := range values {
		values[i] = algorithms.Values{Constraints: make([]float64, s.Problem.Constraints), Measurements: make([]float64, measurements)}
	}
	return values
}

func TestLanesAnswerAsTheScalarPlantDoesAndAllKernelsAlike(t *testing.T) {
	for _, name := range []string{"penalized", "voltage", "solar"} {
		for _, day := range []string{"", "cloudy"} {
			s := build(t, name, Options{Network: case33.Network(), Profile: demand.ProfileSource{Name: day}, SkipReference: true})
			scalar, rng, measurements := openPlant(t, s), rand.New(rand.NewPCG(1, 1)), s.Problem.Structure.Measurements
			var plants []*lanePlant
			for _, kernel := range lanes.Supported() {
				plants = append(plants, openLanes(t, s, kernel))
			}
			for _, count := range []int{1, 2, 3, 4, 0, 6, 1, 8, 9, 2, 17} {
				points, first := make([][]float64, count), blankValues(s, count, measurements)
				for i := range points {
					points[i] = s.Problem.RandomPoint(rng)
					points[i][0] = 2 * s.Problem.Upper[0] // more than there is to curtail
				}
				require.NoError(t, plants[0].evaluate(points, first))
				for i, x := range points {
					scalar.advance()
					require.NoError(t, scalar.measure(x))
					constraints := make([]float64, s.Problem.Constraints)
					require.InEpsilon(t, scalar.structure.Evaluate(x, scalar.measured, constraints), first[i].Objective, 1e-12)
					require.InDeltaSlice(t, constraints, first[i].Constraints, 1e-13)
					require.InDeltaSlice(t, scalar.measured, first[i].Measurements, 1e-13)
				}
				for _, other := range plants[1:] {
					values := blankValues(s, count, measurements)
					require.NoError(t, other.evaluate(points, values))
					require.Equal(t, first, values, "%s %s", name, day)
				}
			}
		}
	}
}

func TestAPointWithoutAPowerFlowLeavesItsBatchAsItWas(t *testing.T) {
	s := build(t, "voltage", Options{Network: case141.Network(), SkipReference: true})
	rng := rand.New(rand.NewPCG(2, 2))
	var points [][]float64
	for range 10 {
		points = append(points, s.Problem.RandomPoint(rng))
	}
	impossible := slices.Repeat([]float64{-1}, len(points[0])) // adds 10 MW to every load
	for _, kernel := range lanes.Supported() {
		want := blankValues(s, len(points), 0)
		require.NoError(t, openLanes(t, s, kernel).evaluate(points, want))
		for _, at := range []int{0, 3, len(points)} {
			l, got := openLanes(t, s, kernel), blankValues(s, len(points)+1, 0)
			require.ErrorIs(t, l.evaluate(slices.Insert(slices.Clone(points), at, impossible), got), algorithms.ErrPointFailed)
			require.ErrorContains(t, got[at].Failure, "did not converge")
			require.Equal(t, want, slices.Delete(slices.Clone(got), at, at+1))
			require.NoError(t, l.evaluate(append(points[:len(points):len(points)], points[0]), got))
		}
	}
}

// BenchmarkSweep asks for 168 probes of 1e-4 p.u. at once: whole queries, from x to the constraints.
func BenchmarkSweep(b *testing.B) {
	s := build(b, "penalized", Options{Network: case141.Network(), SkipReference: true})
	points := make([][]float64, len(s.Problem.Lower))
	for i := range points {
		points[i] = halfway(s)
		points[i][i] += 1e-4
	}
	values := blankValues(s, len(points), 0)
	for _, kernel := range lanes.Supported() {
		b.Run(kernel.Name, func(b *testing.B) {
			l := openLanes(b, s, kernel)
			b.ReportAllocs()
			for b.Loop() {
				if err := l.evaluate(points, values); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(points)), "ns/probe")
		})
	}
}
