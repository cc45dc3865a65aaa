package threephase

// trend remembers how the powers and the voltages last moved. Through a day they
// mostly move on the same way, and a start that goes along saves a step.
type trend struct {
	branches []branchTrend
	length   float64 // of the last move of the powers, squared; 0 if the voltages did not follow from it alone
}

type branchTrend struct {
	net, move complex128 // its admittance at 1 p.u. at the last solve, and how that had changed
	before    complex128 // its change of voltage at the solve before
}

// follow moves the last solution on by as much of its own last move as the powers repeat of theirs.
func (t *trend) follow(demands []demand, across []complex128) {
	const leastCosineSquared, farthest = 0.8, 4
	branches, across := t.branches[:len(demands)], across[:len(demands)]
	along, length := 0.0, 0.0
	for i, d := range demands {
		b, net := &branches[i], d.rated-d.injected
		move := net - b.net
		along, length = along+real(move)*real(b.move)+imag(move)*imag(b.move), length+squared(move)
		b.net, b.move = net, move
	}
	share := 0.0
	if t.length > 0 && along*along > leastCosineSquared*length*t.length && length < farthest*farthest*t.length {
		share = along / t.length
	}
	t.length = length
	for i, now := range across {
		across[i], branches[i].before = now+scale(now-branches[i].before, share), now
	}
}
