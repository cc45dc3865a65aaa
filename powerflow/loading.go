package powerflow

import (
	"math"
	"slices"

	"github.com/zogrid/zogrid/grid"
)

// Loading is what a line or transformer carries, as a share of its rating.
type Loading struct {
	Element string  `json:"element"`
	Loading float64 `json:"loading"`
}

// terminal is a connected end of a branch. The taps take the voltages of this
// node and of the far one to the pi section.
type terminal struct {
	side              grid.End
	here, there       int32
	hereTap, thereTap complex128
	y, shunt          complex128
}

// current is what enters the pi section.
func (t *terminal) current(v []complex128) complex128 {
	here := v[t.here] * t.hereTap
	return t.y*(here-v[t.there]*t.thereTap) + t.shunt*here
}

// terminals returns both ends of a closed branch, the one that an open branch hangs from, or none.
func (m *model) terminals(branch grid.Branch, index map[int]int) []terminal {
	y, perTap := admittanceAndTap(branch)
	charging := complex(0, branch.ChargingPU/2)
	from, to := m.nodeOf[index[branch.From]], m.nodeOf[index[branch.To]]
	near := terminal{grid.FromEnd, from, to, perTap, 1, y, charging + branch.FromShuntPU}
	far := terminal{grid.ToEnd, to, from, 1, perTap, y, charging + branch.ToShuntPU}
	if !branch.OutOfService && int(max(from, to)) < m.alive {
		return []terminal{near, far}
	}
	if branch.HangsFrom == grid.ToEnd {
		near, far = far, near
	}
	if branch.HangsFrom == grid.NeitherEnd || int(near.here) >= m.alive {
		return nil
	}
	near.there, near.y, near.shunt = near.here, 0, near.shunt+y*far.shunt/(y+far.shunt)
	return []terminal{near}
}

// gauge is a terminal with a rating. Those of one element lie together.
type gauge struct {
	terminal
	element int32
	ofPower bool
	weight  float64 // turns the squared current, or power, into the squared loading
}

func (g *gauge) squaredLoading(v []complex128) float64 {
	loading := g.weight * squared(g.current(v))
	if g.ofPower {
		loading *= squared(v[g.here])
	}
	return loading
}

func (m *model) addGauges(index map[int]int) {
	for k, element := range m.net.RatedElements() {
		m.rated = append(m.rated, element.Name)
		for _, i := range element.Branches {
			rating, ends := m.net.Branches[i].Rating, m.terminals(m.net.Branches[i], index)
			if len(ends) == 2 && rating.OfCurrent && rating.FromMVA == rating.ToMVA && ends[0].hereTap == 1 && ends[0].shunt == 0 && ends[1].shunt == 0 {
				ends = ends[:1] // both carry the same current
			}
			for _, end := range ends {
				if pu := [2]float64{rating.FromMVA, rating.ToMVA}[end.side-grid.FromEnd] / m.net.BaseMVA; pu > 0 {
					m.gauges = append(m.gauges, gauge{end, int32(k), !rating.OfCurrent, squared(end.hereTap) / (pu * pu)})
				}
			}
		}
	}
}

// Rated names the elements that have a rating, as [grid.Network.RatedElements] does.
func (s *Solver) Rated() []string { return slices.Clone(s.rated) }

// Loadings writes the loading of each rated element into shares, or NaN without
// a solution. An element's loading is that of its most loaded end.
func (s *Solver) Loadings(shares []float64) {
	shares = shares[:len(s.rated)]
	if !s.solved {
		for k := range shares {
			shares[k] = math.NaN()
		}
		return
	}
	clear(shares)
	for i := range s.gauges {
		g := &s.gauges[i]
		shares[g.element] = max(shares[g.element], g.squaredLoading(s.voltage))
	}
	for k, square := range shares {
		shares[k] = math.Sqrt(square)
	}
}

// addLoadingSlopes adds the derivatives of the weighted loadings with respect to
// each unknown node's (relative magnitude, angle).
func (s *Solver) addLoadingSlopes(weights []float64, slopes []complex128) {
	// Below this, the direction of a current is that of its rounding error.
	const leastLoading = 1e-9
	v := s.voltage
	for i := 0; i < len(s.gauges); {
		g := &s.gauges[i]
		for i++; i < len(s.gauges) && s.gauges[i].element == g.element; i++ {
			if weights[g.element] != 0 && s.gauges[i].squaredLoading(v) > g.squaredLoading(v) {
				g = &s.gauges[i]
			}
		}
		if weights[g.element] == 0 {
			continue
		}
		loading, current := math.Sqrt(g.squaredLoading(v)), g.current(v)
		if loading < leastLoading {
			continue
		}
		weighted := weights[g.element] * loading
		pull := scale(current, weighted/squared(current))
		if int(g.here) < len(slopes) {
			if slopes[g.here] += timesConj(pull, (g.y+g.shunt)*v[g.here]*g.hereTap); g.ofPower {
				slopes[g.here] += complex(weighted, 0)
			}
		}
		if int(g.there) < len(slopes) {
			slopes[g.there] -= timesConj(pull, g.y*v[g.there]*g.thereTap)
		}
	}
}
