package scenarios

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/grid/circuit"
)

// caseRecord is a case's own series, in any format.
type caseRecord struct {
	start           time.Time // zero for a series without dates, which starts at midnight
	durationSeconds float64
	hash            string
	// at writes the loads by load port, and the sun by own plant, as a share of its peak.
	at func(seconds float64, kW, kvar, sun []float64)
	// sunny says which of the own plants have a series.
	sunny []bool
}

// caseSeries follows a record. A plant without a series gets the mean sun of those that have one, or else a clear sky.
type caseSeries struct {
	*caseRecord
	feeder  *feeder
	devices *devices
	// The start of the run, in seconds since that of the record, and since a midnight.
	offset, sinceMidnight float64
	kW, kvar, sun         []float64
}

func openCaseSeries(f *feeder, d *devices, source demand.ProfileSource) (*demand.Profile, series, error) {
	record, err := f.record()
	if err != nil {
		return nil, nil, err
	}
	first, from, to, err := demand.CaseWindow(source, record.start, record.durationSeconds)
	if err != nil {
		return nil, nil, err
	}
	profile := &demand.Profile{Name: demand.CaseProfile, Hash: fmt.Sprint(record.hash, from, to), StartSeconds: from, DurationSeconds: to - from}
	if !slices.Contains(record.sunny, true) && slices.ContainsFunc(d.nominal, func(p power) bool { return p.pu[activeOutput] > 0 }) {
		profile.Warnings = []string{f.grid.Name + " has no series for the sun, so its plants get a clear sky from 06:00 to 18:00"}
	}
	return profile, (&caseSeries{caseRecord: record, feeder: f, devices: d, offset: from - first, sinceMidnight: from}).clone(), nil
}

func (c *caseSeries) clone() series {
	copied, loads := *c, c.feeder.firstPlant
	copied.kW, copied.kvar, copied.sun = make([]float64, loads), make([]float64, loads), make([]float64, len(c.sunny))
	return &copied
}

func (c *caseSeries) at(seconds float64, available []power) {
	f := c.feeder
	c.caseRecord.at(c.offset+seconds, c.kW, c.kvar, c.sun)
	var sum, count float64
	for k, sun := range c.sun {
		if c.sunny[k] {
			sum, count = sum+sun, count+1
		}
	}
	usualSun := sum / count
	if count == 0 {
		usualSun = demand.ClearSky(c.sinceMidnight + seconds)
	}
	for i, nominal := range c.devices.nominal {
		port, pu := nominal.port, &nominal.pu
		if port < f.firstPlant {
			available[i] = power{port, [powerParts]float64{c.kW[port] / f.kWPerUnit, c.kvar[port] / f.kWPerUnit, pu[activeOutput] * usualSun}}
			continue
		}
		output := f.ports[port].peakPU * usualSun
		if c.sunny[port-f.firstPlant] {
			output = f.ports[port].peakPU * c.sun[port-f.firstPlant]
		}
		if available[i] = (power{port, [powerParts]float64{activeOutput: output}}); pu[activeOutput] > 0 {
			available[i].pu[reactiveOutput] = output * pu[reactiveOutput] / pu[activeOutput]
		}
	}
}

func errNoRecord(name string) error {
	return fmt.Errorf("%s has no series of its own, as SimBench's profiles and OpenDSS's load shapes are: give the profile cloudy, clear, evening or a file", name)
}

func networkRecord(net *grid.Network) (*caseRecord, error) {
	s := net.Series
	if s == nil || s.Duration() == 0 {
		return nil, errNoRecord(net.Name)
	}
	r := &caseRecord{
		start: s.Start, durationSeconds: s.Duration().Seconds(), sunny: make([]bool, len(net.Plants)),
		hash: rehash(fmt.Sprintf("%v %v %.12v", s.Start, s.Spacing, s.Drives), hashFigures(s.Shapes...)),
		at: func(seconds float64, kW, kvar, sun []float64) {
			net.SeriesAt(seconds, kW, kvar, sun)
			for i := range kW {
				kW[i], kvar[i] = 1000*kW[i], 1000*kvar[i]
			}
		},
	}
	for _, drive := range s.Drives {
		if drive.Moves == grid.PlantMW {
			r.sunny[drive.Position] = true
		}
	}
	return r, nil
}

// circuitRecord gives each device its daily shape, or else its yearly one, or else its duty
// cycle. It lasts as long as the longest, and the others repeat.
func circuitRecord(c *circuit.Circuit) (*caseRecord, error) {
	r, devices := &caseRecord{}, slices.Clone(c.Loads)
	for _, system := range c.SolarSystems {
		devices = append(devices, c.Generators[system.Generator])
	}
	shapes, hashes, parts := make([]*circuit.Series, len(devices)), map[*circuit.Shape]string{}, make([]string, len(devices))
	for i, device := range devices {
		shape := cmp.Or(device.Shapes.Daily, device.Shapes.Yearly, device.Shapes.Duty)
		if shape == nil {
			continue
		}
		s, err := shape.Read()
		if err != nil {
			return nil, err
		}
		if hashes[shape] == "" {
			hashes[shape] = hashFigures([]float64{s.SpacingSeconds}, s.Active, s.Reactive) + fmt.Sprint(s.Actual)
		}
		shapes[i], parts[i], r.durationSeconds = &s, hashes[shape], max(r.durationSeconds, s.SpacingSeconds*float64(len(s.Active)))
	}
	if r.durationSeconds == 0 {
		return nil, errNoRecord(c.Name)
	}
	for _, s := range shapes[len(c.Loads):] {
		r.sunny = append(r.sunny, s != nil)
	}
	r.hash, r.at = rehash(parts...), func(seconds float64, kW, kvar, sun []float64) {
		for i, load := range c.Loads {
			kW[i], kvar[i] = shapedLoad(load, shapes[i], seconds)
		}
		for k, system := range c.SolarSystems {
			if s := shapes[len(c.Loads)+k]; s != nil {
				sun[k] = min(max(system.Irradiance*repeating(s.Active, seconds/s.SpacingSeconds), 0), 1)
			}
		}
	}
	return r, nil
}

func shapedLoad(load circuit.Load, s *circuit.Series, seconds float64) (kW, kvar float64) {
	if s == nil {
		return load.KW, load.KVAr
	}
	active := repeating(s.Active, seconds/s.SpacingSeconds)
	switch {
	case s.Reactive != nil && s.Actual:
		return active, repeating(s.Reactive, seconds/s.SpacingSeconds)
	case s.Reactive != nil:
		return load.KW * active, load.KVAr * repeating(s.Reactive, seconds/s.SpacingSeconds)
	case s.Actual && load.KW == 0:
		return active, 0
	case s.Actual:
		return active, active * load.KVAr / load.KW
	}
	return load.KW * active, load.KVAr * active
}

// repeating interpolates a shape, whose figure k stands at position k + 1.
func repeating(figures []float64, position float64) float64 {
	whole, share := math.Modf(position)
	before, after := figures[(int(whole)+len(figures)-1)%len(figures)], figures[int(whole)%len(figures)]
	return before + share*(after-before)
}

func hashFigures(columns ...[]float64) string {
	sum := sha256.New()
	for _, column := range columns {
		_ = binary.Write(sum, binary.LittleEndian, append([]float64{float64(len(column))}, column...)) // a hash takes all
	}
	return fmt.Sprintf("%x", sum.Sum(nil))
}
