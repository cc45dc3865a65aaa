package sparse

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
)

func randomGraph(rng *rand.Rand, nodes, loops int) (edges [][2]int32) {
	for node := int32(1); node < int32(nodes); node++ {
		edges = append(edges, [2]int32{rng.Int32N(node), node})
	}
	for range loops {
		if a, b := rng.Int32N(int32(nodes)), rng.Int32N(int32(nodes)); a != b {
			edges = append(edges, [2]int32{a, b})
		}
	}
	return edges
}

func TestSolvesMatchDenseAlgebra(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	block := func() Block { return Block{rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()} }
	for trial := range 200 {
		nodes := 2 + rng.IntN(30)
		edges := randomGraph(rng, nodes, rng.IntN(nodes))
		pattern := Analyse(nodes, edges)
		m, dense := pattern.NewMatrix(), mat.NewDense(2*nodes, 2*nodes, nil)
		set := func(i, j int32, b Block) {
			dense.Slice(int(2*i), int(2*i+2), int(2*j), int(2*j+2)).(*mat.Dense).Copy(mat.NewDense(2, 2, []float64{b.A, b.B, b.C, b.D}))
		}
		needsExchange := trial%2 == 1
		for k := range int32(nodes) {
			if k > 0 || !needsExchange {
				m.Diagonal[k] = block().Plus(Block{A: 8, D: 8})
			}
			set(k, k, m.Diagonal[k])
		}
		for _, edge := range edges {
			i, j := pattern.Position[edge[0]], pattern.Position[edge[1]]
			pair := Pair{block(), block()}
			m.Pairs[pattern.Slot(i, j)] = pair
			set(max(i, j), min(i, j), pair.Lower)
			set(min(i, j), max(i, j), pair.Upper)
		}
		lu := pattern.NewLU()
		require.True(t, lu.Factor(m))
		require.True(t, lu.Factor(m), "storage is reused")
		require.Equal(t, needsExchange, lu.useExchange)

		want := make([]float64, 2*nodes)
		for i := range want {
			want[i] = rng.NormFloat64()
		}
		check := func(a mat.Matrix, solve func([]complex128)) {
			var product mat.VecDense
			product.MulVec(a, mat.NewVecDense(len(want), want))
			b, got := make([]complex128, nodes), slices.Clone(want)
			pack(b, product.RawVector().Data)
			solve(b)
			unpack(got, b)
			require.InDeltaSlice(t, want, got, 1e-13*mat.Cond(a, 2))
		}
		check(dense, lu.Solve)
		check(dense.T(), lu.SolveTransposed)
	}
}

func TestSingularMatrixIsReported(t *testing.T) {
	pattern := Analyse(2, [][2]int32{{0, 1}})
	m := pattern.NewMatrix()
	identity := Block{A: 1, D: 1}
	m.Diagonal[0], m.Diagonal[1], m.Pairs[0] = identity, identity, Pair{identity, identity}
	require.False(t, pattern.NewLU().Factor(m))
}

func TestOrderingLimitsFill(t *testing.T) {
	require.Len(t, Analyse(500, randomGraph(rand.New(rand.NewPCG(3, 4)), 500, 0)).slots, 499, "a tree has none")

	const side = 30
	var edges [][2]int32
	for node := range int32(side * side) {
		if node%side > 0 {
			edges = append(edges, [2]int32{node - 1, node})
		}
		if node >= side {
			edges = append(edges, [2]int32{node - side, node})
		}
	}
	require.Less(t, len(Analyse(side*side, edges).slots), side*side*side/2, "half that of a band")
}
