package algorithms

import (
	"testing"

	"github.com/stretchr/testify/require"
)

// On ‖x‖²/2 the gradient is x, so each method's mean contraction has a closed form.
func init() {
	const n = rateVariables
	const plain, extra = 0.25, 0.5625 // (1 - η)² and (1 - η + η²)², for η = 1/2
	strength["zocgda"] = func(t *testing.T) { requireRate(t, zocgda, Settings{}, 0.5, plain, n+1) }
	strength["zoceg"] = func(t *testing.T) { requireRate(t, zoceg, Settings{}, 0.5, extra, 2*(n+1)) }
	strength["zobceg"] = func(t *testing.T) {
		// A coordinate of the second block takes the extra step only if it was in the first.
		const share = 5.0 / n
		requireRate(t, zobceg, Settings{Block: 5}, 0.5, 1-share+share*((1-share)*plain+share*extra), 2*(5+1))
	}
	strength["zob-gda"] = func(t *testing.T) { requireRate(t, zobGDA, Settings{Block: 5}, 0.1, 1-(1-0.9*0.9)*5/n, 5+1) }
	strength["zob-sgda"] = func(t *testing.T) {
		// The pull is there for a bilinear saddle, which plain descent-ascent circles for ever.
		settings := Settings{Step: Constant(0.2), DualStep: Constant(0.005), Radius: Constant(1e-6)}
		require.Less(t, distanceFromBilinearSaddle(t, zobSGDA, settings), 1e-3)
		require.Greater(t, distanceFromBilinearSaddle(t, zobGDA, settings), 1.0)
		// With no pull it is zob-gda.
		requireRate(t, zobSGDA, Settings{Block: 5, Params: map[string]float64{"p": 0}}, 0.1, 1-(1-0.9*0.9)*5/n, 5+1)
	}
	strength["residual"] = func(t *testing.T) {
		// With a long radius, one query does the work of a two-point estimate with twice the variance.
		const step = 0.1 / n
		requireRate(t, residual, Settings{Radius: Constant(3), Shrink: Constant(0)}, step, 1-2*step+2*step*step*n, 1)
	}
	// A random direction removes one part in n, or in n + 2 if it is Gaussian.
	strength["zogda"] = func(t *testing.T) { requireRate(t, zogda, Settings{}, 1.0/n, 1-1.0/n, 2) }
	strength["spsa"] = func(t *testing.T) { requireRate(t, spsa, Settings{}, 1.0/n, 1-1.0/n, 2) }
	strength["szo-conex"] = func(t *testing.T) { requireRate(t, szoConex, Settings{}, 1.0/(n+2), 1-1.0/(n+2), 2) }
	strength["zoeg"] = func(t *testing.T) {
		const step = 0.5 / n
		requireRate(t, zoeg, Settings{}, step, 1-2*step*(1-step)+step*step*n*(1-2*step+step*step*n), 4)
	}
	strength["zoogda"] = func(t *testing.T) {
		// Each estimate counts twice and then minus once, so to first order this is plain descent.
		const step = 0.1 / n
		requireRate(t, zoogda, Settings{}, step, 1-2*step+step*step*(n+2), 2)
	}
}
