package child

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"
)

// A frame is three little-endian uint32, a kind and two counts, and then little-endian doubles.
const (
	frameQuery     = 1 // rows, columns; a point per row
	frameValues    = 2 // rows, columns; per row the objective, the constraints and any measurements
	frameRecommend = 3 // the lengths of x and of y; x, then y

	headerBytes = 12
	numberBytes = 8
)

// isFrame tells a frame from a line by its first byte.
func isFrame(first byte) bool { return first >= frameQuery && first <= frameRecommend }

// writeFrame reports false for a message that has no frame.
func (l *link) writeFrame(m message) bool {
	switch {
	case m.Type == "query" && len(m.Points) > 0:
		l.writeHeader(frameQuery, len(m.Points), len(m.Points[0]))
		for _, x := range m.Points {
			l.writeNumbers(x)
		}
	case m.Type == "values" && m.Failures == nil:
		columns := 1 + len(m.Constraints[0])
		if m.Measurements != nil {
			columns += len(m.Measurements[0])
		}
		l.writeHeader(frameValues, len(m.Objectives), columns)
		for i := range m.Objectives {
			l.writeNumbers(m.Objectives[i : i+1])
			l.writeNumbers(m.Constraints[i])
			if m.Measurements != nil {
				l.writeNumbers(m.Measurements[i])
			}
		}
	default:
		return false
	}
	return true
}

func (l *link) writeHeader(fields ...int) {
	for _, field := range fields {
		l.write(binary.LittleEndian.AppendUint32(l.out.AvailableBuffer(), uint32(field)))
	}
}

func (l *link) writeNumbers(numbers vector) {
	if l.out.Available() < numberBytes*len(numbers) {
		_ = l.out.Flush()
	}
	data := l.out.AvailableBuffer()
	for _, value := range numbers {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(value))
	}
	l.write(data)
}

func (l *link) readFrame(m *message) error {
	header, err := l.in.Peek(headerBytes)
	if err != nil {
		return io.ErrUnexpectedEOF
	}
	kind := binary.LittleEndian.Uint32(header)
	count := func(at int) int { return int(min(binary.LittleEndian.Uint32(header[at:]), mostNumbers+1)) }
	first, second := count(4), count(8)
	_, _ = l.in.Discard(headerBytes)
	rows, columns := first, second
	switch {
	case kind > frameRecommend:
		return fmt.Errorf("it sent a frame of unknown kind %d", kind)
	case kind == frameValues && columns == 0:
		return fmt.Errorf("its frame of values has %d rows and no column for the objective", rows)
	case kind == frameRecommend:
		rows, columns = 1, first+second
	}
	if !fits(rows, columns) {
		return errTooLarge
	}
	numbers, err := l.readNumbers(rows * columns)
	if err != nil {
		return err
	}
	row := func(i int) vector { return numbers[i*columns : (i+1)*columns] }
	switch kind {
	case frameQuery:
		m.Type, m.Points = "query", make([]vector, rows)
		for i := range rows {
			m.Points[i] = row(i)
		}
	case frameValues:
		m.Type, m.Objectives, m.Constraints = "values", make(vector, rows), make([]vector, rows)
		for i := range rows {
			m.Objectives[i], m.Constraints[i] = row(i)[0], row(i)[1:]
		}
	case frameRecommend:
		m.Type, m.X, m.Y = "recommend", numbers[:first], numbers[first:]
	}
	return nil
}

func (l *link) readNumbers(count int) ([]float64, error) {
	l.numbers = slices.Grow(l.numbers[:0], count)[:count]
	for rest := l.numbers; len(rest) > 0; {
		if _, err := l.in.Peek(numberBytes); err != nil {
			return nil, io.ErrUnexpectedEOF
		}
		ready := min(len(rest), l.in.Buffered()/numberBytes)
		data, _ := l.in.Peek(ready * numberBytes)
		for i := range ready {
			rest[i] = math.Float64frombits(binary.LittleEndian.Uint64(data[i*numberBytes:]))
		}
		_, _ = l.in.Discard(len(data))
		rest = rest[ready:]
	}
	return l.numbers, nil
}
