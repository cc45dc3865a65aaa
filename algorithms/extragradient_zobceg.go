package algorithms

import "cmp"

// DefaultBlock is the block size of zobceg, where the problem has that many variables.
const DefaultBlock = 5

// zobceg is Algorithm 3 of Zhou, Jin, Gao, Wang and Song. Each of an iteration's
// two steps draws its own blocks, and the estimate is not scaled up by d/τ.
var zobceg = Method{
	Name:             "zobceg",
	Summary:          "extra-gradient on random blocks of coordinates",
	Reads:            primalDualFields | FieldBlocks,
	Defaults:         blockDefaults(extraStep),
	DefaultsRevision: 1,
	Run: func(o *Oracle, z Point, s Settings) error {
		p := newSaddle(o, s)
		return p.extraGradient(z, s.Block+1, p.newBlockDifferences(s.Block, cmp.Or(s.DualBlock, len(z.Y))).estimate)
	},
}
