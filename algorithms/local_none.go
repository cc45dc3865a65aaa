package algorithms

// none is the control that every method on a live feeder should beat.
var none = Method{
	Name:    "none",
	Summary: "do nothing: hold the point of the box nearest to 0",
	Reads:   fieldNone,
	Run: func(o *Oracle, start Point, _ Settings) error {
		clear(start.X)
		o.Project(start.X)
		return o.Recommend(start.X, nil)
	},
}
