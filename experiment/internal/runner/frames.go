package runner

import (
	"math"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment/internal/records"
	"github.com/zogrid/zogrid/scenarios"
)

const (
	replayFrames   = 60
	mostFrameBuses = 2500
)

func (j *judge) replayable() bool {
	return j.Plant != nil && j.Plant.Grid != nil && len(j.Plant.Grid.BusIDs) <= mostFrameBuses
}

// frame takes what each variable really did. On a static problem that is x.
func (j *judge) frame(sample records.Sample, done []float64, values algorithms.Values) records.Frame {
	g := j.Plant.Grid
	frame := records.Frame{
		Sample: sample, VmPU: g.BusVoltages(j.voltages(values)),
		CurtailedKW: make([]float64, len(g.BusIDs)), CurtailedKVAr: make([]float64, len(g.BusIDs)),
	}
	for i, bus := range g.LoadBuses {
		curtailed := frame.CurtailedKVAr
		if i < g.ActiveLoads {
			curtailed = frame.CurtailedKW
		}
		curtailed[bus] += done[i] * j.Plant.KWPerUnit
	}
	for _, weighted := range g.WeightedLoadings(values.Measurements) {
		frame.Loadings = append(frame.Loadings, weighted/scenarios.LoadingWeight)
	}
	round := func(values []float64, perUnit float64) {
		for i, value := range values {
			values[i] = math.Round(value*perUnit) / perUnit
		}
	}
	round(frame.VmPU, 1e5)
	round(frame.CurtailedKW, 1e3)
	round(frame.CurtailedKVAr, 1e3)
	round(frame.Loadings, 1e4)
	return frame
}

// worstSteps makes a frame of the worst step in each period of a live run. Evenly
// spaced steps would miss a short violation.
type worstSteps struct {
	*judge
	frames []records.Frame

	// Of the present period:
	first, end         int
	sample             records.Sample
	excess             float64
	done, measurements []float64 // empty until it has a step
}

// offer takes steps in order. The excess says how bad each is.
func (w *worstSteps) offer(sample records.Sample, excess float64, done, measurements []float64) {
	if step := sample.Queries; step >= w.end {
		w.flush()
		// Period p starts at step p·steps/periods, rounded down.
		steps, periods := w.Live.Steps, min(w.Live.Steps, replayFrames)
		p := ((step+1)*periods - 1) / steps
		w.first, w.end = p*steps/periods, (p+1)*steps/periods
	}
	if len(w.measurements) == 0 || excess > w.excess {
		w.sample, w.excess = sample, excess
		w.done, w.measurements = append(w.done[:0], done...), append(w.measurements[:0], measurements...)
	}
}

func (w *worstSteps) flush() {
	if len(w.measurements) > 0 {
		frame := w.frame(w.sample, w.done, algorithms.Values{Measurements: w.measurements})
		frame.First, frame.End = w.first, w.end
		w.frames, w.measurements = append(w.frames, frame), w.measurements[:0]
	}
}
