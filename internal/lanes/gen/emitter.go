package main

import (
	"log"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

type (
	vector  = reg.VecVirtual
	value   = operand.Op // a vector, or a row in memory
	address = operand.Mem
)

// emitter writes vector arithmetic for one instruction set. It has no fused
// multiply-add, which plain Go could match on older processors only very slowly.
// Of AVX-512 it uses the foundation alone.
type emitter struct {
	*build.Context
	suffix string
	width  int // of a vector, in floats
	stride int // of a row
}

// function emits a routine. In a signature any slice may stand for another.
func (e emitter) function(name, parameters string, body func()) {
	e.Function(name + e.suffix)
	e.Attributes(attr.NOSPLIT)
	e.SignatureExpr("func(" + parameters + ")")
	body()
	e.VZEROUPPER()
	e.RET()
}

func (e emitter) pointer(name string) reg.Register { return e.Load(e.Param(name), e.GP64()) }
func (e emitter) base(name string) reg.Register    { return e.Load(e.Param(name).Base(), e.GP64()) }

func (e emitter) argument(name string) address {
	resolved, err := e.Param(name).Resolve()
	if err != nil {
		log.Fatal(err)
	}
	return resolved.Addr
}

// each repeats the body once for every element of a slice.
func (e emitter) each(slice, label string, body func()) { e.eachGroup(slice, 1, label, body) }

// eachGroup needs the slice's length to be a multiple of size.
func (e emitter) eachGroup(slice string, size int, label string, body func()) {
	left := e.Load(e.Param(slice).Len(), e.GP64())
	e.TESTQ(left, left)
	e.JZ(operand.LabelRef(label + "_done"))
	e.Label(label)
	body()
	e.SUBQ(operand.U8(size), left)
	e.JNZ(operand.LabelRef(label))
	e.Label(label + "_done")
}

// record is a register that points to one of package lanes' structs.
type record struct {
	reg.Register
	kind string
}

// field addresses the index-th float of a field.
func (r record) field(name string, index int) address {
	return address{Symbol: operand.Symbol{Name: r.kind + "_" + name}, Disp: 8 * index, Base: r.Register}
}

func (e emitter) next(r record) { e.LEAQ(r.field("_size", 0), r.Register) }

func (e emitter) previous(r record) {
	e.LEAQ(address{Symbol: operand.Symbol{Name: "-" + r.kind + "__size"}, Base: r.Register}, r.Register)
}

// constant gives every lane a float of a record.
func (e emitter) constant(r record, name string, index int) vector {
	return e.broadcast(r.field(name, index))
}

// scaled multiplies every lane by a float of a record. AVX-512 needs no broadcast for that.
func (e emitter) scaled(a vector, r record, name string, index int) vector {
	if e.width == 8 {
		return e.binary(e.VMULPD_BCST, a, r.field(name, index))
	}
	return e.times(a, e.constant(r, name, index))
}

// follow addresses the row whose offset is in a field of a record.
func (e emitter) follow(rows reg.Register, r record, name string) address {
	offset := e.GP64()
	e.MOVL(r.field(name, 0), offset.As32())
	return address{Base: rows, Index: offset, Scale: 8}
}

func at(pointer reg.Register) address { return address{Base: pointer} }

// row addresses the count-th row after the first.
func (e emitter) row(first address, count int) address { return first.Offset(8 * e.stride * count) }

func (e emitter) skipRows(pointer reg.Register, count int) {
	e.LEAQ(e.row(at(pointer), count), pointer)
}

func (e emitter) vector() vector {
	return map[int]func() vector{2: e.XMM, 4: e.YMM, 8: e.ZMM}[e.width]()
}

func (e emitter) zero() vector {
	v := e.vector()
	if e.width == 8 {
		e.VPXORQ(v, v, v)
	} else {
		e.VPXOR(v, v, v)
	}
	return v
}

func (e emitter) unary(instruction func(...operand.Op), from value) vector {
	v := e.vector()
	instruction(from, v)
	return v
}

func (e emitter) binary(instruction func(...operand.Op), a vector, b value) vector {
	v := e.vector()
	instruction(b, a, v)
	return v
}

func (e emitter) load(from address) vector   { return e.unary(e.VMOVUPD, from) }
func (e emitter) sqrt(a vector) vector       { return e.unary(e.VSQRTPD, a) }
func (e emitter) store(to address, v vector) { e.VMOVUPD(v, to) }

func (e emitter) broadcast(from address) vector {
	if e.width == 2 {
		return e.unary(e.VMOVDDUP, from)
	}
	return e.unary(e.VBROADCASTSD, from)
}

func (e emitter) plus(a vector, b value) vector    { return e.binary(e.VADDPD, a, b) }
func (e emitter) minus(a vector, b value) vector   { return e.binary(e.VSUBPD, a, b) }
func (e emitter) times(a vector, b value) vector   { return e.binary(e.VMULPD, a, b) }
func (e emitter) over(a vector, b value) vector    { return e.binary(e.VDIVPD, a, b) }
func (e emitter) larger(a vector, b value) vector  { return e.binary(e.VMAXPD, a, b) }
func (e emitter) smaller(a vector, b value) vector { return e.binary(e.VMINPD, a, b) }
func (e emitter) addTo(sum vector, b value)        { e.VADDPD(b, sum, sum) }

func (e emitter) dot(a, x, b, y vector) vector { return e.plus(e.times(a, x), e.times(b, y)) }

func (e emitter) one() vector { return e.number(0x3ff0_0000_0000_0000) }

// number gives every lane the float with these bits.
func (e emitter) number(pattern uint64) vector {
	bits, low, v := e.GP64(), e.XMM(), e.vector()
	e.MOVQ(operand.U64(pattern), bits)
	e.VMOVQ(bits, low)
	e.VBROADCASTSD(low, v)
	return v
}

// columns addresses one value in each lane's point, and advance moves on to the next.
func (e emitter) columns(points string) (columns []address, advance func()) {
	const sliceBytes = 24
	headers, index := e.base(points), e.GP64()
	e.XORQ(index, index)
	for lane := range e.width {
		point := e.GP64()
		e.MOVQ(at(headers).Offset(sliceBytes*lane), point)
		columns = append(columns, address{Base: point, Index: index, Scale: 8})
	}
	return columns, func() { e.INCQ(index) }
}

// join loads a float from each address. On many processors it beats the gather instruction.
func (e emitter) join(from []address) vector {
	half := len(from) / 2
	if half == 1 {
		low, pair := e.XMM(), e.XMM()
		e.VMOVSD(from[0], low)
		e.VMOVHPD(from[1], low, pair)
		return pair
	}
	low, high := e.join(from[:half]), e.join(from[half:])
	if half == 2 {
		v := e.YMM()
		e.VINSERTF128(operand.U8(1), high, low.AsY(), v)
		return v
	}
	v := e.ZMM()
	e.VINSERTF64X4(operand.U8(1), high, low.AsZ(), v)
	return v
}

// split stores a lane at each address.
func (e emitter) split(to []address, v vector) {
	half, high := len(to)/2, e.YMM()
	switch half {
	case 1:
		e.VMOVSD(v.AsX(), to[0])
		e.VMOVHPD(v.AsX(), to[1])
		return
	case 2:
		e.VEXTRACTF128(operand.U8(1), v.AsY(), high.AsX())
	default:
		e.VEXTRACTF64X4(operand.U8(1), v, high)
	}
	e.split(to[:half], v)
	e.split(to[half:], high)
}
