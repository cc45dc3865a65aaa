package threephase

import (
	"math"

	"github.com/zogrid/zogrid/grid/circuit"
)

// A powerTable cuts [1/2, 2) into cells by the leading bits of a float.
const (
	cellBits  = 10
	cellShift = 52 - cellBits
	firstCell = 0x3fe << cellBits
)

// powerTable has two laws' shares of the rated admittance as cubics in 1/v², which are right to
// 6e-14. Real feeders' loads have exponents such as 0.8, and math.Pow would take most of a solve's time.
type powerTable []tableCell

type tableCell struct{ active, reactive [4]float64 }

// newPowerTable returns nil for exponents at which a cubic would not do.
func newPowerTable(active, reactive circuit.Law) powerTable {
	const mostExponent = 4
	if !(min(active.Exponent, reactive.Exponent) >= 0 && max(active.Exponent, reactive.Exponent) <= mostExponent) {
		return nil
	}
	t := make(powerTable, 2<<cellBits)
	for i := range t {
		start := math.Float64frombits(uint64(firstCell+i) << cellShift)
		t[i] = tableCell{series(active, middle(start)), series(reactive, middle(start))}
	}
	return t
}

// series expands a law's admittance around a value of 1/v².
func series(law circuit.Law, x float64) (terms [4]float64) {
	for _, part := range [...][2]float64{{law.Z, 0}, {law.I, 0.5}, {law.P, 1}, {law.Other, 1 - law.Exponent/2}} {
		if term, exponent := part[0], part[1]; term != 0 {
			term *= math.Pow(x, exponent)
			for k := range terms {
				terms[k] += term
				term *= (exponent - float64(k)) / (float64(k+1) * x)
			}
		}
	}
	return terms
}

func middle(x float64) float64 {
	return math.Float64frombits(math.Float64bits(x)>>cellShift<<cellShift | 1<<(cellShift-1))
}

// cell returns nil beyond the table.
func (t powerTable) cell(x float64) *tableCell {
	if i := math.Float64bits(x)>>cellShift - firstCell; i < uint64(len(t)) {
		return &t[i]
	}
	return nil
}

func cubic(c *[4]float64, r float64) float64 { return c[0] + r*c[1] + r*r*(c[2]+r*c[3]) }
