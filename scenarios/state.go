package scenarios

import "slices"

// State is what a scorer wants to know of one step, beyond its measurements. No method sees it.
type State struct {
	// Done is what each variable really did, in the units of x: a curtailment goes no further than what is there.
	Done []float64
	// AvailableKW is the active power that x could have curtailed: the plants' in the present sun, or else the loads'.
	AvailableKW float64
	LossesKW    float64
	// Positions has the tap, or the steps in service, of each of [Grid.Controls].
	Positions []int
	// The operations are counted from the start of the run.
	TapOperations, CapacitorOperations int
}

// Witness is a black box that can tell the [State] behind its answers. Every box of a scenario on a grid is one.
type Witness interface {
	// KeepStates makes later calls of Evaluate keep the states.
	KeepStates()
	// States has one for each point of the last call, until the next. That of a failed point means nothing.
	States() []State
}

func (p *plant) KeepStates()     { p.keepsStates = true }
func (p *plant) States() []State { return p.states }

// expectStates makes room for those of a batch.
func (p *plant) expectStates(count int) {
	if p.keepsStates {
		p.states = slices.Grow(p.states[:0], count)[:count]
	}
}

// noteDevices fills in the part of a state that the powers decide.
func (p *plant) noteDevices(state *State) {
	state.Done, state.AvailableKW = state.Done[:0], 0
	for _, c := range p.devices.controls {
		available, done := p.available[c.slot].pu[c.part], p.powers[c.slot].pu[c.part]
		if c.part != reactiveOutput {
			done = available - done
		}
		if state.Done = append(state.Done, done); c.part == activeLoad || c.part == activeOutput {
			state.AvailableKW += available * p.kWPerUnit
		}
	}
}
