package seed

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"sort"
	"sync"
)

// Generator is a [rand.Rand] that can also draw many normal values at once.
type Generator struct {
	*rand.Rand
	state pcg
}

// Normals fills values as calls of NormFloat64 would, in three quarters of the time.
func (g *Generator) Normals(values []float64) {
	strips := ziggurat()
	for {
		if values = values[g.state.quickNormals(values, strips):]; len(values) == 0 {
			return
		}
		values[0], values = g.NormFloat64(), values[1:]
	}
}

// pcg gives the numbers of [rand.PCG], O'Neill's 128-bit generator with the output
// DXSM. Its state can be kept in registers, which that of rand.PCG cannot.
type pcg struct{ high, low uint64 }

func (p pcg) next() pcg {
	const factorHigh, factorLow, addHigh, addLow = 0x2360ed051fc65da4, 0x4385df649fccf645, 0x5851f42d4c957f2d, 0x14057b7ef767814f
	high, low := bits.Mul64(p.low, factorLow)
	low, carry := bits.Add64(low, addLow, 0)
	high, _ = bits.Add64(high, p.high*factorLow+p.low*factorHigh+addHigh, carry)
	return pcg{high, low}
}

func (p pcg) output() uint64 {
	mixed := (p.high ^ p.high>>32) * 0xda942042e4dd58b5
	return (mixed ^ mixed>>48) * (p.low | 1)
}

func (p *pcg) Uint64() uint64 {
	*p = p.next()
	return p.output()
}

// quickNormals draws until a number misses its strip's core, as one in 36 does, and
// leaves that number undrawn. It returns how many values it filled.
func (p *pcg) quickNormals(values []float64, strips *[stripCount]strip) int {
	state := *p
	for i := range values {
		next := state.next()
		number := next.output()
		position, s := int64(int32(number)), &strips[number>>32%stripCount]
		if position*position >= s.squaredCore {
			*p = state
			return i
		}
		values[i], state = float64(position)*s.spacing, next
	}
	*p = state
	return len(values)
}

const stripCount = 128

// strip is a layer of the ziggurat behind NormFloat64. A number's low half is a signed
// position, and its next bits pick a strip. In the strip's core, the value is position·spacing.
type strip struct {
	squaredCore int64
	spacing     float64
}

// ziggurat measures the strips of NormFloat64 itself, so that the two cannot differ.
var ziggurat = sync.OnceValue(func() *[stripCount]strip {
	var (
		strips [stripCount]strip
		source loaded
	)
	rng := rand.New(&source)
	for i := range strips {
		draw := func(position int) float64 {
			source = loaded{first: uint64(i)<<32 | uint64(position)}
			return rng.NormFloat64()
		}
		core := int64(sort.Search(math.MaxInt32, func(position int) bool { draw(position); return source.calls > 1 }))
		strips[i] = strip{core * core, draw(1)}
	}
	return &strips
})

// loaded is a source that gives a chosen number, then one that ends any draw.
type loaded struct {
	first uint64
	calls int
}

func (l *loaded) Uint64() uint64 {
	if l.calls++; l.calls == 1 {
		return l.first
	}
	return 1 << 52
}
