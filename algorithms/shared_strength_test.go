package algorithms

import "testing"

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
	// A random direction removes one part in n, or in n + 2 if it is Gaussian.
	strength["zogda"] = func(t *testing.T) { requireRate(t, zogda, Settings{}, 1.0/n, 1-1.0/n, 2) }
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
