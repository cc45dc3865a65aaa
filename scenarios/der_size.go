package scenarios

import (
	"fmt"
	"math"
)

const (
	// Drawn plants take a loading this far beyond its rating, unless a voltage gets to its own mark first.
	overload = 0.3
	// Outside these, drawn plants are no likely future of the feeder.
	smallPenetration, largePenetration = 0.05, 10
)

// size scales the plants to a penetration, or else to the least size that makes a real problem.
// The case's own plants and a file's keep theirs, unless a built-in case would then have no problem.
func (p *plantSet) size(penetration *float64, limits, dark band) error {
	perPenetration := p.nominalLoadKW() / p.peakKW()
	// stress is 0 where the first limit is reached, and 1 at the size that drawn plants get.
	stress := func(size float64) float64 {
		plant, err := p.atRest(size)
		if err != nil {
			return math.NaN()
		}
		worst := (p.voltageRange(plant.measured).high - max(limits.high, dark.high)) / overvoltagePU
		for _, k := range p.watched {
			worst = max(worst, (p.grid.WeightedLoadings(plant.measured)[k]/LoadingWeight-1)/overload)
		}
		return worst
	}
	needed := func() (size float64, reached bool) {
		size, reached = sizeFor(stress, 1, perPenetration)
		// Rounding up keeps the last digits of a processor, and the edge of a tap step, from deciding.
		unit := math.Pow10(int(math.Floor(math.Log10(size/perPenetration))) - 2)
		return math.Ceil(size/perPenetration/unit) * unit * perPenetration, reached
	}
	size := 1.0
	if penetration != nil {
		if size = *penetration * perPenetration; !(size > 0) || math.IsInf(size, 0) {
			return fmt.Errorf("penetration is %g: it is the plants' total peak over the nominal load, such as 1.5, and must be positive", *penetration)
		}
	}
	warn := func(text string) { p.warnings = append(p.warnings, text) }
	harmless := (penetration != nil || p.origin != drawn) && stress(size) <= 0
	switch {
	case penetration == nil && (p.origin == drawn || harmless && p.origin == ownPlants && p.builtin != ""):
		var reached bool
		switch size, reached = needed(); {
		case !reached:
			warn(fmt.Sprintf("no size of the plants takes a voltage of %s far above its limit, or overloads a rated element, so they are %.3g times its load: "+
				"set -penetration, or a lower -vmax", p.grid.Name, size/perPenetration))
		case size/perPenetration < smallPenetration:
			warn(fmt.Sprintf("%s has one weak spot, where plants of only %.3g times its load break a limit: for a problem of the whole feeder, try -penetration 0.5",
				p.grid.Name, size/perPenetration))
		case size/perPenetration > largePenetration:
			warn(fmt.Sprintf("%s is so strong, or so lightly loaded, that it takes plants of %.3g times its load to break a limit: set -penetration, or a lower -vmax",
				p.grid.Name, size/perPenetration))
		}
	case harmless:
		advice := "a lower -vmax"
		if enough, reached := needed(); reached {
			advice = fmt.Sprintf("-penetration %.3g", enough/perPenetration)
		}
		warn(fmt.Sprintf("plants of %.3g times the load overload nothing and raise no voltage above its limit, even in full sun, so there is little to control: try %s",
			size/perPenetration, advice))
	}
	for i := range p.inverters {
		p.inverters[i].PeakKW *= size
	}
	return nil
}
