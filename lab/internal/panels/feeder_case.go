package panels

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/lab/internal/draw"
	"github.com/zogrid/zogrid/powerflow"
)

// feeder is a case, with what the first page needs of it at every move of a slider.
type feeder struct {
	cases.Case
	*draw.Feeder
	warnings  []string
	positions map[string]int      // of the buses, by name
	ends      map[string][][2]int // the wires of each element, by name
	loadKW    float64
	// loaded are the buses whose power can be changed, the furthest from the source first.
	loaded []int
	// The lab's own solar plants stand at the ends of the longest laterals, and are all of one size.
	plants []int
	peakKW float64
	nose   *powerflow.NoseCurve // nil if there is none
}

func openFeeder(f flags) (*feeder, error) {
	const mostNoseBuses = 2500
	spec, err := f.spec()
	if err != nil {
		return nil, err
	}
	if len(spec.Cases) != 1 {
		return nil, errSeveral
	}
	name := spec.Cases[0]
	opened, warnings, err := cases.Open(name, spec.CaseOptions)
	if err != nil {
		return nil, err
	}
	d := &feeder{Case: opened, warnings: warnings, positions: map[string]int{}, ends: map[string][][2]int{}}
	if opened.Circuit != nil {
		d.describeCircuit()
	} else if err := d.describeNetwork(); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	d.loaded = slices.DeleteFunc(d.loaded, func(bus int) bool { return !d.Places[bus].Shown })
	slices.SortStableFunc(d.loaded, func(a, b int) int { return d.Places[b].Column - d.Places[a].Column })
	d.loadKW = cmp.Or(d.loadKW, 1000)
	d.placePlants()
	if opened.Network != nil && len(d.Names) <= mostNoseBuses {
		d.nose, _ = powerflow.TraceNose(opened.Network) // the page does without
	}
	return d, nil
}

func (f *feeder) describeNetwork() error {
	net := f.Network
	solver, err := powerflow.New(net, powerflow.Options{})
	if err != nil {
		return err
	}
	var names []string
	var sources []int
	for i, bus := range net.Buses {
		names, f.positions[bus.Label()] = append(names, bus.Label()), i
		if role := solver.Role(i); role == grid.Reference {
			sources = append(sources, i)
		} else if role != grid.Isolated && !bus.Internal {
			f.loaded, f.loadKW = append(f.loaded, i), f.loadKW+1000*math.Abs(bus.LoadMW)
		}
	}
	var branches [][2]int
	index := net.BusIndex()
	for _, element := range net.Elements() {
		for _, i := range element.Branches {
			b := net.Branches[i]
			from, to := index[b.From], index[b.To]
			if !b.OutOfService && solver.Role(from) != grid.Isolated && solver.Role(to) != grid.Isolated {
				branches, f.ends[element.Name] = append(branches, [2]int{from, to}), append(f.ends[element.Name], draw.Pair(from, to))
			}
		}
	}
	f.Feeder = draw.NewFeeder(names, sources, branches)
	return nil
}

func (f *feeder) describeCircuit() {
	c := f.Circuit
	var names []string
	for i, bus := range c.Buses {
		names, f.positions[bus.Name] = append(names, bus.Name), i
	}
	for _, load := range c.Loads {
		f.loaded, f.loadKW = append(f.loaded, load.Bus), f.loadKW+math.Abs(load.KW)
	}
	slices.Sort(f.loaded)
	f.loaded = slices.Compact(f.loaded)
	for _, element := range c.RatedElements() {
		from, to := c.Ends(element)
		f.ends[c.Elements[element].Name] = [][2]int{draw.Pair(f.positions[from], f.positions[to])}
	}
	var branches [][2]int
	for _, b := range c.Branches() {
		branches = append(branches, [2]int{b.From, b.To})
	}
	f.Feeder = draw.NewFeeder(names, []int{max(0, c.SourceBus())}, branches)
}

// placePlants sizes them to lift the voltage by about a tenth in full sun, within twice the load.
func (f *feeder) placePlants() {
	const mostPlants, risePU = 4, 0.1
	for _, bus := range f.loaded {
		if len(f.plants) < mostPlants && !slices.ContainsFunc(f.plants, func(plant int) bool { return f.near(bus, plant) }) {
			f.plants = append(f.plants, bus)
		}
	}
	largestKW := 2 * f.loadKW / float64(max(len(f.plants), 1))
	f.peakKW = largestKW / 1000
	dark, darkErr := f.solve(1, nil)
	lit, litErr := f.solve(1, f.sunshine(1))
	rise := 0.0
	for bus := range f.Names {
		if darkErr == nil && litErr == nil {
			rise = max(rise, lit.vmPU[bus]-dark.vmPU[bus])
		}
	}
	f.peakKW = min(largestKW, f.peakKW*risePU/rise)
	unit := draw.RoundStep(f.peakKW / 20)
	f.peakKW = tidy(unit * math.Round(f.peakKW/unit))
}

// near reports whether a bus is on the way to a plant, or only a short spur from it.
func (f *feeder) near(bus, plant int) bool {
	fork := bus
	for fork != plant && fork >= 0 && plant >= 0 {
		if f.Places[fork].Column >= f.Places[plant].Column {
			fork = f.Places[fork].Parent
		} else {
			plant = f.Places[plant].Parent
		}
	}
	return fork >= 0 && fork == plant && 4*(f.Places[bus].Column-f.Places[fork].Column) < f.Places[bus].Column
}

func (f *feeder) sunshine(share float64) (injections []cases.Injection) {
	for _, bus := range f.plants {
		if share > 0 {
			injections = append(injections, cases.Injection{Bus: f.Names[bus], KW: tidy(share * f.peakKW)})
		}
	}
	return injections
}
