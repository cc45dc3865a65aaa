package circuit

import "slices"

// SolarSystem marks a generator as a solar plant.
type SolarSystem struct {
	Generator int // in [Circuit.Generators]
	// PeakKW is its output in full sun, at a power factor of 1 and within its inverter's rating.
	PeakKW, KVA float64
	Irradiance  float64 // at which the generator has its present output; 1 is full sun
}

// SolarAsLoads returns a copy in which the solar systems are no generators, but
// loads without power. System k becomes Loads[len(c.Loads)+k]. A solver then
// meters its terminals, and injects any power there, as at another load.
func (c *Circuit) SolarAsLoads() *Circuit {
	moved := *c
	moved.Loads, moved.Generators, moved.SolarSystems = slices.Clone(c.Loads), nil, nil
	isSolar := make([]bool, len(c.Generators))
	for _, system := range c.SolarSystems {
		plant := c.Generators[system.Generator]
		plant.KW, plant.KVAr = 0, 0
		moved.Loads, isSolar[system.Generator] = append(moved.Loads, plant), true
	}
	renumbered := make([]int, len(c.Generators))
	for i, generator := range c.Generators {
		if !isSolar[i] {
			renumbered[i], moved.Generators = len(moved.Generators), append(moved.Generators, generator)
		}
	}
	moved.VoltageHolders = slices.Clone(c.VoltageHolders)
	for i, holder := range c.VoltageHolders {
		moved.VoltageHolders[i].Generator = renumbered[holder.Generator]
	}
	return &moved
}
