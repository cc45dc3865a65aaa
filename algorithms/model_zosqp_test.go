package algorithms

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// Problems, starts and optima are from Hock and Schittkowski, "Test Examples for
// Nonlinear Programming Codes" (1981). Free variables get a wide box, and an
// equality is two inequalities.
func TestZOSQPOnHockSchittkowski(t *testing.T) {
	sq := func(v float64) float64 { return v * v }
	all := func(n int, v float64) []float64 { return slices.Repeat([]float64{v}, n) }
	for _, c := range []struct {
		name                string
		lower, upper, start []float64
		optimum             float64
		f                   func(x []float64) []float64 // the objective, then the constraints
	}{
		{"1", []float64{-50, -1.5}, all(2, 50), []float64{-2, 1}, 0, func(x []float64) []float64 {
			return []float64{100*sq(x[1]-sq(x[0])) + sq(1-x[0])}
		}},
		{"10", all(2, -50), all(2, 50), []float64{-10, 10}, -1, func(x []float64) []float64 {
			return []float64{x[0] - x[1], 3*sq(x[0]) - 2*x[0]*x[1] + sq(x[1]) - 1}
		}},
		{"12", all(2, -50), all(2, 50), all(2, 0), -30, func(x []float64) []float64 {
			return []float64{sq(x[0])/2 + sq(x[1]) - x[0]*x[1] - 7*x[0] - 7*x[1], 4*sq(x[0]) + sq(x[1]) - 25}
		}},
		{"21", []float64{2, -50}, all(2, 50), []float64{2, -1}, -99.96, func(x []float64) []float64 {
			return []float64{0.01*sq(x[0]) + sq(x[1]) - 100, 10 - 10*x[0] + x[1]}
		}},
		{"29", all(3, -50), all(3, 50), all(3, 1), -16 * math.Sqrt2, func(x []float64) []float64 {
			return []float64{-x[0] * x[1] * x[2], sq(x[0]) + 2*sq(x[1]) + 4*sq(x[2]) - 48}
		}},
		{"35", all(3, 0), all(3, 50), all(3, 0.5), 1.0 / 9, func(x []float64) []float64 {
			return []float64{
				9 - 8*x[0] - 6*x[1] - 4*x[2] + 2*sq(x[0]) + 2*sq(x[1]) + sq(x[2]) + 2*x[0]*x[1] + 2*x[0]*x[2],
				x[0] + x[1] + 2*x[2] - 3,
			}
		}},
		{"38", all(4, -10), all(4, 10), []float64{-3, -1, -3, -1}, 0, func(x []float64) []float64 {
			return []float64{100*sq(x[1]-sq(x[0])) + sq(1-x[0]) + 90*sq(x[3]-sq(x[2])) + sq(1-x[2]) +
				10.1*(sq(x[1]-1)+sq(x[3]-1)) + 19.8*(x[1]-1)*(x[3]-1)}
		}},
		{"43", all(4, -50), all(4, 50), all(4, 0), -44, func(x []float64) []float64 {
			return []float64{
				sq(x[0]) + sq(x[1]) + 2*sq(x[2]) + sq(x[3]) - 5*x[0] - 5*x[1] - 21*x[2] + 7*x[3],
				sq(x[0]) + sq(x[1]) + sq(x[2]) + sq(x[3]) + x[0] - x[1] + x[2] - x[3] - 8,
				sq(x[0]) + 2*sq(x[1]) + sq(x[2]) + 2*sq(x[3]) - x[0] - x[3] - 10,
				2*sq(x[0]) + sq(x[1]) + sq(x[2]) + 2*x[0] - x[1] - x[3] - 5,
			}
		}},
		{"65", []float64{-4.5, -4.5, -5}, []float64{4.5, 4.5, 5}, []float64{-4.5, 4.5, 0}, 0.9535288567, func(x []float64) []float64 {
			return []float64{sq(x[0]-x[1]) + sq(x[0]+x[1]-10)/9 + sq(x[2]-5), sq(x[0]) + sq(x[1]) + sq(x[2]) - 48}
		}},
		{"71", all(4, 1), all(4, 5), []float64{1, 5, 5, 1}, 17.0140173, func(x []float64) []float64 {
			sphere := sq(x[0]) + sq(x[1]) + sq(x[2]) + sq(x[3]) - 40
			return []float64{x[0]*x[3]*(x[0]+x[1]+x[2]) + x[2], 25 - x[0]*x[1]*x[2]*x[3], sphere, -sphere}
		}},
		{"76", all(4, 0), all(4, 50), all(4, 0.5), -4.681818181, func(x []float64) []float64 {
			return []float64{
				sq(x[0]) + sq(x[1])/2 + sq(x[2]) + sq(x[3])/2 - x[0]*x[2] + x[2]*x[3] - x[0] - 3*x[1] + x[2] - x[3],
				x[0] + 2*x[1] + x[2] + x[3] - 5, 3*x[0] + x[1] + 2*x[2] - x[3] - 4, 1.5 - x[1] - 4*x[2],
			}
		}},
		{"100", all(7, -10), all(7, 10), []float64{1, 2, 0, 4, 0, 1, 1}, 680.6300573, func(x []float64) []float64 {
			return []float64{
				sq(x[0]-10) + 5*sq(x[1]-12) + sq(sq(x[2])) + 3*sq(x[3]-11) + 10*math.Pow(x[4], 6) + 7*sq(x[5]) + sq(sq(x[6])) -
					4*x[5]*x[6] - 10*x[5] - 8*x[6],
				2*sq(x[0]) + 3*sq(sq(x[1])) + x[2] + 4*sq(x[3]) + 5*x[4] - 127,
				7*x[0] + 3*x[1] + 10*sq(x[2]) + x[3] - x[4] - 282,
				23*x[0] + sq(x[1]) + 6*sq(x[5]) - 8*x[6] - 196,
				4*sq(x[0]) + sq(x[1]) - 3*x[0]*x[1] + 2*sq(x[2]) + 5*x[5] - 11*x[6],
			}
		}},
	} {
		t.Run("HS"+c.name, func(t *testing.T) {
			problem := Problem{Lower: c.lower, Upper: c.upper, Constraints: len(c.f(c.start)) - 1}
			problem.BlackBox = Func(func(x, constraints []float64) (float64, error) {
				values := c.f(x)
				copy(constraints, values[1:])
				return values[0], nil
			})
			for seed := range uint64(11) {
				run := Run{Budget: 5000, Seed: seed}
				if seed == 0 {
					run.Start = c.start
				} else if c.name == "71" {
					break // it has other local optima
				}
				result := mustMinimize(t, problem, zosqp, run)
				values := c.f(result.X)
				require.InDelta(t, c.optimum, values[0], 1e-6*max(1, math.Abs(c.optimum)), "seed %d", seed)
				require.Less(t, Values{Constraints: values[1:]}.Violation(), 1e-5)
				require.NotEqual(t, StopBudget, result.Stop)
			}
		})
	}
}
