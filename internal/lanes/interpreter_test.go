package lanes

import (
	"encoding/binary"
	"math"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"
)

// The assembly is also run by an interpreter, so that any machine tests all of it. The
// interpreter checks bounds, which the processor does not. Where AVX2 is present, the
// same text passing on both is a test of the interpreter.
func TestInterpretedAssemblyAgreesWithPlainGo(t *testing.T) {
	text, err := os.ReadFile("kernels_amd64.s")
	require.NoError(t, err)
	for suffix, width := range map[string]int{"AVX2": 4, "AVX512": 8} {
		k := &Kernel{Name: suffix, Width: width}
		for name, routine := range map[string]any{
			"first": &k.all.first, "sweep": &k.all.sweep, "measure": &k.all.measure,
			"firstPair": &k.pair.first, "sweepPair": &k.pair.sweep, "measurePair": &k.pair.measure,
			"gather": &k.all.gather, "scatter": &k.all.scatter, "gatherPair": &k.pair.gather, "scatterPair": &k.pair.scatter,
			"penalise": &k.penalise, "descend": &k.descend,
			"subtractOne": &k.subtractOne, "pullOne": &k.pullOne, "subtract": &k.subtract, "spread": &k.spread, "draw": &k.draw, "read": &k.read,
		} {
			header := regexp.MustCompile("TEXT ·" + name + "(" + suffix + `)?\(SB\)`).FindIndex(text)
			require.NotNil(t, header, name)
			body, _, _ := strings.Cut(string(text[header[1]:]), "\tRET\n")
			field := reflect.ValueOf(routine).Elem()
			field.Set(reflect.MakeFunc(field.Type(), func(arguments []reflect.Value) []reflect.Value {
				newMachine(arguments).run(strings.Split(body, "\n")[1:])
				return nil
			}))
		}
		requireAgreement(t, k)
	}
}

type words = [MostLanes]uint64

type machine struct {
	memory  [][]byte // an address is a region's number, then 32 bits of offset
	scalars map[string]uint64
	vectors [16]words // a later register would need more than AVX512F, or than AVX2
	zero    bool
}

func newMachine(arguments []reflect.Value) *machine {
	m := &machine{memory: [][]byte{nil}, scalars: map[string]uint64{}}
	for _, kind := range []reflect.Type{
		reflect.TypeFor[Section](), reflect.TypeFor[Input](), reflect.TypeFor[Penalty](), reflect.TypeFor[Output](), reflect.TypeFor[Product](), reflect.TypeFor[Shunt](),
	} {
		m.scalars[kind.Name()+"__size"], m.scalars["-"+kind.Name()+"__size"] = uint64(kind.Size()), -uint64(kind.Size())
		for field := range kind.Fields() {
			m.scalars[kind.Name()+"_"+field.Name] = uint64(field.Offset)
		}
	}
	m.scalars["FP"] = m.frame(arguments)
	return m
}

func (m *machine) region(bytes []byte) uint64 {
	m.memory = append(m.memory, bytes)
	return uint64(len(m.memory)-1) << 32
}

// frame lays values out as Go does, with the machine's addresses.
func (m *machine) frame(values []reflect.Value) uint64 {
	var bytes []byte
	for _, v := range values {
		var laid []uint64
		switch {
		case v.Kind() == reflect.Float64:
			laid = []uint64{math.Float64bits(v.Float())}
		case v.Kind() == reflect.Pointer:
			laid = []uint64{m.region(unsafe.Slice((*byte)(v.UnsafePointer()), v.Type().Elem().Size()))}
		case v.Type().Elem().Kind() == reflect.Slice:
			var points []reflect.Value
			for i := range v.Len() {
				points = append(points, v.Index(i))
			}
			laid = []uint64{m.frame(points), uint64(v.Len()), 0}
		default:
			laid = []uint64{m.region(unsafe.Slice((*byte)(v.UnsafePointer()), v.Len()*int(v.Type().Elem().Size()))), uint64(v.Len()), 0}
		}
		for _, word := range laid {
			bytes = binary.NativeEndian.AppendUint64(bytes, word)
		}
	}
	return m.region(bytes)
}

var (
	memoryOperand = regexp.MustCompile(`^(?:(-?\w+)\+)?(-?\d*)\((\w+)\)(?:\((\w+)\*8\))?$`)
	vectorOperand = regexp.MustCompile(`^[XYZ]\d+$`)
	vectorWords   = map[byte]int{'X': 2, 'Y': 4, 'Z': 8}
)

func (m *machine) address(operand string) uint64 {
	parts := memoryOperand.FindStringSubmatch(operand)
	displacement, _ := strconv.Atoi(parts[2])
	return m.scalars[parts[1]] + uint64(displacement) + m.scalars[parts[3]] + 8*m.scalars[parts[4]]
}

func (m *machine) bytes(operand string, count int) []byte {
	address := m.address(operand)
	return slices.Clip(m.memory[address>>32])[uint32(address):][:count]
}

func (m *machine) read(operand string, count int) (w words) {
	switch {
	case operand[0] == '$':
		w[0], _ = strconv.ParseUint(operand[1:], 0, 64)
	case vectorOperand.MatchString(operand):
		number, _ := strconv.Atoi(operand[1:])
		w = m.vectors[number]
	case strings.HasSuffix(operand, ")"):
		for i := range count {
			w[i] = binary.NativeEndian.Uint64(m.bytes(operand, 8*count)[8*i:])
		}
	default:
		w[0] = m.scalars[operand]
	}
	return w
}

func (m *machine) write(operand string, count int, w words) {
	switch {
	case vectorOperand.MatchString(operand):
		number, _ := strconv.Atoi(operand[1:])
		clear(w[count:])
		m.vectors[number] = w
	case strings.HasSuffix(operand, ")"):
		for i := range count {
			binary.NativeEndian.PutUint64(m.bytes(operand, 8*count)[8*i:], w[i])
		}
	default:
		m.scalars[operand] = w[0]
	}
}

func (m *machine) run(lines []string) {
	for next := 0; next < len(lines); next++ {
		fields := strings.Fields(strings.ReplaceAll(lines[next], ",", ""))
		if len(fields) < 2 {
			continue // a label, or VZEROUPPER
		}
		name, operands, last := fields[0], fields[1:], fields[len(fields)-1]
		switch name {
		case "JZ", "JNZ":
			if m.zero == (name == "JZ") {
				next = slices.Index(lines, last+":")
			}
		case "MOVQ":
			m.write(last, 1, m.read(operands[0], 1))
		case "MOVL":
			m.scalars[last] = uint64(binary.NativeEndian.Uint32(m.bytes(operands[0], 4)))
		case "LEAQ":
			m.scalars[last] = m.address(operands[0])
		case "TESTQ":
			m.zero = m.scalars[operands[0]]&m.scalars[last] == 0
		case "XORQ", "INCQ", "SUBQ":
			from, to := m.read(operands[0], 1)[0], m.scalars[last]
			m.scalars[last] = map[string]uint64{"XORQ": to ^ from, "INCQ": to + 1, "SUBQ": to - from}[name]
			m.zero = m.scalars[last] == 0
		default:
			m.vectorInstruction(name, operands)
		}
	}
}
