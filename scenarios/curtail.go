package scenarios

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/demand"
)

const (
	penaltyWeight       = 20
	defaultCurtailShare = 0.12
)

// curtailBand is the paper's.
var curtailBand = band{0.96, 1.04}

func definePenalized(f *feeder, options Options) (*draft, error) {
	d, err := defineCurtailment(f, options)
	if err != nil {
		return nil, err
	}
	s := d.plant.structure
	target := algorithms.Penalty{Low: s.Limits[0].Bound, High: s.Limits[0].Bound, Weight: penaltyWeight}
	s.Penalties = append([]algorithms.Penalty{target}, d.limits.penalties(f.meters, penaltyWeight)...)
	return d, nil
}

func defineVoltage(f *feeder, options Options) (*draft, error) {
	d, err := defineCurtailment(f, options)
	if err != nil {
		return nil, err
	}
	s := d.plant.structure
	s.Limits = append(s.Limits, d.limits.limits(f.meters)...)
	return d, nil
}

// defineCurtailment has the loads' costs, and the limit on their total.
func defineCurtailment(f *feeder, options Options) (*draft, error) {
	loads, err := f.flexibleLoads(options)
	if err != nil {
		return nil, err
	}
	if len(loads) == 0 {
		return nil, fmt.Errorf("%s has no positive load to curtail", f.grid.Name)
	}
	d := curtailable(f, loads)
	upper := d.problem.Upper
	var active []float64
	for _, load := range loads {
		if load.Kind == demand.Active {
			active = append(active, load.NominalPU)
		}
	}

	if err := d.plant.measure(d.problem.Lower); err != nil {
		return nil, fmt.Errorf("%s at its nominal loads: %w", f.grid.Name, err)
	}
	nominalKW, flexibleKW := d.plant.measured[0]*f.kWPerUnit, floats.Sum(active)*f.kWPerUnit
	// A transmission grid may have no power flow without its loads; its losses are then taken to stay.
	leastKW := nominalKW - flexibleKW
	if bare := d.plant.clone(); bare.measure(upper) == nil {
		leastKW = min(leastKW, bare.measured[0]*f.kWPerUnit)
	}
	curtailKW := defaultCurtailShare * nominalKW
	switch {
	case f.builtin == "141" || f.grid.Name == "case141" && len(f.grid.BusIDs) == 141:
		curtailKW = paperCurtailKW
	case curtailKW <= 0: // the feeder exports
		curtailKW = defaultCurtailShare * (nominalKW - leastKW)
	}
	if d.display.TargetKW, err = options.target(nominalKW, leastKW, curtailKW); err != nil {
		return nil, err
	}
	targetPU := d.display.TargetKW / f.kWPerUnit
	d.plant.structure.Limits = []algorithms.Limit{{Bound: targetPU}}
	// Fewer digits of the target count, as its last ones vary by processor.
	d.figures = []float64{float64(float32(d.display.TargetKW))}
	d.remark = func(optimum *Reference) []string {
		return overshedding(floats.Sum(optimum.X[:len(active)])*f.kWPerUnit/flexibleKW, (nominalKW-d.display.TargetKW)/flexibleKW, d.limits)
	}

	if share := safeShare(d.plant, upper); share < 1 {
		d.problem.SafeShare = share
		d.warnings = append(d.warnings, fmt.Sprintf(
			"the power flow fails with much of the load curtailed, so starts curtail at most %g%% of each load, and runs may fail", 100*share))
	}
	if f.fitLimits {
		d.limits = fitCurtailBand(f, d.plant.clone(), upper, targetPU)
	}
	d.limits, err = d.limits.within(options)
	return d, err
}

func curtailable(f *feeder, loads []demand.Load) *draft {
	devices := newDevices(f)
	for _, load := range loads {
		part := activeLoad
		if load.Kind == demand.Reactive {
			part = reactiveLoad
		}
		devices.addControl(load.Bus, part)
	}
	d := &draft{
		plant: newPlant(f, devices, 1), loadShare: 1, limits: curtailBand, usualLimits: curtailBand,
		problem: algorithms.Problem{Lower: make([]float64, len(loads))},
		typical: !slices.ContainsFunc(loads, func(l demand.Load) bool { return !usualCost(l.Cost) }),
	}
	s := d.plant.structure
	for _, load := range loads {
		s.Quadratic, s.Linear, d.problem.Upper = append(s.Quadratic, load.A), append(s.Linear, load.B), append(d.problem.Upper, load.NominalPU)
	}
	return d
}

// overshedding takes the shares of the flexible load that the optimum sheds, and that the target asks for.
func overshedding(shed, asked float64, limits band) []string {
	if !(shed >= 0.75 && asked <= 0.5) {
		return nil
	}
	return []string{fmt.Sprintf("the optimum sheds %.0f%% of the load, though the target asks for %.0f%%: the voltage limits of %g and %g p.u. decide it. "+
		"Check the case's taps and base power, or set vmin and vmax", 100*shed, 100*max(asked, 0), limits.low, limits.high)}
}

// safeShare halves the box until a point well beyond its middle has a power flow.
// On a transmission grid, the reference bus cannot absorb half of the load.
func safeShare(plant *plant, nominalPU []float64) float64 {
	share, x := 1.0, make([]float64, len(nominalPU))
	for share > 0.01 && plant.clone().measure(floats.ScaleTo(x, 0.75*share, nominalPU)) != nil {
		share /= 2
	}
	return share
}

// fitCurtailBand returns limits that are met by shedding a quarter of every load,
// or as much more as the target needs. So they can be met, and not for nothing.
func fitCurtailBand(f *feeder, plant *plant, nominalPU []float64, targetPU float64) band {
	fitted, x := curtailBand, make([]float64, len(nominalPU))
	for share := 0.25; share <= 1 && plant.measure(floats.ScaleTo(x, share, nominalPU)) == nil; share += 0.125 {
		fitted = f.voltageRange(plant.measured).widened(0, 0.005)
		if fitted.high = max(fitted.high, curtailBand.high); plant.measured[0] <= targetPU {
			break
		}
	}
	return fitted
}
