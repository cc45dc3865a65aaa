package runner

import (
	"math"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment/internal/records"
)

const (
	replayFrames   = 60
	mostFrameBuses = 2500
)

func (j *judge) replayable() bool {
	return j.Plant != nil && j.Plant.Grid != nil && len(j.Plant.Grid.BusIDs) <= mostFrameBuses
}

func (j *judge) frame(sample records.Sample, x []float64, values algorithms.Values) records.Frame {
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
		curtailed[bus] += x[i] * j.Plant.KWPerUnit
	}
	round := func(values []float64, perUnit float64) {
		for i, value := range values {
			values[i] = math.Round(value*perUnit) / perUnit
		}
	}
	round(frame.VmPU, 1e5)
	round(frame.CurtailedKW, 1e3)
	round(frame.CurtailedKVAr, 1e3)
	return frame
}
