package scenarios

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/demand"
)

const leastDrawnPlants = 5

// defineDER poses solar on a feeder as it is run. Its limits are the standard's and the
// case's ratings, and its powers are shares of the plants' total peak, whatever the case's base.
func defineDER(f *feeder, options Options) (*draft, error) {
	if options.CurtailKW != nil || options.TargetKW != nil {
		return nil, errNoTarget
	}
	limits, err := solarBand.within(options)
	if err != nil {
		return nil, err
	}
	plants, err := choosePlants(f, options)
	if err != nil {
		return nil, err
	}
	f.limitOnlyTerminals(plants.inverters)
	dark, err := plants.atRest(0)
	if err != nil {
		return nil, fmt.Errorf("%s at half its load, with no sun: %w", f.grid.Name, err)
	}
	plants.noteBrokenLimits(limits, f.voltageRange(dark.measured))
	plants.leaveOutOverloaded(f.grid.WeightedLoadings(dark.measured))
	if err := plants.size(options.Penetration, limits, f.voltageRange(dark.measured)); err != nil {
		return nil, err
	}

	totalKW := plants.peakKW()
	f.regauge(totalKW, plants.watched)
	for i := range plants.inverters {
		inverter := &plants.inverters[i]
		share := inverter.PeakKW / totalKW
		inverter.A, inverter.C, f.ports[inverter.Place].peakPU = inverter.A/share, inverter.C/share, share
	}
	d := &draft{
		display:   Plant{Solar: true, Penetration: totalKW / f.nominalLoadKW()},
		loadShare: solarLoadShare, limits: limits, usualLimits: solarBand, warnings: plants.warnings, typical: options.InstanceFile == "",
		figures: []float64{totalKW, limits.low, limits.high},
	}
	if d.plant, err = plants.atRest(1); err != nil {
		return nil, fmt.Errorf("%s in full sun, with plants of %.4g times its load: %w; give a lower penetration", f.grid.Name, d.display.Penetration, err)
	}
	d.addSites(f, plants.inverters)
	for k := range f.grid.Rated {
		d.plant.structure.Limits = append(d.plant.structure.Limits, algorithms.Limit{Measurement: 1 + len(f.meters) + k, Bound: LoadingWeight})
	}
	return d, nil
}

// plantSet is the plants of der, while they are being sized.
type plantSet struct {
	*feeder
	inverters []demand.Inverter
	origin    plantOrigin
	watched   []int // the rated elements that are limits
	warnings  []string
}

type plantOrigin int

const (
	drawn plantOrigin = iota
	ownPlants
	fromFile
)

// choosePlants takes those of an instance file, or else the case's own, or else draws them.
func choosePlants(f *feeder, options Options) (_ *plantSet, err error) {
	p := &plantSet{feeder: f, origin: ownPlants}
	if f.nominalLoadKW() == 0 {
		return nil, fmt.Errorf("%s supplies no active load, so it is no feeder for the scenario der", f.grid.Name)
	}
	for i := f.firstPlant; i < len(f.ports); i++ {
		if port := f.ports[i]; port.peakPU > 0 && port.meter != unfed {
			p.inverters = append(p.inverters, demand.Inverter{Place: i, PeakKW: port.peakPU * f.kWPerUnit})
		}
	}
	if options.InstanceFile != "" {
		if len(p.inverters) > 0 {
			p.warnings = append(p.warnings, fmt.Sprintf("the plants of the instance file are the ones controlled, and the %d of %s itself only follow the sun", len(p.inverters), f.grid.Name))
		}
		p.origin = fromFile
		p.inverters, err = f.readInverters(options.InstanceFile)
		return p, err
	}
	if len(p.inverters) == 0 {
		p.origin, p.inverters = drawn, demand.DrawInvertersAtLeast(leastDrawnPlants, f.loadPlaces(), options.InstanceSeed)
	}
	demand.DrawRelativeCosts(p.inverters, options.InstanceSeed)
	return p, nil
}

// limitOnlyTerminals frees the voltages that no load or plant sees.
func (f *feeder) limitOnlyTerminals(inverters []demand.Inverter) {
	used := map[int]bool{}
	for i, port := range f.ports {
		used[port.meter] = used[port.meter] || i >= f.firstPlant || port.nominal != [powerParts]float64{}
	}
	for _, inverter := range inverters {
		used[f.ports[inverter.Place].meter] = true
	}
	for k, m := range f.meters {
		f.meters[k].free = m.free || !used[f.ports[m.port].meter]
	}
}

func (p *plantSet) peakKW() (sum float64) {
	for _, inverter := range p.inverters {
		sum += inverter.PeakKW
	}
	return sum
}

// atRest returns the static plant at x = 0, measured, with the plants' peaks times size.
func (p *plantSet) atRest(size float64) (*plant, error) {
	plant := solarPlant(p.feeder, p.inverters, size)
	if _, err := plant.network.rest(plant.available, plant.clock.hour(), true); err != nil {
		return nil, err
	}
	return plant, plant.measure(make([]float64, 2*len(p.inverters)))
}

// noteBrokenLimits takes the voltages with no sun.
func (p *plantSet) noteBrokenLimits(limits, dark band) {
	var flags []string
	if dark.low < limits.low-plainlyBroken {
		flags = append(flags, fmt.Sprintf("-vmin %g", math.Floor(100*(dark.low-(1-dark.low)/4))/100))
	}
	if dark.high > limits.high+plainlyBroken {
		flags = append(flags, fmt.Sprintf("-vmax %g", math.Ceil(100*dark.high+0.3)/100))
	}
	if flags != nil {
		p.warnings = append(p.warnings, fmt.Sprintf("%s breaks its voltage limits with no sun, at %.3f to %.3f p.u., which the plants may be unable to mend: try %s",
			p.grid.Name, dark.low, dark.high, strings.Join(flags, " ")))
	}
}

// leaveOutOverloaded takes the weighted loadings with no sun.
func (p *plantSet) leaveOutOverloaded(dark []float64) {
	const mostNamed = 5
	worst := map[string]float64{}
	for k, element := range p.grid.Rated {
		worst[element.Name] = max(worst[element.Name], dark[k]/LoadingWeight)
	}
	var overloaded []string
	for k, element := range p.grid.Rated {
		if worst[element.Name] <= 1 {
			p.watched = append(p.watched, k)
		} else if element.Conductor <= 1 {
			overloaded = append(overloaded, fmt.Sprintf("%s (%.0f%%)", element.Name, 100*worst[element.Name]))
		}
	}
	if len(overloaded) > mostNamed {
		overloaded = slices.Concat(overloaded[:mostNamed], []string{fmt.Sprintf("and %d more", len(overloaded)-mostNamed)})
	}
	if overloaded != nil {
		p.warnings = append(p.warnings, "overloaded with no sun, and so left out of the limits: "+strings.Join(overloaded, ", "))
	}
}
