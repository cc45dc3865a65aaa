package algorithms

import "cmp"

// zobGDA is the block descent-ascent of Jin, Zhou, Tang et al. (2025): zobceg
// without the extra step. Both x and y move by what was measured at the old x.
var zobGDA = Method{
	Name:     "zob-gda",
	Summary:  "descent-ascent on random blocks of coordinates",
	Reads:    primalDualFields | FieldBlocks,
	Defaults: blockDefaults(plainStep),
	Run: func(o *Oracle, z Point, s Settings) error {
		p := newSaddle(o, s)
		differences, gradient := p.newBlockDifferences(s.Block, cmp.Or(s.DualBlock, len(z.Y))), p.newPoint()
		return p.iterate(z, s.Block+1, func() (Point, error) {
			if err := differences.estimate(gradient, z); err != nil {
				return Point{}, err
			}
			p.move(z, z, gradient)
			return z, nil
		})
	},
}
