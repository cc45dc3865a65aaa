package algorithms

// zoogda is the optimistic descent-ascent of Maheshwari et al. (2022), for a sum
// of one term: z ← P(z - η·(2g_k - g_{k-1})), with g_{-1} = g_0.
var zoogda = Method{
	Name:             "zoogda",
	Summary:          "optimistic descent-ascent with a Gaussian direction",
	Reads:            randomDirectionFields,
	Defaults:         randomDirectionDefaults(gaussian, jointly),
	DefaultsRevision: 1,
	Run:              runZOOGDA,
}

func runZOOGDA(o *Oracle, z Point, s Settings) error {
	p := newSaddle(o, s)
	estimator, gradient, optimistic := p.newTwoPoint(gaussian, jointly), p.newPoint(), p.newPoint()
	var previous Point
	return p.iterate(z, 2, func() (Point, error) {
		if err := estimator.estimateJointly(gradient, z); err != nil {
			return Point{}, err
		}
		if previous.X == nil {
			previous = gradient.clone()
		}
		extrapolate(optimistic.X, gradient.X, previous.X)
		extrapolate(optimistic.Y, gradient.Y, previous.Y)
		p.move(z, z, optimistic)
		gradient, previous = previous, gradient
		return z, nil
	})
}

// extrapolate sets next = 2·present - previous.
func extrapolate(next, present, previous []float64) {
	for i := range next {
		next[i] = 2*present[i] - previous[i]
	}
}
