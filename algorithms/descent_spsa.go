package algorithms

// spsa is Spall's simultaneous perturbation: a central difference of f along a
// vector of random signs. The multipliers ascend on the mean of its two ends.
var spsa = Method{
	Name:     "spsa",
	Summary:  "simultaneous perturbation: a central difference along random signs",
	Reads:    primalDualFields,
	Defaults: spsaDefaults,
	Run:      runSPSA,
}

func runSPSA(o *Oracle, z Point, s Settings) error {
	p := newSaddle(o, s)
	pair, gradient := o.newBatch(2), p.newPoint()
	ahead, behind, atAhead, atBehind := pair.points[0], pair.points[1], &pair.values[0], &pair.values[1]
	return p.iterate(z, 2, func() (Point, error) {
		for i, x := range z.X {
			offset := p.radius * float64(2*o.rng.IntN(2)-1)
			ahead[i], behind[i] = x+offset, x-offset
		}
		o.Project(ahead)
		o.Project(behind)
		if err := pair.query(0, 2); err != nil {
			return Point{}, err
		}
		// Dividing by the distance as clipped keeps the estimate unbiased on a bound.
		change := lagrangianChange(atAhead, atBehind, z.Y)
		for i := range gradient.X {
			if gradient.X[i] = 0; ahead[i] != behind[i] {
				gradient.X[i] = change / (ahead[i] - behind[i])
			}
		}
		for j := range gradient.Y {
			gradient.Y[j] = (atAhead.Constraints[j] + atBehind.Constraints[j]) / 2
		}
		p.move(z, z, gradient)
		return z, nil
	})
}
