package scenarios

import (
	"github.com/zogrid/zogrid/algorithms"
)

const totalLoad = "total load"

var partNames = [powerParts]string{"p shed", "q shed", "curtailment", "q"}

func (p port) label() string {
	if p.Name != "" {
		return p.Name
	}
	return "bus " + p.Bus
}

// names calls a plant's variables, constraints and measurements by their places. No two share a name.
func (f *feeder) names(p *plant) (names algorithms.Names) {
	for _, c := range p.devices.controls {
		names.Variables = append(names.Variables, partNames[c.part]+" at "+f.ports[p.devices.nominal[c.slot].port].label())
	}
	uses := make(map[string]int, len(f.meters))
	for _, m := range f.meters {
		uses[m.name]++
	}
	names.Measurements = []string{totalLoad}
	for _, m := range f.meters {
		name := "voltage at " + m.name
		if uses[m.name] > 1 {
			name += " (" + f.ports[m.port].label() + ")"
		}
		names.Measurements = append(names.Measurements, name)
	}
	for _, element := range f.grid.Rated {
		names.Measurements = append(names.Measurements, "loading/10 of "+element.label())
	}
	for _, limit := range p.structure.Limits {
		name := names.Measurements[limit.Measurement]
		switch {
		case limit.Measurement > len(f.meters):
			name = "loading of " + f.grid.Rated[limit.Measurement-1-len(f.meters)].label()
		case limit.AtLeast:
			name = "lower " + name
		case limit.Measurement > 0:
			name = "upper " + name
		}
		names.Constraints = append(names.Constraints, name)
	}
	return names
}
