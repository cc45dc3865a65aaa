package algorithms

import (
	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms/internal/regress"
)

// robustOFO is the whole [controller], starting from the told sensitivities.
var robustOFO = Method{
	Name:          "robust-ofo",
	Summary:       "ofo that looks ahead, and corrects its told model where the grid disagrees",
	Reads:         fieldNone,
	Told:          ToldModel,
	HearsFailures: true,
	Run:           func(o *Oracle, start Point, _ Settings) error { return control(o, start.X, true) },
}

// adaptiveOFO is the whole [controller], learning the sensitivities from nothing.
var adaptiveOFO = Method{
	Name:          "adaptive-ofo",
	Summary:       "grey box: learned-ofo that looks ahead, and learns again when the grid changes",
	Reads:         fieldNone,
	GreyBox:       true,
	HearsFailures: true,
	Run:           func(o *Oracle, start Point, _ Settings) error { return control(o, start.X, true) },
}

// toldShare is how wrong a told model is first taken to be, as a share of its slopes.
const toldShare = 0.1

func control(o *Oracle, x []float64, whole bool) error {
	c, err := newMeteredController(o, x, whole)
	if err != nil {
		return err
	}
	return c.run()
}

// newMeteredController is told the structure, and the model if the method is. Unless it is whole
// it is never surprised, takes a told model as it is, and looks ahead only where there are loadings or taps.
func newMeteredController(o *Oracle, x []float64, whole bool) (*controller, error) {
	told, learns := o.told == ToldModel, whole || o.told != ToldModel
	if err := checkModelSize(len(x), o.Structure().Measurements); learns && err != nil {
		return nil, err
	}
	model := regress.NewOnline(len(x), o.Structure().Measurements)
	if told {
		slopes, err := o.Sensitivities()
		if err != nil {
			return nil, err
		}
		probe := firstProbe * o.typicalWidth()
		model = regress.NewCorrection(slopes, toldShare*toldShare*usualSquare(slopes), probe*probe)
	}
	first, err := o.findFooting(x)
	if err != nil {
		return nil, err
	}
	c := newController(o, o.Structure(), model.Slopes, first, func(v Values) []float64 { return v.Measurements })
	if learns {
		c.learn(model, whole)
		c.learner.informed = told
	}
	if told {
		c.flows = newFlows(o.Structure(), model.Slopes)
		c.flows.straighten(c.tracker.Level, first.x)
	}
	if whole || o.Structure().Loadings > 0 || o.Structure().Regulated {
		c.lookAhead()
	}
	return c, nil
}

// usualSquare is the mean squared slope of the second steepest row. The steepest may be in a unit of its own, as the total load is.
func usualSquare(slopes [][]float64) float64 {
	squares := make([]float64, len(slopes))
	for k, row := range slopes {
		squares[k] = meanSquare(row)
	}
	if len(squares) > 1 {
		squares[floats.MaxIdx(squares)] = 0
	}
	return floats.Max(squares)
}
