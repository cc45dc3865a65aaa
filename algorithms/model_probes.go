package algorithms

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms/internal/regress"
)

// leastMoves is how often a round moves a variable that is not in doubt.
const leastMoves = 4

// drawProbes returns count steps from x. Each moves many variables at once, since
// noise hides one alone, and a variable moves the more often the greater its doubt.
// Three moves in four go as far as the radius and the box allow; the fourth goes
// half as far, which shows curvature.
func (o *Oracle) drawProbes(x []float64, radius float64, doubts []float64, count int) [][]regress.Term {
	probes, order := make([][]regress.Term, count), indices(count)
	for i, share := range moveShares(doubts) {
		down, up := min(x[i]-o.problem.Lower[i], radius), min(o.problem.Upper[i]-x[i], radius)
		if up+down == 0 {
			continue
		}
		moves := min(max(int(share*float64(count)), leastMoves), count)
		for k := range moves {
			pick := k + o.rng.IntN(count-k)
			order[k], order[pick] = order[pick], order[k]
			step := up
			if (float64(k)+0.5)*(up+down) < down*float64(moves) { // each side has its share of the room
				step = -down
			}
			if k%4 == 1 {
				step /= 2
			}
			probes[order[k]] = append(probes[order[k]], regress.Term{Index: i, Value: step})
		}
	}
	return probes
}

// moveShares returns the share of the probes in which each variable moves. An error's
// cost falls as 1/share, so the best shares go as the root of that cost.
func moveShares(doubts []float64) []float64 {
	const (
		mostShare = 0.6 // a variable that always moves has no contrast
		// Moving more at once would take the probes far from x.
		meanShare, fewestAtATime = 0.15, 4
	)
	shares := make([]float64, len(doubts))
	for i, doubt := range doubts {
		shares[i] = math.Sqrt(doubt)
	}
	total := floats.Sum(shares)
	atATime := max(meanShare*float64(len(shares)), fewestAtATime)
	for i, share := range shares {
		if shares[i] = atATime / float64(len(shares)); total > 0 && finite(total) {
			shares[i] = atATime * share / total
		}
		shares[i] = min(shares[i], mostShare)
	}
	return shares
}

// stepped returns x plus a sparse step.
func (o *Oracle) stepped(x []float64, step []regress.Term) []float64 {
	point := slices.Clone(x)
	for _, term := range step {
		point[term.Index] = o.moved(term.Index, x[term.Index], term.Value)
	}
	return point
}
