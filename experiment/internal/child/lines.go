package child

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/zogrid/zogrid/internal/lazy"
)

// longLines lets only one run at a time hold a long line, however many workers there are.
var longLines sync.Mutex

const longLine = 16 << 20

func (l *link) readLine(m *message) (blank bool, err error) {
	line, err := l.in.ReadSlice('\n')
	var pieces [][]byte
	for size, locked := len(line), false; errors.Is(err, bufio.ErrBufferFull); size += len(line) {
		if size >= longestLine {
			return false, fmt.Errorf("it printed a line of more than %d MiB", longestLine>>20)
		}
		if size > longLine && !locked {
			l.clock.stop()
			longLines.Lock()
			defer longLines.Unlock()
			l.clock.start()
			locked = true
		}
		pieces = append(pieces, bytes.Clone(line))
		line, err = l.in.ReadSlice('\n')
	}
	if pieces != nil {
		line = bytes.Join(append(pieces, line), nil)
	}
	if line = bytes.TrimSpace(bytes.TrimPrefix(line, []byte("\uFEFF"))); len(line) == 0 {
		if err != nil {
			return false, io.EOF
		}
		return true, nil
	}
	l.clock.stop()
	l.lastLine = excerptOf(line)
	return false, decode(line, m)
}

// notANumber finds what encoders write for NaN and infinity, and skips strings.
var notANumber = lazy.Regexp(`"(?:[^"\\]|\\.)*"|(?i)[-+]?(?:nan|infinity|inf)`)

func decode(line []byte, m *message) error {
	count := func(char byte) int { return bytes.Count(line, []byte{char}) }
	if count(',')+rowNumbers*(count('[')+count('{')) > mostNumbers {
		return errTooLarge
	}
	err := unmarshal(line, m)
	if _, malformed := errors.AsType[*json.SyntaxError](err); malformed && line[0] == '{' {
		err = unmarshal(notANumber().ReplaceAllFunc(line, func(match []byte) []byte {
			if match[0] == '"' {
				return match
			}
			return []byte("null")
		}), m)
		if err == nil && m.Type == "problem" {
			return errNotFinite
		}
	}
	if mistyped, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && line[0] == '{' {
		return fmt.Errorf("its field %q cannot take a JSON %s: counts are whole numbers, and points and constraints are lists of lists", mistyped.Field, mistyped.Value)
	}
	if err != nil {
		return fmt.Errorf("it printed something that is not a message, where logs belong on stderr: %w", err)
	}
	return nil
}

// laterFields came after the first release, whose clients were free to use these names for their own ends.
var laterFields = []string{"interval_seconds", "offers", "options", "structure", "failures", "delay_steps", "names"}

// unmarshal passes over a later field that has another type than ours.
func unmarshal(line []byte, m *message) error {
	err := json.Unmarshal(line, m)
	mistyped, ok := errors.AsType[*json.UnmarshalTypeError](err)
	if !ok || m.Type == "options" {
		return err
	}
	name, _, _ := strings.Cut(mistyped.Field, ".")
	var fields map[string]json.RawMessage
	if !slices.Contains(laterFields, name) || json.Unmarshal(line, &fields) != nil {
		return err
	}
	count := len(fields)
	maps.DeleteFunc(fields, func(key string, _ json.RawMessage) bool { return strings.EqualFold(key, name) })
	rest, restErr := json.Marshal(fields)
	if restErr != nil || len(fields) == count {
		return err
	}
	*m = message{}
	return unmarshal(rest, m)
}

var errNotFinite = errors.New("it sent NaN or infinity, or null stands where a number belongs")

func (v *vector) UnmarshalJSON(data []byte) error {
	inside, isList := bytes.CutPrefix(data, []byte("["))
	if !isList {
		return json.Unmarshal(data, (*[]float64)(v)) // null, or an error in the decoder's words
	}
	*v = make(vector, 0, bytes.Count(inside, []byte(","))+1)
	if inside = bytes.TrimSpace(inside[:len(inside)-1]); len(inside) == 0 {
		return nil
	}
	for word := range bytes.SplitSeq(inside, []byte(",")) {
		word = bytes.TrimSpace(word)
		value, err := strconv.ParseFloat(string(word), 64)
		if string(word) == "null" {
			value = math.NaN()
		} else if err != nil {
			*v = (*v)[:0]
			return json.Unmarshal(data, (*[]float64)(v))
		}
		*v = append(*v, value)
	}
	return nil
}

// writeLine streams a batch, whose text would be several times its size.
func (l *link) writeLine(m message) error {
	if m.Type != "query" && m.Type != "values" {
		line, err := json.Marshal(m)
		if err == nil {
			l.write(append(line, '\n'))
		}
		return err
	}
	l.writeText(`{"type":"` + m.Type + `"`)
	l.writeRows("points", m.Points)
	if m.Objectives != nil {
		l.writeText(`,"objectives":`)
		l.writeVector(m.Objectives)
	}
	l.writeRows("constraints", m.Constraints)
	l.writeRows("measurements", m.Measurements)
	if m.Failures != nil {
		failures, err := json.Marshal(m.Failures)
		if err != nil {
			return err
		}
		l.writeText(`,"failures":` + string(failures))
	}
	if m.Remaining != nil {
		l.writeText(`,"remaining":` + strconv.Itoa(*m.Remaining))
	}
	l.writeText("}\n")
	return nil
}

func (l *link) writeRows(name string, rows []vector) {
	if len(rows) == 0 {
		return
	}
	l.writeText(`,"` + name + `":[`)
	for i, row := range rows {
		if i > 0 {
			l.writeText(",")
		}
		l.writeVector(row)
	}
	l.writeText("]")
}

func (l *link) writeVector(v vector) {
	l.writeText("[")
	for i, value := range v {
		text := l.out.AvailableBuffer()
		if i > 0 {
			text = append(text, ',')
		}
		switch size := math.Abs(value); {
		case math.IsNaN(value):
			text = append(text, "null"...)
		case size != 0 && size < 1e-6 || size >= 1e21:
			text = strconv.AppendFloat(text, value, 'e', -1, 64)
		default:
			text = strconv.AppendFloat(text, value, 'f', -1, 64)
		}
		l.write(text)
	}
	l.writeText("]")
}

func (l *link) write(data []byte)     { _, _ = l.out.Write(data) }
func (l *link) writeText(text string) { _, _ = l.out.WriteString(text) }
