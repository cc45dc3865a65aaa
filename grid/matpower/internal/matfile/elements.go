package matfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
)

const (
	opaqueClass = 17 // an object, such as a string or a table, which has no dimensions
	complexFlag = 0x800
)

type arrayHeader struct {
	class      int
	isComplex  bool
	dimensions []float64
	name       string
}

func (r *reader) arrayHeader(body io.Reader) (h arrayHeader, err error) {
	const mostDimensions = 64
	flags, err := r.numbers(body, 2)
	if err != nil {
		return h, err
	}
	if len(flags) == 0 {
		return h, errors.New("an array has no flags")
	}
	h.class, h.isComplex = int(uint32(flags[0])&0xff), uint32(flags[0])&complexFlag != 0
	if h.class != opaqueClass {
		if h.dimensions, err = r.numbers(body, mostDimensions); err != nil {
			return h, err
		}
	}
	_, name, err := r.element(body, maxNameBytes)
	h.name = nameOf(name)
	return h, err
}

func nameOf(padded []byte) string {
	const longestName = 63
	name, _, _ := bytes.Cut(padded, []byte{0})
	return string(name[:min(len(name), longestName)])
}

// element reads one tagged run of bytes, and the padding after it.
func (r *reader) element(source io.Reader, maxBytes int64) (kind uint32, data []byte, err error) {
	tag := make([]byte, 8)
	if _, err := io.ReadFull(source, tag); err != nil {
		return 0, nil, err
	}
	// Up to four bytes fit into the tag itself.
	if kind = r.order.Uint32(tag); kind>>16 != 0 {
		return kind & 0xffff, tag[4:min(4+kind>>16, 8)], nil
	}
	size := int64(r.order.Uint32(tag[4:]))
	if size > maxBytes {
		return 0, nil, fmt.Errorf("an element has %d bytes, where at most %d fit", size, maxBytes)
	}
	// The buffer grows with what is really there, whatever size the tag claims.
	if data, err = io.ReadAll(io.LimitReader(source, (size+7)&^7)); err == nil && int64(len(data)) < size {
		err = io.ErrUnexpectedEOF
	}
	return kind, data[:min(size, int64(len(data)))], err
}

// numbers reads an element of any numeric type: MATLAB stores doubles in the
// smallest one that holds them.
func (r *reader) numbers(source io.Reader, most int64) ([]float64, error) {
	kind, data, err := r.element(source, 8*most)
	if err != nil {
		return nil, err
	}
	size, decode := r.decoder(kind)
	if decode == nil || int64(len(data)/size) > most {
		return nil, fmt.Errorf("an element of type %d and %d bytes stands where up to %d numbers should", kind, len(data), most)
	}
	numbers := make([]float64, len(data)/size)
	for i := range numbers {
		numbers[i] = decode(data[i*size:])
	}
	return numbers, nil
}

func (r *reader) decoder(kind uint32) (size int, decode func([]byte) float64) {
	switch order := r.order; kind {
	case 1:
		return 1, func(b []byte) float64 { return float64(int8(b[0])) }
	case 2:
		return 1, func(b []byte) float64 { return float64(b[0]) }
	case 3:
		return 2, func(b []byte) float64 { return float64(int16(order.Uint16(b))) }
	case 4:
		return 2, func(b []byte) float64 { return float64(order.Uint16(b)) }
	case 5:
		return 4, func(b []byte) float64 { return float64(int32(order.Uint32(b))) }
	case 6:
		return 4, func(b []byte) float64 { return float64(order.Uint32(b)) }
	case 7:
		return 4, func(b []byte) float64 { return float64(math.Float32frombits(order.Uint32(b))) }
	case 9:
		return 8, func(b []byte) float64 { return math.Float64frombits(order.Uint64(b)) }
	case 12:
		return 8, func(b []byte) float64 { return float64(int64(order.Uint64(b))) }
	case 13:
		return 8, func(b []byte) float64 { return float64(order.Uint64(b)) }
	}
	return 0, nil
}

func (r *reader) fill(array *Array, h arrayHeader, body io.Reader) error {
	rows, cols := h.dimensions[0], h.dimensions[1]
	if !(rows >= 0 && cols >= 0) {
		return errors.New("an array has a negative size")
	}
	if max(rows, 1)*max(cols, 1) > float64(maxCells-r.cells) {
		return errLimit
	}
	array.Rows, array.Cols = int(rows), int(cols)
	count := array.Rows * array.Cols
	r.cells += int64(count)
	byColumn, err := r.numbers(body, int64(count))
	if err != nil {
		return err
	}
	if len(byColumn) != count {
		return fmt.Errorf("%.80q has %d cells, and a size of %gx%g", array.Path, len(byColumn), rows, cols)
	}
	array.Cells = make([]float64, count)
	for k, x := range byColumn {
		array.Cells[k%array.Rows*array.Cols+k/array.Rows] = x
	}
	if !h.isComplex {
		return nil
	}
	// NumPy keeps a whole table complex for the sake of one column.
	imaginary, err := r.numbers(body, int64(count))
	if slices.ContainsFunc(imaginary, func(x float64) bool { return x != 0 }) {
		array.Fault = "holds complex numbers"
	}
	return err
}
