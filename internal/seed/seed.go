// Package seed turns one seed into unrelated random streams, one per purpose.
package seed

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
)

// Stream returns the generator for a seed and a purpose. Published results
// depend on this derivation and on each purpose's name: neither may change.
func Stream(seed uint64, purpose string) *rand.Rand { return NewGenerator(seed, purpose).Rand }

// DisturbAt adds normal noise to the values of a point x. The point and the seed
// alone draw it, for a caller that keeps no state between points.
func DisturbAt(x []float64, seed uint64, sigma float64, values []float64) {
	if sigma == 0 {
		return
	}
	random := Stream(seed, fmt.Sprint("noise at ", x))
	for i := range values {
		values[i] += sigma * random.NormFloat64()
	}
}

// NewGenerator returns the same [Stream] as a Generator.
func NewGenerator(seed uint64, purpose string) *Generator {
	sum := sha256.Sum256(fmt.Appendf(nil, "%s %d", purpose, seed))
	g := &Generator{state: pcg{binary.LittleEndian.Uint64(sum[:8]), binary.LittleEndian.Uint64(sum[8:])}}
	g.Rand = rand.New(&g.state)
	return g
}
