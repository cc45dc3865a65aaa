package scenarios

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/demand"
)

const (
	solarLoadShare = 0.5
	reactiveShare  = 0.44 // of a plant's peak: IEEE 1547-2018, category B
	// Drawn plants take the highest voltage this far beyond the default limit.
	overvoltagePU = 0.03
)

var (
	solarBand   = band{0.95, 1.05}
	errNoTarget = errors.New("the scenarios solar and der have no limit on the total load: leave out curtail and target")
)

func defineSolar(f *feeder, options Options) (*draft, error) {
	if options.CurtailKW != nil || options.TargetKW != nil {
		return nil, errNoTarget
	}
	limits := solarBand
	if dark := newPlant(f, newDevices(f), solarLoadShare); f.fitLimits && dark.measure(nil) == nil {
		// Curtailing everything then meets the limits.
		seen := f.voltageRange(dark.measured).widened(0.01, 0.005)
		limits = band{min(limits.low, seen.low), max(limits.high, seen.high)}
	}
	inverters, warnings, err := solarInstance(f, options, limits.high+overvoltagePU)
	if err != nil {
		return nil, err
	}
	d := &draft{plant: solarPlant(f, inverters, 1), display: Plant{Solar: true}, loadShare: solarLoadShare, usualLimits: solarBand, warnings: warnings, typical: true}
	if d.limits, err = limits.within(options); err != nil {
		return nil, err
	}
	for _, inverter := range inverters {
		d.typical = d.typical && usualCost(inverter.Cost) && usualCost(demand.Cost{A: inverter.C})
	}
	d.addSites(f, inverters)
	return d, nil
}

// addSites gives a solar plant's draft its box, its costs and its voltage limits.
func (d *draft) addSites(f *feeder, inverters []demand.Inverter) {
	count, p, s := len(inverters), &d.problem, d.plant.structure
	p.Lower, p.Upper = make([]float64, 2*count), make([]float64, 2*count)
	s.Quadratic, s.Linear, s.Limits = make([]float64, 2*count), make([]float64, 2*count), d.limits.limits(f.meters)
	s.Plants = count
	for i, inverter := range inverters {
		site := algorithms.Site{Curtail: i, Reactive: count + i, Measurement: 1 + f.ports[inverter.Place].meter, Peak: inverter.PeakKW / f.kWPerUnit}
		p.Upper[site.Curtail], p.Lower[site.Reactive], p.Upper[site.Reactive] = site.Peak, -reactiveShare*site.Peak, reactiveShare*site.Peak
		s.Quadratic[site.Curtail], s.Linear[site.Curtail], s.Quadratic[site.Reactive] = inverter.A, inverter.B, inverter.C
		p.Sites, d.figures = append(p.Sites, site), append(d.figures, float64(inverter.Place))
	}
}

// solarPlant has each site's curtailment as a variable, then each one's reactive power.
func solarPlant(f *feeder, inverters []demand.Inverter, size float64) *plant {
	devices := newDevices(f)
	for _, part := range []int{activeOutput, reactiveOutput} {
		for _, inverter := range inverters {
			devices.addControl(inverter.Place, part)
			pu := &devices.nominal[devices.slot(inverter.Place)].pu
			pu[activeOutput], pu[reactiveOutput] = size*inverter.PeakKW/f.kWPerUnit, 0
		}
	}
	return newPlant(f, devices, solarLoadShare)
}

// solarInstance reads the plants, or draws them and sizes them to cause a voltage of aimPU.
func solarInstance(f *feeder, options Options, aimPU float64) (inverters []demand.Inverter, warnings []string, err error) {
	if options.InstanceFile != "" {
		inverters, err = f.readInverters(options.InstanceFile)
		return inverters, nil, err
	}
	if inverters = demand.DrawInverters(f.loadPlaces(), options.InstanceSeed); len(inverters) == 0 {
		return nil, nil, f.errNoSites()
	}
	highestPU := func(size float64) float64 {
		plant := solarPlant(f, inverters, size)
		if plant.measure(make([]float64, 2*len(inverters))) != nil {
			return math.NaN()
		}
		return f.voltageRange(plant.measured).high
	}
	var loadKW float64
	for _, port := range f.ports {
		loadKW += math.Hypot(port.nominal[activeLoad], port.nominal[reactiveLoad]) * f.kWPerUnit
	}
	size, reached := sizeFor(highestPU, aimPU, loadKW/float64(len(inverters)))
	if !reached {
		warnings = append(warnings, fmt.Sprintf("no size of the solar plants makes the highest voltage %.4g p.u., and it is %.4f: "+
			"set vmax, or give an instance file", aimPU, highestPU(size)))
	}
	// The last digits vary by processor, and must not change the instance.
	size, _ = strconv.ParseFloat(strconv.FormatFloat(size, 'e', 8, 64), 64)
	for i := range inverters {
		inverters[i].PeakKW *= size
	}
	return inverters, warnings, nil
}

func (f *feeder) errNoSites() error {
	return fmt.Errorf("%s has no load to put a solar plant beside: give an instance file", f.grid.Name)
}

func (f *feeder) readInverters(path string) ([]demand.Inverter, error) {
	inverters, err := demand.ReadInverters(path, f.loadPlaces())
	for _, inverter := range inverters {
		if port := f.ports[inverter.Place]; port.meter == unfed {
			return nil, fmt.Errorf("%s: no source reaches bus %s, so it cannot have a plant", path, port.Bus)
		}
	}
	return inverters, err
}

// sizeFor finds where a voltage first rises through aimPU. It may never do so:
// exports lower it again on their way to the nose. A size well short of that is then returned.
func sizeFor(voltagePU func(size float64) float64, aimPU, usualSize float64) (size float64, reached bool) {
	sizes, voltages := []float64{0}, []float64{voltagePU(0)}
	for size = usualSize / 16; size < 1e4*usualSize; size *= 1.25 {
		voltage := voltagePU(size)
		if math.IsNaN(voltage) {
			break
		}
		if low := sizes[len(sizes)-1]; voltage >= aimPU && voltages[len(sizes)-1] < aimPU {
			for size-low > 1e-12*size {
				if middle := (low + size) / 2; voltagePU(middle) >= aimPU {
					size = middle
				} else {
					low = middle
				}
			}
			return size, true
		}
		sizes, voltages = append(sizes, size), append(voltages, voltage)
	}
	if best := slices.Index(voltages, slices.Max(voltages)); best > 0 && voltages[0] < aimPU {
		return min(sizes[best], 0.6*sizes[len(sizes)-1]), false
	}
	return min(usualSize, max(sizes[len(sizes)-1]/2, usualSize/1024)), false
}
