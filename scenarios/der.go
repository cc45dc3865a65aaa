package scenarios

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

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
	darkVoltages := f.voltageRange(dark.measured)
	plants.leaveOutOverloaded(f.grid.WeightedLoadings(dark.measured))
	if err := plants.size(options.Penetration, limits, darkVoltages); err != nil {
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
		figures: []float64{totalKW, limits.low, limits.high}, unmetAdvice: adviseLimits(limits, darkVoltages),
	}
	d.remark = func(optimum *Reference) []string {
		if curtailed := floats.Sum(optimum.X[:len(plants.inverters)]); curtailed > 0.2 && darkVoltages.high > limits.high-0.003 {
			return []string{fmt.Sprintf("%s has so little room that in full sun the optimum curtails %.0f%%%s", f.grid.Name, 100*curtailed, d.unmetAdvice)}
		}
		return nil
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

// adviseLimits says what to do if the limits cannot be met, given the voltages at half load with no sun.
func adviseLimits(limits, dark band) string {
	// A day's load may be a third higher.
	usable := band{min(limits.low, math.Floor(100*(dark.low-max(0, 1-dark.low)/3))/100), max(limits.high, math.Ceil(100*dark.high+0.3)/100)}
	var flags string
	if usable.low != limits.low {
		flags += fmt.Sprintf(" -vmin %g", usable.low)
	}
	if usable.high != limits.high {
		flags += fmt.Sprintf(" -vmax %g", usable.high)
	}
	if flags == "" {
		return "; try a wider -vmin and -vmax, or a lower -penetration"
	}
	return fmt.Sprintf("; with no sun and half the load, the voltages are already %.3f to %.3f p.u.: try%s", dark.low, dark.high, flags)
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
