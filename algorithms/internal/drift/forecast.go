package drift

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const trends = 3

// The memories are in steps: of each mean of the speed, of the errors' size, and of the weights' fit.
var trendMemories = [trends]float64{1, 3, 10}

const (
	errorMemory = 15.0
	fitMemory   = 300.0
)

// Forecast says where the drift will have taken a [Tracker]'s level some steps later, and
// how wrong that has been of late. The change is a weighted sum of three means of the speed,
// and the weights are fitted to what then happened. They fall to zero where the drift has no momentum.
type Forecast struct {
	// Ahead is the readings to expect if the controls stay, and Errors the recent mean size of each one's error.
	Ahead, Errors []float64

	tracker *Tracker
	means   [trends][]float64
	weights [trends]float64
	gram    [trends][trends]float64
	cross   [trends]float64
	// issued is a ring of the forecasts that are not yet due.
	issued        []issue
	steps, judged int
	effects       []float64 // of the controls, summed over all steps
}

// issue is a forecast without the effect of the controls, and its inputs at one meter.
type issue struct {
	ahead  []float64
	meter  int
	level  float64
	trends [trends]float64
}

// NewForecast looks so many steps ahead of a tracker.
func NewForecast(t *Tracker, horizon int) *Forecast {
	meters := len(t.Level)
	f := &Forecast{tracker: t, Ahead: slices.Clone(t.Level), Errors: make([]float64, meters), effects: make([]float64, meters), issued: make([]issue, horizon)}
	for a := range f.means {
		f.means[a] = make([]float64, meters)
	}
	return f
}

// Update follows the tracker by one step, in which the controls had this effect. The tracker
// may have had no reading. The weights are fitted at the watched meter, the one that matters most.
func (f *Forecast) Update(effect []float64, watched int) {
	t := f.tracker
	floats.Add(f.effects, effect)
	due := &f.issued[f.steps%len(f.issued)]
	if f.steps++; due.ahead == nil {
		due.ahead = make([]float64, len(effect))
	} else if t.gap == 0 {
		f.judge(due, t.Level)
	}
	copy(f.Ahead, t.Level)
	due.meter, due.level = watched, t.Level[watched]-f.effects[watched]
	for a, mean := range f.means {
		floats.Scale(1-1/trendMemories[a], mean)
		floats.AddScaled(mean, 1/trendMemories[a], t.Speed)
		floats.AddScaled(f.Ahead, f.weights[a], mean)
		due.trends[a] = mean[watched]
	}
	floats.SubTo(due.ahead, f.Ahead, f.effects)
}

// judge compares a forecast with what came. A jump counts as no more than a large error.
func (f *Forecast) judge(due *issue, level []float64) {
	f.judged++
	rate := 1 / min(float64(f.judged), errorMemory)
	k := due.meter
	miss := math.Abs(level[k] - f.effects[k] - due.ahead[k])
	if scale := max(f.Errors[k], miss/2, math.Abs(due.trends[0])); scale > 0 {
		f.fit(due.trends, level[k]-f.effects[k]-due.level, 1/scale)
	}
	for k, usual := range f.Errors {
		miss := math.Abs(level[k] - f.effects[k] - due.ahead[k])
		if usual > 0 && miss > jumpFactor*usual {
			miss = jumpFactor * usual
		}
		f.Errors[k] += rate * (miss - usual)
	}
}

// fit adds a sample to the normal equations, and takes a few Gauss-Seidel sweeps over them.
func (f *Forecast) fit(inputs [trends]float64, change, weight float64) {
	for a, input := range inputs {
		f.cross[a] += weight*input*change - f.cross[a]/fitMemory
		for b, other := range inputs {
			f.gram[a][b] += weight*input*other - f.gram[a][b]/fitMemory
		}
	}
	// The ridge keeps the first few samples from setting wild weights.
	ridge := (1e-3 + 10/float64(f.judged)) * f.gram[0][0]
	for range 3 {
		for a, row := range f.gram {
			if pivot := row[a] + ridge; pivot > 0 {
				f.weights[a] += (f.cross[a] - floats.Dot(row[:], f.weights[:]) - ridge*f.weights[a]) / pivot
			}
		}
	}
}
