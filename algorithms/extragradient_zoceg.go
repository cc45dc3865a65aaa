package algorithms

// zoceg is Algorithm 2 of Zhou, Jin, Gao, Wang and Song.
var zoceg = Method{
	Name:             "zoceg",
	Summary:          "extra-gradient with a difference on every coordinate",
	Reads:            primalDualFields,
	Defaults:         coordinateDefaults(extraStep),
	DefaultsRevision: 1,
	Run: func(o *Oracle, z Point, s Settings) error {
		p := newSaddle(o, s)
		return p.extraGradient(z, len(z.X)+1, p.newBlockDifferences(len(z.X), len(z.Y)).estimate)
	},
}
