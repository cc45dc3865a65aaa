package sparse

import "math"

// keepDiagonal is the share of a column's largest entry above which a row of
// the diagonal block stays the pivot, so that the ordering still limits fill.
const keepDiagonal = 0.01

const unpivoted = -1

type entry struct {
	row   int32
	value float64
}

// rowExchangeLU is a scalar left-looking LU with threshold partial pivoting
// (Gilbert and Peierls, 1988). It keeps its storage between factorisations.
type rowExchangeLU struct {
	columns, lower, upper [][]entry // lower holds original rows, upper holds steps
	pivots                []entry
	stepOfRow             []int32
	work, result          []float64
	seen                  []bool
	reached               []int32
}

func (f *rowExchangeLU) load(p *Pattern, m Matrix) {
	n := 2 * len(m.Diagonal)
	if f.columns == nil {
		f.columns, f.lower, f.upper = make([][]entry, n), make([][]entry, n), make([][]entry, n)
		f.pivots, f.stepOfRow, f.seen = make([]entry, n), make([]int32, n), make([]bool, n)
		f.work, f.result = make([]float64, n), make([]float64, n)
	}
	clear(f.work)
	clear(f.seen)
	for k := range n {
		f.columns[k], f.lower[k], f.upper[k] = f.columns[k][:0], f.lower[k][:0], f.upper[k][:0]
		f.stepOfRow[k] = unpivoted
	}
	add := func(row, column int32, b Block) {
		if b != (Block{}) {
			f.columns[2*column] = append(f.columns[2*column], entry{2 * row, b.A}, entry{2*row + 1, b.C})
			f.columns[2*column+1] = append(f.columns[2*column+1], entry{2 * row, b.B}, entry{2*row + 1, b.D})
		}
	}
	for k, block := range m.Diagonal {
		add(int32(k), int32(k), block)
	}
	for i, s := range p.slots {
		add(s.row, s.column, m.Pairs[i].Lower)
		add(s.column, s.row, m.Pairs[i].Upper)
	}
}

func (f *rowExchangeLU) factor(p *Pattern, m Matrix) bool {
	f.load(p, m)
	for k, column := range f.columns {
		f.reached = f.reached[:0]
		for _, e := range column {
			f.reach(e.row)
			f.work[e.row] = e.value
		}
		for i := len(f.reached) - 1; i >= 0; i-- {
			row := f.reached[i]
			if step := f.stepOfRow[row]; step != unpivoted {
				f.upper[k] = append(f.upper[k], entry{step, f.work[row]})
				subtract(f.work, f.lower[step], f.work[row])
			}
		}
		pivot := f.choosePivot(int32(k))
		if pivot.value == 0 || math.IsInf(pivot.value, 0) {
			return false
		}
		f.pivots[k], f.stepOfRow[pivot.row] = pivot, int32(k)
		for _, row := range f.reached {
			if f.stepOfRow[row] == unpivoted && f.work[row] != 0 {
				f.lower[k] = append(f.lower[k], entry{row, f.work[row] / pivot.value})
			}
			f.work[row], f.seen[row] = 0, false
		}
	}
	return true
}

// reach lists, in post-order, the rows that a non-zero in this row spreads to.
func (f *rowExchangeLU) reach(row int32) {
	if f.seen[row] {
		return
	}
	f.seen[row] = true
	if step := f.stepOfRow[row]; step != unpivoted {
		for _, e := range f.lower[step] {
			f.reach(e.row)
		}
	}
	f.reached = append(f.reached, row)
}

func (f *rowExchangeLU) choosePivot(column int32) entry {
	var best entry
	var bestScore float64
	for _, row := range f.reached {
		score := math.Abs(f.work[row])
		if row/2 != column/2 {
			score *= keepDiagonal
		}
		if f.stepOfRow[row] == unpivoted && score > bestScore {
			best, bestScore = entry{row, f.work[row]}, score
		}
	}
	return best
}

func (f *rowExchangeLU) solve(b []complex128) {
	unpack(f.work, b)
	for k, pivot := range f.pivots {
		f.result[k] = f.work[pivot.row]
		subtract(f.work, f.lower[k], f.result[k])
	}
	for k := len(f.pivots) - 1; k >= 0; k-- {
		f.result[k] /= f.pivots[k].value
		subtract(f.result, f.upper[k], f.result[k])
	}
	pack(b, f.result)
}

func (f *rowExchangeLU) solveTransposed(b []complex128) {
	unpack(f.work, b)
	for k, pivot := range f.pivots {
		f.work[k] = (f.work[k] - dot(f.upper[k], f.work)) / pivot.value
	}
	for k := len(f.pivots) - 1; k >= 0; k-- {
		f.result[f.pivots[k].row] = f.work[k] - dot(f.lower[k], f.result)
	}
	pack(b, f.result)
}

func subtract(dense []float64, column []entry, factor float64) {
	for _, e := range column {
		dense[e.row] -= e.value * factor
	}
}

func dot(column []entry, dense []float64) (sum float64) {
	for _, e := range column {
		sum += e.value * dense[e.row]
	}
	return sum
}

func unpack(scalars []float64, pairs []complex128) {
	for i, pair := range pairs {
		scalars[2*i], scalars[2*i+1] = real(pair), imag(pair)
	}
}

func pack(pairs []complex128, scalars []float64) {
	for i := range pairs {
		pairs[i] = complex(scalars[2*i], scalars[2*i+1])
	}
}
