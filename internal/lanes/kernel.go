// Package lanes does the arithmetic of several points side by side, one point in
// each lane of a vector. All of the project's assembly is here.
//
// Data lies in rows: a row is one quantity for every lane, [Kernel.Width] floats
// in all. Each routine exists in plain Go (the files named twin), and for AVX2 and
// AVX-512 (written by gen). All three round the same operations in the same order,
// and no lane reads another, so they agree bit for bit.
package lanes

import (
	"sync"
	"unsafe"
)

//go:generate go run -C gen . ../kernels_amd64.s

// MostLanes is the width of the widest kernel.
const MostLanes = 8

// Floats has one value for each lane.
type Floats [MostLanes]float64

// Mask has all bits set for each lane that takes part, and none for the others.
type Mask [MostLanes]uint64

// Kernel is the routines for one instruction set.
type Kernel struct {
	Name  string
	Width int

	all, pair routines // for every lane, and for the first two alone

	penalise func(penalties []Penalty, rows []float64, costs *Floats)
	descend  func(to, from, gradient, lower, upper []float64, step float64)

	unbalanced
}

// unbalanced is the routines for networks of any shape, conductor by conductor.
type unbalanced struct {
	subtractOne, pullOne, subtract func(list []Product, numbers []float64)
	spread                         func(changes []complex128, state []float64)
	draw                           func(list []Shunt, state, network, powers []float64, active *Mask)
	read                           func(list []Shunt, state, network, results []float64, squaredSteps *Floats)
}

type routines struct {
	gather func(inputs []Input, points [][]float64, rows []float64, costs *Floats)
	// first is a sweep of all lanes from the voltages of start, which the other ignores.
	first, sweep func(sections []Section, state, loads []float64, start []complex128, active *Mask, squaredSteps *Floats)
	measure      func(sections []Section, state, loads, results []float64)
	scatter      func(outputs []Output, points [][]float64, rows []float64)
}

// serving returns the narrowest routines that serve count lanes, and how many they fill.
func (k *Kernel) serving(count int) (*routines, int) {
	if count <= 2 && k.Width > 2 {
		return &k.pair, 2
	}
	return &k.all, k.Width
}

var twin = &Kernel{
	"Go", 1, routines{gatherGo, firstGo, sweepGo, measureGo, scatterGo}, routines{}, penaliseGo, descendGo,
	unbalanced{subtractGo, pullGo, subtractGo, spreadGo, drawGo, readGo},
}

// Supported returns the kernels that this processor can run, the widest first.
// The last is plain Go.
func Supported() []*Kernel { return append(vectorKernels(), twin) }

// Chosen returns the widest kernel that passes a short check against plain Go.
// Tests replace it, to try the others.
var Chosen = sync.OnceValue(func() *Kernel { return firstSound(Supported()) })

// Rows returns zeroed rows, none of which straddles two cache lines.
func (k *Kernel) Rows(count int) []float64 {
	const line = 8 // floats
	rows := make([]float64, count*k.Width+line)
	skip := -int(uintptr(unsafe.Pointer(&rows[0]))/8) & (line - 1)
	return rows[skip : skip+count*k.Width]
}

// offset turns a row into the index of its first float. Assembly checks no bounds,
// so every index that it follows comes from here.
func (k *Kernel) offset(row, rows int) uint32 {
	if row < 0 || row >= rows {
		panic("lanes: no such row")
	}
	return uint32(row * k.Width)
}
