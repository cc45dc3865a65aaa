package child

import (
	"errors"
	"fmt"
	"io"

	"github.com/zogrid/zogrid/algorithms"
)

// Caller is an optimiser that has started the testbed, and not the other way
// round. There may be a person at it, so it may take any time, and need not recommend.
type Caller struct {
	*link
	// Price, if set, is the price of violation on a live problem, and is shown with the structure.
	Price *float64
	// Left says that the caller went away without finishing, and Recommended that it gave an answer.
	Left, Recommended bool
}

// NewCaller returns the caller at the other end of two streams.
func NewCaller(in io.Reader, out io.Writer) *Caller {
	return &Caller{link: newLink(eager(in), out, nil)}
}

// Optimiser returns a method that lets the caller make one run.
func (c *Caller) Optimiser(name string) algorithms.Method {
	return algorithms.Method{Name: name, Run: func(o *algorithms.Oracle, start algorithms.Point, s algorithms.Settings) error {
		session := optimiserSession{peer: c, link: c.link, oracle: o, attended: true, price: c.Price}
		err := session.serve(start.X, s)
		c.Recommended = session.recommended
		if !c.Left && !errors.Is(err, algorithms.ErrBudget) && err != nil {
			// A caller that is halfway through a batch could never read why the run has ended.
			go func() { _, _ = io.Copy(io.Discard, c.in) }()
		}
		return err
	}}
}

func (c *Caller) receive(types ...string) (message, error) {
	m, err := c.link.receive(types...)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		c.Left = true
	}
	return m, err
}

func (*Caller) end() error { return errEnded }

func (*Caller) failure(role string, cause error) error {
	return fmt.Errorf("the %s failed: %w", role, cause)
}
