package lanes

import "golang.org/x/sys/cpu"

var avx512 = &Kernel{
	"AVX-512", 8,
	routines{gatherAVX512, firstAVX512, sweepAVX512, measureAVX512, scatterAVX512},
	routines{gatherPair, firstPairAVX512, sweepPairAVX512, measurePairAVX512, scatterPair},
	penaliseAVX512, descendAVX512,
	unbalanced{subtractOne, pullOne, subtractAVX512, spreadAVX512, drawAVX512, readAVX512},
}

var avx2 = &Kernel{
	"AVX2", 4,
	routines{gatherAVX2, firstAVX2, sweepAVX2, measureAVX2, scatterAVX2},
	routines{gatherPair, firstPairAVX2, sweepPairAVX2, measurePairAVX2, scatterPair},
	penaliseAVX2, descendAVX2,
	unbalanced{subtractOne, pullOne, subtractAVX2, spreadAVX2, drawAVX2, readAVX2},
}

// vectorKernels heeds GODEBUG=cpu.avx512f=off and cpu.avx2=off, as package cpu does.
func vectorKernels() (kernels []*Kernel) {
	if !cpu.X86.HasAVX2 {
		return nil
	}
	if cpu.X86.HasAVX512F {
		kernels = append(kernels, avx512)
	}
	return append(kernels, avx2)
}

func subtractOne(list []Product, numbers []float64)
func pullOne(list []Product, numbers []float64)
func gatherPair(inputs []Input, points [][]float64, rows []float64, costs *Floats)
func scatterPair(outputs []Output, points [][]float64, rows []float64)

func firstAVX2(sections []Section, state, loads []float64, start []complex128, active *Mask, squaredSteps *Floats)
func sweepAVX2(sections []Section, state, loads []float64, start []complex128, active *Mask, squaredSteps *Floats)
func measureAVX2(sections []Section, state, loads, results []float64)
func firstPairAVX2(sections []Section, state, loads []float64, start []complex128, active *Mask, squaredSteps *Floats)
func sweepPairAVX2(sections []Section, state, loads []float64, start []complex128, active *Mask, squaredSteps *Floats)
func measurePairAVX2(sections []Section, state, loads, results []float64)
func gatherAVX2(inputs []Input, points [][]float64, rows []float64, costs *Floats)
func penaliseAVX2(penalties []Penalty, rows []float64, costs *Floats)
func scatterAVX2(outputs []Output, points [][]float64, rows []float64)
func subtractAVX2(list []Product, numbers []float64)
func spreadAVX2(changes []complex128, state []float64)
func drawAVX2(list []Shunt, state, network, powers []float64, active *Mask)
func readAVX2(list []Shunt, state, network, results []float64, squaredSteps *Floats)
func descendAVX2(to, from, gradient, lower, upper []float64, step float64)

func firstAVX512(sections []Section, state, loads []float64, start []complex128, active *Mask, squaredSteps *Floats)
func sweepAVX512(sections []Section, state, loads []float64, start []complex128, active *Mask, squaredSteps *Floats)
func measureAVX512(sections []Section, state, loads, results []float64)
func firstPairAVX512(sections []Section, state, loads []float64, start []complex128, active *Mask, squaredSteps *Floats)
func sweepPairAVX512(sections []Section, state, loads []float64, start []complex128, active *Mask, squaredSteps *Floats)
func measurePairAVX512(sections []Section, state, loads, results []float64)
func gatherAVX512(inputs []Input, points [][]float64, rows []float64, costs *Floats)
func penaliseAVX512(penalties []Penalty, rows []float64, costs *Floats)
func scatterAVX512(outputs []Output, points [][]float64, rows []float64)
func subtractAVX512(list []Product, numbers []float64)
func spreadAVX512(changes []complex128, state []float64)
func drawAVX512(list []Shunt, state, network, powers []float64, active *Mask)
func readAVX512(list []Shunt, state, network, results []float64, squaredSteps *Floats)
func descendAVX512(to, from, gradient, lower, upper []float64, step float64)
