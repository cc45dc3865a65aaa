package child

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
)

// The limits on one message keep a wild batch from exhausting memory, and so from ending other runs.
const (
	longestLine = 256 << 20
	mostNumbers = 32 << 20
	rowNumbers  = 16 // what a row costs beyond its numbers, counted in numbers
)

var errTooLarge = fmt.Errorf("its batch is too large: a message and its answer may hold %d million numbers, with %d more counted for each point, so split it",
	mostNumbers/1_000_000, rowNumbers)

func fits(rows, columns int) bool { return float64(rows)*(float64(columns)+rowNumbers) <= mostNumbers }

// link carries messages over a pair of streams.
type link struct {
	in    *bufio.Reader
	out   *bufio.Writer
	clock *watchdog // nil waits for ever

	binary   bool // frames have been agreed
	heard    bool // a message has arrived
	lastLine excerpt
	numbers  []float64 // of the latest frame
}

func newLink(in io.Reader, out io.Writer, clock *watchdog) *link {
	const pipeBytes = 64 << 10
	return &link{in: bufio.NewReaderSize(in, pipeBytes), out: bufio.NewWriterSize(out, pipeBytes), clock: clock}
}

// send leaves a broken stream for the next receive to find, with whatever the other side said last.
func (l *link) send(m message) (err error) {
	l.clock.start()
	defer l.clock.stop()
	if !l.binary || !l.writeFrame(m) {
		err = l.writeLine(m)
	}
	_ = l.out.Flush()
	return err
}

// receive reads a message of one of the given types, which is valid until the
// next call. At the end of the stream it returns [io.EOF].
func (l *link) receive(types ...string) (m message, err error) {
	l.clock.start()
	defer l.clock.stop()
	l.lastLine = excerpt{}
	for blank := true; blank && err == nil; {
		if first, _ := l.in.Peek(1); l.binary && len(first) == 1 && isFrame(first[0]) {
			blank, err = false, l.readFrame(&m)
		} else {
			blank, err = l.readLine(&m)
		}
	}
	switch {
	case err != nil:
		return m, err
	case m.Protocol != 0 && m.Protocol != protocolVersion:
		return m, fmt.Errorf("it speaks protocol %d, and this testbed speaks %d", m.Protocol, protocolVersion)
	case m.Type == "error":
		return m, errors.New("it reported: " + printable([]byte(m.Message)))
	case !slices.Contains(types, m.Type):
		return m, fmt.Errorf("it sent a message of type %q, where one of %q belongs", m.Type, slices.Clone(types))
	}
	l.heard = true
	return m, nil
}

// excerpt is the start of a line, to show with a fault.
type excerpt struct {
	start string
	bytes int
}

func excerptOf(line []byte) excerpt {
	const shownBytes = 300
	return excerpt{string(line[:min(len(line), shownBytes)]), len(line)}
}

func (e excerpt) String() string {
	if e.bytes > len(e.start) {
		return fmt.Sprintf("%s… (%d bytes)", printable([]byte(e.start)), e.bytes)
	}
	return printable([]byte(e.start))
}
