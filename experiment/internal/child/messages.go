package child

import (
	"math"
	"slices"

	"github.com/zogrid/zogrid/algorithms"
)

const protocolVersion = 1

// message goes in either direction; its type says which fields it has.
type message struct {
	Type     string `json:"type"`
	Protocol int    `json:"protocol,omitzero"`

	Lower           vector               `json:"lower,omitzero"`
	Upper           vector               `json:"upper,omitzero"`
	ConstraintCount *int                 `json:"constraint_count,omitzero"`
	Optimum         *float64             `json:"optimum,omitzero"`
	Tolerances      vector               `json:"tolerances,omitzero"`
	Start           vector               `json:"start,omitzero"`
	Budget          int                  `json:"budget,omitzero"`
	Seed            *uint32              `json:"seed,omitzero"`
	Noise           *float64             `json:"noise,omitzero"`
	Settings        *algorithms.Settings `json:"settings,omitzero"`
	IntervalSeconds float64              `json:"interval_seconds,omitzero"`
	DelaySteps      int                  `json:"delay_steps,omitzero"`

	Offers    []string          `json:"offers,omitzero"`
	Options   []string          `json:"options,omitzero"`
	Structure *structure        `json:"structure,omitzero"`
	Names     *algorithms.Names `json:"names,omitzero"`

	Points       []vector  `json:"points,omitzero"`
	Objectives   vector    `json:"objectives,omitzero"`
	Constraints  []vector  `json:"constraints,omitzero"`
	Measurements []vector  `json:"-"`
	Failures     []failure `json:"failures,omitzero"`
	Remaining    *int      `json:"remaining,omitzero"`

	X vector `json:"x,omitzero"`
	Y vector `json:"y,omitzero"`

	Message string `json:"message,omitzero"`
}

// What the testbed offers, and the other side may choose.
const (
	optionBinary      = "binary"
	optionFailures    = "failures"
	optionCorrections = "corrections"
	optionStructure   = "structure"
	optionNames       = "names"
	optionStream      = "stream"
)

// failure says why a point of a batch, counted from 0, has no values.
type failure struct {
	Point   int    `json:"point"`
	Message string `json:"message"`
}

// vector reads null as NaN, for which some encoders write it.
type vector []float64

func (v vector) finite() bool {
	return !slices.ContainsFunc(v, func(value float64) bool { return !(math.Abs(value) <= math.MaxFloat64) })
}

// structure is [algorithms.Structure] on the wire.
type structure struct {
	Quadratic        vector    `json:"quadratic"`
	Linear           vector    `json:"linear"`
	MeasurementCount int       `json:"measurement_count"`
	Penalties        []penalty `json:"penalties"`
	Limits           []limit   `json:"limits"`
	Price            *float64  `json:"price,omitzero"`
	LoadingCount     int       `json:"loading_count,omitzero"`
	Regulated        bool      `json:"regulated,omitzero"`
}

type penalty struct {
	Measurement int     `json:"measurement"`
	Low         float64 `json:"low"`
	High        float64 `json:"high"`
	Weight      float64 `json:"weight"`
}

type limit struct {
	Measurement int     `json:"measurement"`
	Bound       float64 `json:"bound"`
	AtLeast     bool    `json:"at_least"`
}

// describeNames leaves nothing without a name.
func describeNames(o *algorithms.Oracle, variables int) *algorithms.Names {
	list := func(count int, name func(int) string) (names []string) {
		for i := range count {
			names = append(names, name(i))
		}
		return names
	}
	known := o.Names()
	names := &algorithms.Names{Variables: list(variables, known.Variable), Constraints: list(o.Constraints(), known.Constraint)}
	if structure := o.Structure(); structure != nil {
		names.Measurements = list(structure.Measurements, known.Measurement)
	}
	return names
}

func describeStructure(s *algorithms.Structure, price *float64) *structure {
	described := &structure{s.Quadratic, s.Linear, s.Measurements, []penalty{}, []limit{}, price, s.Loadings, s.Regulated}
	for _, p := range s.Penalties {
		// JSON has no infinity for a band that is open on one side.
		described.Penalties = append(described.Penalties, penalty{p.Measurement, max(p.Low, -math.MaxFloat64), min(p.High, math.MaxFloat64), p.Weight})
	}
	for _, l := range s.Limits {
		described.Limits = append(described.Limits, limit(l))
	}
	return described
}
