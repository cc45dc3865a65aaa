package lanes

import "golang.org/x/sys/cpu"

var (
	avx512 = &Kernel{"AVX-512", 8, startAVX512, sweepAVX512, measureAVX512, gatherAVX512, penaliseAVX512, scatterAVX512, descendAVX512}
	avx2   = &Kernel{"AVX2", 4, startAVX2, sweepAVX2, measureAVX2, gatherAVX2, penaliseAVX2, scatterAVX2, descendAVX2}
)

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

func startAVX2(state []float64, voltages []complex128)
func sweepAVX2(sections []Section, state, loads []float64, active *Mask, squaredSteps *Floats)
func measureAVX2(sections []Section, state, loads, results []float64)
func gatherAVX2(inputs []Input, points [][]float64, rows []float64, costs *Floats)
func penaliseAVX2(penalties []Penalty, rows []float64, costs *Floats)
func scatterAVX2(outputs []Output, points [][]float64, rows []float64)
func descendAVX2(to, from, gradient, lower, upper []float64, step float64)

func startAVX512(state []float64, voltages []complex128)
func sweepAVX512(sections []Section, state, loads []float64, active *Mask, squaredSteps *Floats)
func measureAVX512(sections []Section, state, loads, results []float64)
func gatherAVX512(inputs []Input, points [][]float64, rows []float64, costs *Floats)
func penaliseAVX512(penalties []Penalty, rows []float64, costs *Floats)
func scatterAVX512(outputs []Output, points [][]float64, rows []float64)
func descendAVX512(to, from, gradient, lower, upper []float64, step float64)
