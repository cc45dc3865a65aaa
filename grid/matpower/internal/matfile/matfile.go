// Package matfile reads the matrices in MATLAB's binary files of versions 5 to 7,
// which share one layout, as MathWorks' "MAT-File Format" describes it.
package matfile

import (
	"bufio"
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"
)

const (
	headerBytes      = 128
	maxUnpackedBytes = 512 << 20
	maxCells         = 40_000_000 // in all the matrices that are kept
	maxNameBytes     = 1 << 20    // of a struct's field names
	maxArrays        = 1_000_000  // variables and fields
	maxDepth         = 8          // deeper structs are passed over
)

// Types of element, and classes of array.
const (
	matrixElement, compressedElement       = 14, 15
	structClass, firstNumeric, lastNumeric = 2, 6, 15
)

var errLimit = errors.New("the file unpacks to more than the limit")

// Array is a matrix in a file.
type Array struct {
	Path       string // such as "mpc.bus"
	Rows, Cols int
	Cells      []float64 // row by row
	Fault      string    // why it has no cells, if it is not a plain real matrix
}

// Recognise reports whether data starts like a file of version 5 or later.
func Recognise(data []byte) bool {
	return bytes.HasPrefix(data, []byte("MATLAB 5.0 MAT-file")) || bytes.HasPrefix(data, []byte("MATLAB 7.3 MAT-file")) ||
		len(data) >= headerBytes && (string(data[124:128]) == "\x00\x01IM" || string(data[124:128]) == "\x01\x00MI")
}

// ErrVersion73 reports the version that is an HDF5 file.
var ErrVersion73 = errors.New("this .mat file is of version 7.3, which is not read")

type reader struct {
	order                   binary.ByteOrder
	wanted                  func(name string) bool
	arrays                  []Array
	variables               []string
	unpacked, cells, visits int64
}

// Read returns the variables and struct fields whose names are wanted, and the
// names of all the variables.
func Read(data []byte, wanted func(name string) bool) (arrays []Array, variables []string, err error) {
	r := &reader{order: binary.LittleEndian, wanted: wanted}
	if bytes.HasPrefix(data, []byte("MATLAB 7.3")) {
		return nil, nil, ErrVersion73
	}
	if len(data) < headerBytes {
		err = io.ErrUnexpectedEOF
	} else if string(data[126:128]) == "MI" {
		r.order = binary.BigEndian
	}
	for data = data[min(headerBytes, len(data)):]; err == nil && len(data) > 0; {
		data, err = r.variable(data)
	}
	switch {
	case errors.Is(err, errLimit):
		return nil, nil, fmt.Errorf("%w of %d MiB, %d cells or %d arrays: save the case alone", errLimit, maxUnpackedBytes>>20, maxCells, maxArrays)
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return nil, nil, errors.New("the .mat file is cut short")
	case err != nil:
		return nil, nil, fmt.Errorf("the .mat file is damaged: %w", err)
	}
	return r.arrays, r.variables, nil
}

func (r *reader) variable(data []byte) (rest []byte, err error) {
	if len(data) < 8 || uint64(r.order.Uint32(data[4:])) > uint64(len(data)-8) {
		return nil, io.ErrUnexpectedEOF
	}
	end := 8 + int(r.order.Uint32(data[4:]))
	var source io.Reader = bytes.NewReader(data[:end])
	if r.order.Uint32(data) == compressedElement {
		if source, err = zlib.NewReader(bytes.NewReader(data[8:end])); err != nil {
			return nil, err
		}
		source = bufio.NewReader(counted{source, &r.unpacked})
	}
	body, err := r.matrixBody(source)
	if err != nil {
		return nil, err
	}
	kept := len(r.arrays)
	if err = r.array(body, nil); err == nil && len(r.arrays) > kept {
		_, err = io.Copy(io.Discard, source) // the checksum comes last
	}
	return data[end:], err
}

// counted stops a stream at the limit on all that a file unpacks to.
type counted struct {
	io.Reader
	total *int64
}

func (c counted) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	if *c.total += int64(n); *c.total > maxUnpackedBytes {
		return 0, errLimit
	}
	return n, err
}

func (r *reader) matrixBody(source io.Reader) (*io.LimitedReader, error) {
	var tag [8]byte
	if _, err := io.ReadFull(source, tag[:]); err != nil {
		return nil, err
	}
	if kind := r.order.Uint32(tag[:]); kind != matrixElement {
		return nil, fmt.Errorf("an element of type %d stands where an array should", kind)
	}
	if r.visits++; r.visits > maxArrays {
		return nil, errLimit
	}
	return &io.LimitedReader{R: source, N: int64(r.order.Uint32(tag[4:]))}, nil
}

// array reads as much of a variable, or of the field at a path, as is of use.
func (r *reader) array(body *io.LimitedReader, path []string) error {
	h := arrayHeader{class: firstNumeric, dimensions: []float64{0, 0}}
	isEmpty := body.N == 0
	if !isEmpty {
		var err error
		if h, err = r.arrayHeader(body); err != nil {
			return err
		}
	}
	if path == nil {
		if path = []string{h.name}; h.name != "" {
			r.variables = append(r.variables, h.name)
		}
	}
	isSingle := len(h.dimensions) == 2 && h.dimensions[0] == 1 && h.dimensions[1] == 1
	if h.class == structClass && isSingle && len(path) < maxDepth {
		return r.fields(body, path)
	}
	if !r.wanted(path[len(path)-1]) {
		return nil
	}
	array := Array{Path: strings.Join(path, ".")}
	var err error
	if h.class < firstNumeric || h.class > lastNumeric || len(h.dimensions) != 2 {
		array.Fault = "is not a full matrix of numbers"
	} else if !isEmpty {
		err = r.fill(&array, h, body)
	}
	r.arrays = append(r.arrays, array)
	return err
}

func (r *reader) fields(body io.Reader, path []string) error {
	width, err := r.numbers(body, 1)
	if err != nil {
		return err
	}
	_, names, err := r.element(body, maxNameBytes)
	if err != nil || len(names) == 0 {
		return err
	}
	if len(width) != 1 || !(width[0] >= 1 && width[0] <= float64(len(names))) {
		return errors.New("a struct's field names have no valid length")
	}
	for size := int(width[0]); len(names) >= size; names = names[size:] {
		field, err := r.matrixBody(body)
		if err != nil {
			return err
		}
		if err := r.array(field, append(path, nameOf(names[:size]))); err != nil {
			return err
		}
		if _, err := io.Copy(io.Discard, field); err != nil {
			return err
		}
	}
	return nil
}
