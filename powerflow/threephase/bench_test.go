package threephase_test

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/grid/opendss"
)

var benchmarkFeeders = []struct{ name, path string }{
	{"ieee123", "ieee123/123Bus/IEEE123Master.dss"}, {"ieee8500", "ieee8500_bal/Master.dss"}, {"ckt5", "ckt5/Master_ckt5.dss"},
}

// BenchmarkQuery times a solve with its measurements, at 50 to 100% of each load.
func BenchmarkQuery(b *testing.B) {
	for _, feeder := range benchmarkFeeders {
		for _, change := range []string{"loads", "probe"} {
			b.Run(feeder.name+"/"+change, func(b *testing.B) {
				c := publicFeeder(b, feeder.path, opendss.Options{})
				solver, random := newSolver(b, c), rand.New(rand.NewPCG(1, 2))
				meters, probed := make([]float64, len(solver.Meters())), -1
				b.ReportAllocs()
				for b.Loop() {
					if change == "loads" || probed < 0 {
						for i := range c.Loads {
							share := 0.5 + random.Float64()/2
							solver.SetLoad(i, share*c.Loads[i].KW, share*c.Loads[i].KVAr)
						}
					}
					if change == "probe" {
						solver.SetInjection(max(probed, 0), 0, 0)
						probed = (probed + 1) % len(c.Loads)
						solver.SetInjection(probed, 1e-3, 0)
					}
					if err := solver.Solve(); err != nil {
						require.NoError(b, err)
					}
					solver.Magnitudes(meters)
				}
			})
		}
	}
}

// BenchmarkLoad times reading a feeder, solving it with its controls, and preparing a solver.
func BenchmarkLoad(b *testing.B) {
	for _, feeder := range benchmarkFeeders {
		b.Run(feeder.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				newSolver(b, publicFeeder(b, feeder.path, opendss.Options{}))
			}
		})
	}
}

// BenchmarkLiveStep times a second of the public swing: new loads, a step with the
// controls acting, and the measurements.
func BenchmarkLiveStep(b *testing.B) {
	for _, feeder := range benchmarkFeeders {
		b.Run(feeder.name, func(b *testing.B) {
			solver, shares := withControls(b, publicFeeder(b, feeder.path, opendss.Options{})), swing(b)
			startAt(b, solver, shares[0])
			meters, second := make([]float64, len(solver.Meters())), 0
			b.ReportAllocs()
			for b.Loop() {
				second = second%(len(shares)-1) + 1
				scaleLoads(solver, shares[second])
				if err := solver.Step(1); err != nil || solver.SuppliedKW() <= 0 {
					require.FailNow(b, "no solution", err)
				}
				solver.Magnitudes(meters)
			}
		})
	}
}

// BenchmarkGradient times the gradient of one meter's voltage, at a solution that is factorised already.
func BenchmarkGradient(b *testing.B) {
	for _, feeder := range benchmarkFeeders {
		b.Run(feeder.name, func(b *testing.B) {
			c := publicFeeder(b, feeder.path, opendss.Options{})
			solver, slopes := newSolver(b, c), make([]complex128, len(c.Loads))
			weights := make([]float64, len(solver.Meters()))
			weights[len(weights)/2] = 1
			require.NoError(b, solver.Solve())
			for b.Loop() {
				if err := solver.Sensitivities(0, weights, nil, slopes); err != nil {
					require.NoError(b, err)
				}
			}
		})
	}
}

// BenchmarkProbes times a batch in which each point adds 0.01 W at one load, and reports one point's share.
func BenchmarkProbes(b *testing.B) {
	for _, feeder := range benchmarkFeeders {
		b.Run(feeder.name, func(b *testing.B) {
			const points = 88
			solver := newSolver(b, publicFeeder(b, feeder.path, opendss.Options{}))
			batch, share := solver.NewBatch(1), 1.0
			width := batch.Lanes()
			for b.Loop() {
				share = 2.001 - share // a new centre, as after a method's step
				solver.SetLoad(0, share, 0)
				for lane := range width {
					batch.Powers()[lane], batch.Powers()[width+lane] = share, 0
				}
				require.NoError(b, errors.Join(solver.Solve(), batch.Start(points)))
				for first := 0; first < points; first += width {
					probe := func(kW float64) {
						for lane := range width {
							batch.Powers()[(4*(first+lane)+2)*width+lane] = kW
						}
					}
					if probe(1e-5); !batch.Solve(width)[0] {
						require.FailNow(b, "a lane is not solved")
					}
					probe(0)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*points), "ns/point")
		})
	}
}
