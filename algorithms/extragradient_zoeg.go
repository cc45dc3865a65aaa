package algorithms

// zoeg is Algorithm 1 of Zhou, Jin, Gao, Wang and Song.
var zoeg = Method{
	Name:             "zoeg",
	Summary:          "extra-gradient with a random direction on the sphere",
	Reads:            randomDirectionFields,
	Defaults:         randomDirectionDefaults(sphere, jointly),
	DefaultsRevision: 1,
	Run: func(o *Oracle, z Point, s Settings) error {
		p := newSaddle(o, s)
		return p.extraGradient(z, 2, p.newTwoPoint(sphere, jointly).estimateJointly)
	},
}
