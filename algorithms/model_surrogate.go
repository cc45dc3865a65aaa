package algorithms

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/internal/qp"
)

// surrogate knows the costs and penalties, and learns a linear model of the
// measurements. It starts from the cheapest point, whatever start it is given, and
// at first probes only the variables that their costs do not rule out.
var surrogate = Method{
	Name:          "surrogate",
	Summary:       "grey box: known costs, and a learned linear model of the measurements",
	Reads:         FieldRadius,
	GreyBox:       true,
	HearsFailures: true,
	Defaults:      sequentialDefaults,
	Run:           runSurrogate,
}

type greyModel struct {
	sequential
	structure *Structure
	round     int

	slopes   [][]float64 // by measurement, then variable
	modelled []bool      // a variable without slopes stays where it is
	damping  float64     // stands in for the curvature that a linear model lacks
	solution qp.Solution
}

func runSurrogate(o *Oracle, start Point, settings Settings) error {
	o.moveToCheapest(start.X)
	return persist(o, start.X, func(x []float64) error { return searchOnSurrogate(o, x, settings) })
}

func searchOnSurrogate(o *Oracle, x []float64, settings Settings) error {
	structure := o.Structure()
	base, err := newSequential(o, x, settings, structure.Measurements)
	if err != nil {
		return err
	}
	m := &greyModel{sequential: base, structure: structure, modelled: make([]bool, len(x)), damping: 1e-6}
	for range structure.Measurements {
		m.slopes = append(m.slopes, make([]float64, len(x)))
	}
	// Noisy slopes rule nothing out.
	for everything := o.unsteady(); ; m.round++ {
		if err := m.learn(everything); err != nil {
			return err
		}
		complete, residual := !slices.Contains(m.modelled, false), m.residual()
		if complete {
			m.report(residual)
		}
		moved := false
		if residual > kktTolerance {
			if moved, err = m.advance(); err != nil {
				return err
			}
		}
		if !moved && complete {
			return o.Recommend(m.best.x, m.multipliers)
		}
		// Once the cheap variables are settled, check that the others were rightly left out.
		if everything = everything || !moved || m.round > 0; moved {
			clear(m.modelled)
		}
	}
}

func (m *greyModel) costGradient() []float64 {
	gradient := make([]float64, len(m.best.x))
	for i, x := range m.best.x {
		gradient[i] = 2*m.structure.Quadratic[i]*x + m.structure.Linear[i]
	}
	return gradient
}

// learn probes variables from the cheapest to move upwards. It ends when moving
// the next would cost more than any probed so far is worth, at the model's prices.
func (m *greyModel) learn(everything bool) error {
	cost := m.costGradient()
	waiting := slices.DeleteFunc(indices(len(cost)), func(i int) bool { return m.modelled[i] })
	slices.SortStableFunc(waiting, func(a, b int) int { return cmp.Compare(m.margin(a, cost[a]), m.margin(b, cost[b])) })
	batch := max(4, len(cost)/32)
	if everything {
		batch = len(cost)
	}
	for len(waiting) > 0 {
		count := min(batch, len(waiting))
		err := m.probe(m.round, waiting[:count], func(i int, perUnit float64, probe *Values) {
			for k, row := range m.slopes {
				row[i] = (probe.Measurements[k] - m.best.Measurements[k]) * perUnit
			}
			m.modelled[i] = true
		})
		if err != nil {
			return err
		}
		waiting = waiting[count:]
		m.solve(m.best.Measurements)
		var worth float64
		for i, modelled := range m.modelled {
			if modelled {
				worth = max(worth, math.Abs(m.solution.Reduced[i]-cost[i]))
			}
		}
		if len(waiting) > 0 && m.margin(waiting[0], cost[waiting[0]]) > worth {
			break
		}
	}
	m.setMultipliers(m.solution.Multipliers)
	return nil
}

// solve minimises the known objective on the model that has these measurements at the best point.
func (m *greyModel) solve(measurements []float64) {
	p := m.box()
	p.Gradient = m.costGradient()
	p.Diagonal = m.leastCurvature(p.Gradient, m.damping)
	for i, modelled := range m.modelled {
		if p.Diagonal[i] += max(2*m.structure.Quadratic[i], 0); !modelled {
			p.Lower[i], p.Upper[i] = 0, 0
		}
	}
	yieldPrice := m.yieldPrice(p.Gradient)
	for _, limit := range m.structure.Limits {
		row := qp.Row{Slope: m.slopes[limit.Measurement], Offset: measurements[limit.Measurement] - limit.Bound}
		row.Most = yieldPrice(row.Slope)
		if limit.AtLeast {
			row.Slope, row.Offset = floats.ScaleTo(make([]float64, len(row.Slope)), -1, row.Slope), -row.Offset
		}
		p.Rows = append(p.Rows, row)
	}
	for _, penalty := range m.structure.Penalties {
		slope, value, softness := m.slopes[penalty.Measurement], measurements[penalty.Measurement], 1/(2*penalty.Weight)
		p.Rows = append(p.Rows,
			qp.Row{Slope: slope, Offset: max(value-penalty.High, -1e100), Most: math.Inf(1), Softness: softness},
			qp.Row{Slope: slope, Offset: min(value-penalty.Low, 1e100), Least: math.Inf(-1), Softness: softness})
	}
	m.solution = p.Solve(m.ctx, m.solution.Multipliers)
}

// advance damps the model until its minimiser is better than the best point.
func (m *greyModel) advance() (moved bool, err error) {
	const mostTrials = 8
	for range mostTrials {
		candidate, err := m.track()
		if err != nil {
			return false, err
		}
		if present := m.merit(m.best); m.merit(candidate) < present-1e-13*math.Abs(present) {
			m.damping = max(m.damping/2, 1e-6)
			return true, m.moveTo(candidate)
		}
		m.damping = max(4*m.damping, 0.01)
	}
	return false, nil
}

// track visits the model's minimiser, and shifts the model to agree with what is
// measured there, for as long as that finds better points. It returns the last of them.
func (m *greyModel) track() (leader visited, err error) {
	const mostCorrections = 8
	shifted := slices.Clone(m.best.Measurements)
	var previous []float64
	for correction := range mostCorrections {
		m.solve(shifted)
		step := m.solution.D
		if correction > 0 && floats.Distance(step, previous, 2) <= 1e-5*floats.Norm(step, 2) {
			break
		}
		candidate, err := m.visit(step)
		if err != nil {
			return visited{}, err
		}
		if correction > 0 && m.merit(candidate) >= m.merit(leader) {
			break
		}
		if leader = candidate; m.merit(leader) < m.merit(m.best) {
			if err := m.Recommend(leader.x, m.multipliers); err != nil {
				return visited{}, err
			}
		}
		for k, row := range m.slopes {
			shifted[k] = candidate.Measurements[k] - floats.Dot(row, step)
		}
		previous = step
	}
	return leader, nil
}

// residual is the KKT residual over the modelled variables.
func (m *greyModel) residual() float64 {
	gradient := m.costGradient()
	for _, penalty := range m.structure.Penalties {
		floats.AddScaled(gradient, 2*penalty.Weight*penalty.Excess(m.best.Measurements), m.slopes[penalty.Measurement])
	}
	lagrangian := slices.Clone(gradient)
	for j, limit := range m.structure.Limits {
		floats.AddScaled(lagrangian, limit.Sign()*m.multipliers[j], m.slopes[limit.Measurement])
	}
	for i, modelled := range m.modelled {
		if !modelled {
			lagrangian[i] = 0
		}
	}
	return m.kkt(gradient, lagrangian)
}
