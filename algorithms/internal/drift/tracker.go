package drift

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// persistence is the share of its speed that the drift is expected to keep in a step.
	persistence = 0.8
	// A change counts as no more than jumpFactor times the usual: beyond that it is a jump, such as a tap step.
	jumpFactor = 5.0
)

// Tracker is a [Filter] that also follows the speed of the drift, and bridges lost readings.
// Along each direction it is an α-β filter, with the filter's gain as α and β = α²/(2 − α).
type Tracker struct {
	// Level is the estimate of the readings, and Speed that of their drift in a step.
	Level, Speed []float64

	filter *Filter
	// gaps has the steps since each meter was read, and gap those since any was.
	gaps  []float64
	gap   float64
	lossy bool
	// boost is a step's change of speed, and usualBoost its recent mean size.
	boost      []float64
	usualBoost float64
}

// NewTracker starts from a first reading, whose meters have independent noise of this deviation.
func NewTracker(first []float64, noise float64) *Tracker {
	m := len(first)
	t := &Tracker{Level: make([]float64, m), Speed: make([]float64, m), filter: NewFilter(m, noise), gaps: make([]float64, m), boost: make([]float64, m)}
	t.filter.Correct(t.Level, first)
	return t
}

// Advance predicts the next step, in which the controls have this effect.
func (t *Tracker) Advance(effect []float64) {
	floats.Scale(persistence, t.Speed)
	floats.Add(t.Level, t.Speed)
	floats.Add(t.Level, effect)
	floats.AddConst(1, t.gaps)
	t.gap++
}

// Correct takes in the readings of the step. A lost one is NaN.
func (t *Tracker) Correct(measured []float64) {
	f := t.filter
	f.steps++
	floats.SubTo(f.rest, measured, t.Level)
	// An exact meter that comes back tells how it was bridged, not how the plant has just moved.
	var unknown []int
	for k, innovation := range f.rest {
		if math.IsNaN(innovation) || f.variance == 0 && t.gaps[k] > t.gap {
			unknown, t.lossy = append(unknown, k), true
		}
	}
	t.Bridge(f.rest, unknown)
	clear(t.boost)
	restGain := 1.0
	if f.variance > 0 || t.lossy {
		for a, direction := range f.directions {
			along := floats.Dot(direction, f.rest)
			floats.AddScaled(f.rest, -along, direction)
			t.move(f.gain(a, along*along), along, direction)
			f.turn(a, along)
		}
		f.orthonormalise()
		if others := float64(len(f.rest) - len(unknown) - len(f.directions)); others > 0 {
			restGain = f.gain(len(f.directions), floats.Dot(f.rest, f.rest)/others)
		}
	}
	t.move(restGain, 1, f.rest)
	for k, value := range measured {
		if math.IsNaN(value) {
			continue
		}
		if f.variance == 0 {
			t.boost[k], t.Level[k] = t.boost[k]+(value-t.Level[k])/(2*t.gaps[k]), value
		}
		t.gaps[k] = 0
	}
	t.gap = 0
	t.accelerate()
}

func (t *Tracker) move(gain, along float64, direction []float64) {
	floats.AddScaled(t.Level, gain*along, direction)
	floats.AddScaled(t.boost, gain*gain/(2-gain)*along/t.gap, direction)
}

// accelerate adds the boost to the speed. A tap step or a switching moves the level, and is no speed.
func (t *Tracker) accelerate() {
	size := floats.Norm(t.boost, 1)
	kept := size
	if t.usualBoost > 0 {
		kept = min(size, jumpFactor*t.usualBoost)
	}
	if t.usualBoost += (kept - t.usualBoost) / min(t.filter.steps-1, 10); size > 0 {
		floats.AddScaled(t.Speed, kept/size, t.boost)
	}
}

// Bridge fills in the unknown entries of a change with the mix of the directions that best explains the
// others. The weakest direction stands for what they leave unexplained, and sets the ridge.
func (t *Tracker) Bridge(change []float64, unknown []int) {
	f := t.filter
	if len(unknown) == 0 {
		return
	}
	for _, k := range unknown {
		change[k] = 0
	}
	var gram [mostDirections][mostDirections]float64
	var cross, mix [mostDirections]float64
	for a, direction := range f.directions {
		cross[a], gram[a][a] = floats.Dot(direction, change), 1.01+slices.Min(f.strengths)/max(f.strengths[a], 1e-300)
		for _, k := range unknown {
			for b, other := range f.directions {
				gram[a][b] -= direction[k] * other[k]
			}
		}
	}
	for range 5 { // Gauss-Seidel
		for a := range f.directions {
			mix[a] += (cross[a] - floats.Dot(gram[a][:], mix[:])) / gram[a][a]
		}
	}
	for _, k := range unknown {
		for a, direction := range f.directions {
			change[k] += mix[a] * direction[k]
		}
	}
}
