package algorithms

import (
	"math"
	"slices"

	"github.com/zogrid/zogrid/internal/qp"
)

// planner minimises a known objective on a linear model of its measurements,
// w + H·(x' − x). Few limits and penalties matter at once, so it starts from those
// of its last plan, and adds the ones that the answer breaks.
type planner struct {
	o         *Oracle
	structure *Structure
	slopes    [][]float64 // H, by measurement
	// multipliers has one entry per limit, then one per penalty. Each is the
	// derivative of the objective with respect to the measurement.
	multipliers []float64
	// margins, if set, keeps each measurement that far inside its limits.
	margins []float64
	// dearest, if set, is the price at which the limits give way, all together.
	dearest float64
	// curvatures are squares that join the objective.
	curvatures []qp.Row
	// screen, if set, spares the work of predicting measurements that stay clear of
	// their limits and penalties. A plan then has those as they were before its step.
	screen *screen
	pinned bool // see [Oracle.pinsRounding]

	// Room for the program's costs and box, for its rows, and for the term and the multiplier of each.
	store []float64
	rows  []qp.Row
	terms []int
	guess []float64
}

// plan is a minimiser, with what the model says of it.
type plan struct {
	x, measurements []float64
	y               []float64 // the limits' multipliers
	prices          []float64 // the Lagrangian's derivative by each measurement
	slopes          []float64 // the Lagrangian's derivative by each variable
}

// minimise plans from x, where the measurements are w, and moves no variable further than reach.
func (p *planner) minimise(x, w []float64, reach float64) plan {
	s := p.structure
	if terms := len(s.Limits) + len(s.Penalties); len(p.multipliers) != terms {
		p.multipliers = make([]float64, terms)
	}
	program, stakes := p.costs(x, reach)
	// The program's first rows are the curvatures, and each later one is a term.
	first := len(p.curvatures)
	terms, guess := p.terms[:0], p.guess[:0]
	program.Rows = p.rows[:0]
	program.Rows, guess = append(program.Rows, p.curvatures...), append(guess, make([]float64, first)...)
	include := func(term int, side float64) {
		program.Rows = append(program.Rows, p.row(term, side, w, stakes))
		terms, guess = append(terms, term), append(guess, 0)
	}
	for term, multiplier := range p.multipliers {
		// A limit that gave way may no longer be the worst.
		if math.Abs(multiplier) == p.dearest && term < len(s.Limits) {
			p.multipliers[term] = 0
		} else if multiplier != 0 {
			include(term, multiplier)
			guess[len(guess)-1] = multiplier
		}
	}
	predicted := make([]float64, len(w))
	for {
		solution := program.Solve(p.o.ctx, guess)
		copy(guess, solution.Multipliers)
		p.predict(predicted, w, solution.D)
		solved := len(terms)
		var paid float64
		for r, term := range terms {
			if term < len(s.Limits) {
				paid += math.Abs(solution.Multipliers[first+r])
			}
		}
		p.eachBreach(predicted, p.dearest == 0 || paid < p.dearest, func(term int, side float64) bool {
			if p.multipliers[term]*side > 0 { // it has been in from the start
				return true
			}
			for r, known := range terms[:solved] {
				if row := program.Rows[first+r]; known == term && (side > 0 && row.Most > 0 || side < 0 && row.Least < 0) {
					return true
				}
			}
			return false
		}, include)
		if len(terms) == solved || p.o.ctx.Err() != nil {
			clear(p.multipliers)
			for r, multiplier := range solution.Multipliers[first:] {
				p.multipliers[terms[r]] += multiplier
			}
			p.rows, p.terms, p.guess = program.Rows, terms, guess
			return p.describe(x, predicted, solution)
		}
	}
}

// costs returns the program in the step from x, with no rows yet, and the amount by
// which the costs can vary over the box. The program takes the room of the last one.
func (p *planner) costs(x []float64, reach float64) (program qp.Problem, stakes float64) {
	const leastCurvatureShare = 1e-6
	n, s := len(x), p.structure
	if len(p.store) != 4*n {
		p.store = make([]float64, 4*n)
	}
	store := p.store
	program = qp.Problem{Gradient: store[:n], Diagonal: store[n : 2*n], Lower: store[2*n : 3*n], Upper: store[3*n:], Pinned: p.pinned}
	for i, value := range x {
		program.Gradient[i], program.Diagonal[i] = 2*s.Quadratic[i]*value+s.Linear[i], max(2*s.Quadratic[i], 0)
		program.Lower[i], program.Upper[i] = max(p.o.problem.Lower[i]-value, -reach), min(p.o.problem.Upper[i]-value, reach)
		stakes += (math.Abs(program.Gradient[i]) + program.Diagonal[i]*p.o.width(i)) * p.o.width(i)
	}
	if stakes == 0 {
		stakes = 1
	}
	width := p.o.typicalWidth()
	for i, curvature := range program.Diagonal {
		program.Diagonal[i] = max(curvature, leastCurvatureShare*stakes/(float64(n)*width*width))
	}
	return program, stakes
}

// row is a limit, or the side of a penalty that has this sign.
func (p *planner) row(term int, side float64, w []float64, stakes float64) qp.Row {
	var row qp.Row
	most := math.Inf(1)
	if limits := p.structure.Limits; term < len(limits) {
		k := limits[term].Measurement
		row = qp.Row{Slope: p.slopes[k], Offset: w[k] - limits[term].Bound + limits[term].Sign()*p.margin(k)}
		// A limit that cannot be met gives way, at a price far above any that a feasible one needs.
		var swing float64
		for i, slope := range row.Slope {
			swing += math.Abs(slope) * p.o.width(i)
		}
		if most = 1e3 * reciprocal(swing/stakes); p.dearest > 0 {
			most = min(most, p.dearest)
		}
	} else {
		penalty := p.structure.Penalties[term-len(limits)]
		k := penalty.Measurement
		row = qp.Row{Slope: p.slopes[k], Offset: w[k] - penalty.High, Softness: 1 / (2 * penalty.Weight)}
		if side < 0 {
			row.Offset = w[k] - penalty.Low
		}
	}
	if side > 0 {
		row.Most = most
	} else {
		row.Least = -most
	}
	return row
}

func (p *planner) margin(measurement int) float64 {
	if p.margins == nil {
		return 0
	}
	return p.margins[measurement]
}

// eachBreach visits every penalty that the measurements incur, and the limit that
// they break most, as its neighbours are nearly parallel. It skips known terms.
func (p *planner) eachBreach(w []float64, moreLimits bool, known func(term int, side float64) bool, visit func(term int, side float64)) {
	limits := p.structure.Limits
	worst, largest := -1, 0.0
	for j, limit := range limits {
		if excess := limit.Sign()*(w[limit.Measurement]-limit.Bound) + p.margin(limit.Measurement); excess > largest && !known(j, limit.Sign()) {
			worst, largest = j, excess
		}
	}
	if worst >= 0 && moreLimits {
		visit(worst, limits[worst].Sign())
	}
	for j, penalty := range p.structure.Penalties {
		if excess := penalty.Excess(w); excess != 0 && !known(len(limits)+j, excess) {
			visit(len(limits)+j, excess)
		}
	}
}

func (p *planner) describe(from, predicted []float64, solution qp.Solution) plan {
	s := p.structure
	next := plan{
		x: slices.Clone(from), measurements: predicted, slopes: solution.Reduced,
		y: make([]float64, len(s.Limits)), prices: make([]float64, len(predicted)),
	}
	for i, d := range solution.D {
		next.x[i] = p.o.moved(i, from[i], d)
		next.slopes[i] += 2 * s.Quadratic[i] * d
	}
	for j, multiplier := range p.multipliers[:len(s.Limits)] {
		if multiplier != 0 {
			next.y[j] = math.Abs(multiplier)
			next.prices[s.Limits[j].Measurement] += multiplier
		}
	}
	for j, penalty := range s.Penalties {
		next.prices[penalty.Measurement] += p.multipliers[len(s.Limits)+j]
	}
	return next
}

// moved returns variable i after a step from x. A step to a bound lands exactly on it.
func (o *Oracle) moved(i int, x, step float64) float64 {
	switch lower, upper := o.problem.Lower[i], o.problem.Upper[i]; {
	case step <= lower-x:
		return lower
	case step >= upper-x:
		return upper
	default:
		return clamp(x+step, lower, upper)
	}
}

// regretOfDoubt estimates what variable i loses at a plan when the Lagrangian's slope has
// an error of this deviation: nothing much if a bound holds it by several deviations.
func (p *planner) regretOfDoubt(at plan, i int, deviation float64) float64 {
	width := p.o.width(i)
	if width == 0 || deviation == 0 {
		return 0
	}
	// The error moves it by deviation/curvature, as far as the box allows.
	loss := deviation * min(deviation/(4*max(p.structure.Quadratic[i], 0)), width/2)
	firmness := at.slopes[i] / deviation
	hold := 1 + firmness*firmness/2
	return loss / (hold * hold)
}
