package powerflow

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/powerflow/internal/sparse"
)

// leastImpedancePU keeps the Jacobian meaningful in double precision. Raising a
// smaller impedance to it moves voltages by about as much.
const leastImpedancePU = 1e-12

const radiansPerDegree = math.Pi / 180

// model is a network compiled for solving; it never changes, so solvers share it.
// Its nodes are the unknown buses in elimination order, then the reference
// buses, then the isolated ones. All is per unit.
type model struct {
	net            *grid.Network
	warnings       []string
	unknown, alive int     // nodes below these are unknown, and not isolated
	nodeOf, busOf  []int32 // between positions in net.Buses and nodes
	roles          []busRole
	start          []complex128
	pvNodes        []int32

	lines        []line
	transformers []transformer
	shunts       []shunt // all that joins each node to earth
	leaks        []shunt // the part of that which is lost in branches
	dependents   []dependent
	rated        []string // the names of the rated elements
	gauges       []gauge

	pattern        *sparse.Pattern
	selfAdmittance []complex128
	couplings      []coupling
	radial         bool // see [feeder]
}

type line struct {
	from, to int32
	y        complex128
}

type transformer struct {
	line
	perTap complex128 // 1 / (ratio·e^(j·shift))
}

type shunt struct {
	node int32
	y    complex128
}

// coupling holds the two off-diagonal admittances between unknown nodes.
type coupling struct {
	row, column, slot int32
	lower, upper      complex128
}

func compile(source *grid.Network) (*model, error) {
	if err := source.Validate(); err != nil {
		return nil, err
	}
	net := source.Scaled(1)
	index := net.BusIndex()
	roles, warnings, err := assignRoles(net, index)
	if err != nil {
		return nil, err
	}
	m := &model{net: net, warnings: warnings}
	m.orderNodes(roles, index)

	shunts := make([]complex128, len(net.Buses))
	for node, i := range m.busOf {
		bus, role := net.Buses[i], roles[i]
		m.roles = append(m.roles, role)
		m.start = append(m.start, cmplx.Rect(cmp.Or(role.setpointPU, bus.VmPU, 1), bus.VaDeg*radiansPerDegree))
		shunts[node] = complex(bus.ShuntMW/net.BaseMVA, bus.ShuntMVAr/net.BaseMVA)
		if role.kind == grid.PV {
			m.pvNodes = append(m.pvNodes, int32(node))
		}
		if bus.Dependence != (grid.VoltageDependence{}) && node < m.alive {
			m.dependents = append(m.dependents, dependent{int32(node), bus.Dependence, role.staticPU})
		}
	}
	m.selfAdmittance = make([]complex128, len(net.Buses))
	for _, branch := range net.Branches {
		if t, live := m.series(branch, index); live {
			m.addSeries(t)
		}
		for _, end := range m.terminals(branch, index) {
			y := scale(end.shunt, squared(end.hereTap))
			if shunts[end.here] += y; real(y) != 0 {
				m.leaks = append(m.leaks, shunt{end.here, y})
			}
		}
	}
	m.addGauges(index)
	// In node order, consecutive lines rarely share a bus, so their sums overlap.
	slices.SortStableFunc(m.lines, func(a, b line) int { return cmp.Compare(min(a.from, a.to), min(b.from, b.to)) })
	for node, y := range shunts[:m.alive] {
		if y != 0 {
			m.shunts = append(m.shunts, shunt{int32(node), y})
			m.selfAdmittance[node] += y
		}
	}
	m.radial = m.isRadial()
	return m, nil
}

func (m *model) orderNodes(roles []busRole, index map[int]int) {
	m.nodeOf, m.busOf = make([]int32, len(roles)), make([]int32, len(roles))
	count := 0
	number := func(kinds ...grid.BusType) int {
		for i, role := range roles {
			if slices.Contains(kinds, role.kind) {
				m.nodeOf[i] = int32(count)
				count++
			}
		}
		return count
	}
	m.unknown, m.alive = number(grid.PQ, grid.PV), number(grid.Reference)
	number(grid.Isolated)

	var edges [][2]int32
	for _, branch := range m.net.Branches {
		if t, live := m.series(branch, index); live {
			edges = append(edges, [2]int32{t.from, t.to})
		}
	}
	m.pattern = sparse.Analyse(m.unknown, edges)
	for i, node := range m.nodeOf {
		if int(node) < m.unknown {
			m.nodeOf[i] = m.pattern.Position[node]
		}
		m.busOf[m.nodeOf[i]] = int32(i)
	}
}

// series returns a branch's series element, and whether it carries anything.
func (m *model) series(branch grid.Branch, index map[int]int) (t transformer, live bool) {
	t.from, t.to = m.nodeOf[index[branch.From]], m.nodeOf[index[branch.To]]
	if branch.OutOfService || int(max(t.from, t.to)) >= m.alive {
		return t, false
	}
	t.y, t.perTap = admittanceAndTap(branch)
	return t, true
}

func admittanceAndTap(branch grid.Branch) (y, perTap complex128) {
	z := complex(branch.RPU, branch.XPU)
	if cmplx.Abs(z) < leastImpedancePU {
		z = cmplx.Rect(leastImpedancePU, cmplx.Phase(z))
	}
	return 1 / z, cmplx.Rect(1/cmp.Or(branch.Ratio, 1), -branch.ShiftDeg*radiansPerDegree)
}

func (m *model) addSeries(t transformer) {
	if t.perTap == 1 {
		m.lines = append(m.lines, t.line)
	} else {
		m.transformers = append(m.transformers, t)
	}
	m.selfAdmittance[t.from] += t.y * complex(squared(t.perTap), 0)
	m.selfAdmittance[t.to] += t.y
	if int(max(t.from, t.to)) >= m.unknown {
		return
	}
	c := coupling{t.from, t.to, m.pattern.Slot(t.from, t.to), -t.y * conj(t.perTap), -t.y * t.perTap}
	if c.row < c.column {
		c.row, c.column, c.lower, c.upper = c.column, c.row, c.upper, c.lower
	}
	m.couplings = append(m.couplings, c)
}

func (m *model) busID(node int) int { return m.net.Buses[m.busOf[node]].ID }

func conj(z complex128) complex128 { return complex(real(z), -imag(z)) }

func squared(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func scale(z complex128, factor float64) complex128 { return complex(real(z)*factor, imag(z)*factor) }

func magnitude(z complex128) float64 { return math.Sqrt(squared(z)) }
