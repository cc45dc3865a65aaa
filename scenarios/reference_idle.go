package scenarios

// idleFeeder follows the controls through a day at x = 0, and the reference starts each step from there.
// From its own last taps, it would ratchet them up against its reactive power, to several times the cost.
// From the case's taps, it would always find them at one edge of their band, as no run does.
type idleFeeder struct {
	// Whichever steps are asked for, the controls get there by the same path, and leave it only in aside.
	onPath, aside *plant
	path          []int // the steps still ahead
}

func newIdleFeeder(moving *plant, path []int) *idleFeeder {
	f := &idleFeeder{moving.clone(), moving.clone(), path}
	f.onPath.tolerate(coarse.errorPU())
	f.aside.tolerate(coarse.errorPU())
	return f
}

// at returns the network with its controls at rest at a step, which is no earlier than the last.
// Where x = 0 has no power flow, they stay as they are.
func (f *idleFeeder) at(step int) network {
	for ; len(f.path) > 0 && f.path[0] < step; f.path = f.path[1:] {
		f.onPath.seek(f.path[0])
		_, _ = f.onPath.rest()
	}
	f.aside.seek(step)
	f.aside.network.takeOver(f.onPath.network)
	_, _ = f.aside.rest()
	return f.aside.network
}
