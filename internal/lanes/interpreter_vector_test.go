package lanes

import (
	"math"
	"slices"
	"strings"
)

// arithmetic has the instructions that act lane by lane. Go's assembler writes b before a.
var arithmetic = map[string]func(a, b float64, lane int) float64{
	"VADDPD":    func(a, b float64, _ int) float64 { return a + b },
	"VSUBPD":    func(a, b float64, _ int) float64 { return a - b },
	"VMULPD":    func(a, b float64, _ int) float64 { return a * b },
	"VDIVPD":    func(a, b float64, _ int) float64 { return a / b },
	"VMAXPD":    func(a, b float64, _ int) float64 { return larger(a, b) },
	"VMINPD":    func(a, b float64, _ int) float64 { return smaller(a, b) },
	"VSQRTPD":   func(_, b float64, _ int) float64 { return math.Sqrt(b) },
	"VADDSUBPD": func(a, b float64, lane int) float64 { return [2]float64{a - b, a + b}[lane%2] },
}

func (m *machine) vectorInstruction(name string, operands []string) {
	width := 0
	for _, operand := range operands {
		if vectorOperand.MatchString(operand) {
			width = max(width, vectorWords[operand[0]])
		}
	}
	to, in := operands[len(operands)-1], func(i int) words { return m.read(operands[i], width) }
	each := func(count int, word func(lane int) uint64) {
		var w words
		for lane := range count {
			w[lane] = word(lane)
		}
		m.write(to, count, w)
	}
	switch name {
	case "VMOVUPD":
		m.write(to, width, in(0))
	case "VMOVQ", "VMOVSD":
		m.write(to, 1, m.read(operands[0], 1))
	case "VMOVHPD":
		if len(operands) == 2 {
			m.write(to, 1, words{in(0)[1]})
		} else {
			m.write(to, 2, words{in(1)[0], m.read(operands[0], 1)[0]})
		}
	case "VBROADCASTSD", "VMOVDDUP":
		each(width, func(int) uint64 { return m.read(operands[0], 1)[0] })
	case "VBROADCASTF128":
		each(width, func(lane int) uint64 { return m.read(operands[0], 2)[lane%2] })
	case "VINSERTF128", "VINSERTF64X4":
		w, half := in(2), in(1)
		copy(w[int(in(0)[0])*width/2:], half[:width/2])
		m.write(to, width, w)
	case "VEXTRACTF128", "VEXTRACTF64X4":
		each(width/2, func(lane int) uint64 { return in(1)[int(in(0)[0])*width/2+lane] })
	case "VPERMPD":
		each(width, func(lane int) uint64 { return in(1)[in(0)[0]>>(2*lane)&3] })
	case "VPERMILPD":
		each(width, func(lane int) uint64 { return in(1)[lane&^1|int(in(0)[0]>>lane&1)] })
	case "VPXOR", "VPXORQ":
		each(width, func(lane int) uint64 { return in(0)[lane] ^ in(1)[lane] })
	case "VPTESTMQ":
		m.scalars[to] = 0
		for lane := range width {
			m.scalars[to] |= min(in(0)[lane]&in(1)[lane], 1) << lane
		}
	case "VBLENDMPD":
		each(width, func(lane int) uint64 { return in(1 - int(in(2)[0]>>lane&1))[lane] })
	case "VBLENDVPD":
		each(width, func(lane int) uint64 { return in(2 - int(in(0)[lane]>>63))[lane] })
	default:
		name, broadcasts := strings.CutSuffix(name, ".BCST")
		operation, known := arithmetic[name]
		if !known {
			panic("the interpreter does not know " + name)
		}
		a, b := in(1), words(slices.Repeat([]uint64{m.read(operands[0], 1)[0]}, MostLanes))
		if !broadcasts {
			b = in(0)
		}
		each(width, func(lane int) uint64 {
			return math.Float64bits(operation(math.Float64frombits(a[lane]), math.Float64frombits(b[lane]), lane))
		})
	}
}
