package algorithms

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/internal/qp"
)

// zosqp is sequential quadratic programming on forward differences. A sweep of
// probes costs far more than a trial point, so it searches hard between sweeps,
// and leaves out of a sweep the variables that a bound holds firmly.
var zosqp = Method{
	Name:          "zosqp",
	Summary:       "finite-difference SQP; needs no step size",
	Reads:         FieldRadius | FieldProx,
	HearsFailures: true,
	Defaults:      sequentialDefaults,
	Run:           runZOSQP,
}

const (
	// caution is how many times its likely error a slope must be, to go unprobed.
	caution = 2
	// initialCurvature is the share given to leastCurvature before any is measured.
	initialCurvature = 0.01
)

type sqp struct {
	sequential
	iteration int

	gradient []float64
	jacobian [][]float64 // by constraint
	// doubt estimates the error in each slope that was predicted, not probed.
	doubt []float64
	fresh []bool

	history     []linearisation // oldest first; the newest shares jacobian
	yieldPrices []float64       // by constraint
	model       hessian
	rows        []qp.Row
}

// linearisation is kept whole, since a secant pair depends on the newest multipliers.
type linearisation struct {
	x, gradient []float64
	jacobian    [][]float64
}

func runZOSQP(o *Oracle, start Point, settings Settings) error {
	return persist(o, start.X, func(x []float64) error { return searchBySQP(o, x, settings) })
}

func searchBySQP(o *Oracle, x []float64, settings Settings) error {
	base, err := newSequential(o, x, settings, 1+o.Constraints())
	if err != nil {
		return err
	}
	n := len(x)
	s := &sqp{sequential: base, gradient: make([]float64, n), doubt: make([]float64, n), fresh: make([]bool, n)}
	for range o.Constraints() {
		s.jacobian = append(s.jacobian, make([]float64, n))
	}
	for everything := true; ; s.iteration++ {
		s.makeRoom()
		if err := s.differentiate(everything); err != nil {
			return err
		}
		s.fitModel()
		first := s.program(1).Solve(o.ctx, s.multipliers)
		s.setMultipliers(first.Multipliers)
		complete := !slices.Contains(s.fresh, false)
		residual := s.kkt(s.gradient, lagrangianGradient(s.gradient, s.jacobian, s.multipliers))
		if complete {
			s.report(residual)
		}
		moved := false
		if residual > kktTolerance {
			if moved, err = s.search(); err != nil {
				return err
			}
		}
		// Without a move, first probe what was left out, then forget the past, then stop.
		if everything = !moved; !moved && complete {
			if residual <= kktTolerance || len(s.history) == 1 {
				return o.Recommend(s.best.x, s.multipliers)
			}
			s.history = nil
		}
	}
}

func lagrangianGradient(gradient []float64, jacobian [][]float64, multipliers []float64) []float64 {
	sum := slices.Clone(gradient)
	for j, multiplier := range multipliers {
		if multiplier != 0 {
			floats.AddScaled(sum, multiplier, jacobian[j])
		}
	}
	return sum
}

// differentiate probes the variables in order of how firmly their predicted slope
// holds them on a bound. It ends when the rest are held by more than the errors
// that it has met in the predictions.
func (s *sqp) differentiate(everything bool) error {
	const leastBatch = 4
	predicted := lagrangianGradient(s.gradient, s.jacobian, s.multipliers)
	firmness := func(i int) float64 { return s.margin(i, predicted[i]) - caution*s.doubt[i] }
	waiting := slices.DeleteFunc(indices(len(predicted)), func(i int) bool { return s.fresh[i] })
	slices.SortStableFunc(waiting, func(a, b int) int { return cmp.Compare(firmness(a), firmness(b)) })

	var surprise float64
	for count := min(leastBatch, len(waiting)); count > 0; {
		err := s.probe(s.iteration, waiting[:count], func(i int, perUnit float64, probe *Values) {
			s.gradient[i] = (probe.Objective - s.best.Objective) * perUnit
			for j, row := range s.jacobian {
				row[i] = (probe.Constraints[j] - s.best.Constraints[j]) * perUnit
			}
			if s.doubt[i] == 0 && perUnit != 0 {
				surprise = max(surprise, math.Abs(lagrangianChange(probe, &s.best.Values, s.multipliers)*perUnit-predicted[i]))
			}
			s.doubt[i], s.fresh[i] = 0, true
		})
		if err != nil {
			return err
		}
		waiting = waiting[count:]
		if count = slices.IndexFunc(waiting, func(i int) bool { return firmness(i) > caution*surprise }); count < 0 || everything {
			count = len(waiting)
		}
	}
	for _, i := range waiting {
		s.doubt[i] += surprise
	}
	return nil
}

// makeRoom forgets what the next linearisation replaces, and gives it a Jacobian of its own to write to.
func (s *sqp) makeRoom() {
	// The memory is shorter where Jacobians are large.
	const longestMemory, storedNumbers = 60, 20_000_000
	memory := min(longestMemory, max(2, storedNumbers/(len(s.gradient)*(1+len(s.jacobian)))))
	if len(s.history) == 0 {
		return
	}
	stayed := slices.Equal(s.history[len(s.history)-1].x, s.best.x)
	if s.history = slices.DeleteFunc(s.history, func(l linearisation) bool { return slices.Equal(l.x, s.best.x) }); stayed {
		return
	}
	room := make([][]float64, len(s.jacobian))
	if len(s.history) == memory {
		room = s.history[0].jacobian
		s.history = slices.Delete(s.history, 0, 1)
	}
	for j, row := range s.jacobian {
		room[j] = append(room[j][:0], row...)
	}
	s.jacobian = room
}

func (s *sqp) fitModel() {
	s.history = append(s.history, linearisation{s.best.x, slices.Clone(s.gradient), s.jacobian})
	s.yieldPrices = s.yieldPrices[:0]
	price := s.yieldPrice(s.gradient)
	for _, row := range s.jacobian {
		s.yieldPrices = append(s.yieldPrices, price(row))
	}

	var pairs []secantPair
	for k := len(s.history) - 1; k > 0; k-- {
		from, to := s.history[k-1], s.history[k]
		pair := secantPair{slices.Clone(to.x), lagrangianGradient(to.gradient, to.jacobian, s.multipliers)}
		floats.Sub(pair.step, from.x)
		floats.Sub(pair.change, lagrangianGradient(from.gradient, from.jacobian, s.multipliers))
		pairs = append(pairs, pair)
	}
	s.model = fitHessian(pairs, s.leastCurvature(s.gradient, initialCurvature))
}
