package algorithms

// zocgda is zoceg without the extra step: the control that shows what that step is for.
var zocgda = Method{
	Name:             "zocgda",
	Summary:          "plain descent-ascent with a difference on every coordinate",
	Reads:            primalDualFields,
	Defaults:         coordinateDefaults(plainStep),
	DefaultsRevision: 1,
	Run: func(o *Oracle, z Point, s Settings) error {
		p := newSaddle(o, s)
		differences, gradient := p.newBlockDifferences(len(z.X), len(z.Y)), p.newPoint()
		return p.iterate(z, len(z.X)+1, func() (Point, error) {
			if err := differences.estimate(gradient, z); err != nil {
				return Point{}, err
			}
			p.move(z, z, gradient)
			return z, nil
		})
	},
}
