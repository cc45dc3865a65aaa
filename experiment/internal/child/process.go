package child

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"
	"time"
)

// exitGrace is how long a child may take to end after its input closes.
const exitGrace = 2 * time.Second

var errEnded = errors.New("it ended")

// process is a running child.
type process struct {
	*link
	stdin, stdout *os.File
	stderr        tail

	kill     func()
	unwatch  func() bool
	lingered bool // it had to be killed after its input closed
	exited   chan struct{}
	exitErr  error // valid once exited is closed
}

func (c Command) start(ctx context.Context) (*process, error) {
	childIn, stdin, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer closeAll(childIn)
	stdout, childOut, err := os.Pipe()
	if err != nil {
		closeAll(stdin)
		return nil, err
	}
	defer closeAll(childOut)

	p := &process{stdin: stdin, stdout: stdout, exited: make(chan struct{})}
	p.link = newLink(stdout, stdin, newWatchdog(c.Timeout, p.abort))
	cmd := exec.Command(c.Words[0], c.Words[1:]...)
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = c.Dir, childIn, childOut, &p.stderr
	cmd.WaitDelay = exitGrace / 4 // a grandchild may keep stderr open
	killGroup, err := startGrouped(cmd)
	if err != nil {
		closeAll(stdin, stdout)
		return nil, fmt.Errorf("cannot start %s: %w", c.Words[0], err)
	}
	p.kill = sync.OnceFunc(func() {
		killGroup()
		_ = cmd.Process.Kill()
	})
	p.unwatch = context.AfterFunc(ctx, p.abort)
	go func() {
		if p.exitErr = cmd.Wait(); errors.Is(p.exitErr, exec.ErrWaitDelay) {
			p.exitErr = nil
		}
		p.kill()
		close(p.exited)
	}()
	return p, nil
}

// abort kills the child and wakes whatever waits on it.
func (p *process) abort() {
	p.kill()
	closeAll(p.stdin, p.stdout)
}

// Close lets the child end by itself, briefly, and then leaves nothing of it.
func (p *process) Close() error {
	closeAll(p.stdin)
	select {
	case <-p.exited:
	case <-time.After(exitGrace):
		p.lingered = true
	}
	p.abort()
	<-p.exited
	p.unwatch()
	return nil
}

// receive is the link's, with the reason why the child fell silent.
func (p *process) receive(types ...string) (message, error) {
	m, err := p.link.receive(types...)
	switch {
	case p.clock.expired.Load():
		return m, p.clock.complaint(p.heard)
	case errors.Is(err, io.EOF):
		return m, p.end()
	case errors.Is(err, io.ErrUnexpectedEOF):
		return m, errors.New("it stopped in the middle of a frame")
	}
	return m, err
}

// end closes the child, and returns errEnded unless it failed of its own accord.
func (p *process) end() error {
	p.lastLine = excerpt{}
	_ = p.Close()
	if p.exitErr != nil && !p.lingered {
		return fmt.Errorf("it ended with %w", p.exitErr)
	}
	return errEnded
}

// failure ends the child, and adds its last line and the end of its stderr to the cause.
func (p *process) failure(role string, cause error) error {
	var evidence string
	if p.lastLine.bytes > 0 {
		evidence = "\n  its line: " + p.lastLine.String()
	}
	_ = p.Close()
	if text := strings.TrimSpace(printable(p.stderr.data)); text != "" {
		evidence += "\n  the end of its stderr:\n    " + strings.ReplaceAll(text, "\n", "\n    ")
	}
	return fmt.Errorf("the %s failed: %w%s", role, cause, evidence)
}

// printable keeps a child's bytes from acting on the terminal.
func printable(data []byte) string {
	return strings.Map(func(c rune) rune {
		if c < ' ' && c != '\n' && c != '\t' || c >= 0x7f && c < 0xa0 {
			return -1
		}
		return c
	}, string(data))
}

// tail keeps the end of a stream. It is read only after the stream has closed.
type tail struct{ data []byte }

func (t *tail) Write(more []byte) (int, error) {
	const kept = 2000
	t.data = append(t.data, more...)
	t.data = t.data[:copy(t.data, t.data[max(0, len(t.data)-kept):])]
	return len(more), nil
}

func closeAll(files ...io.Closer) {
	for _, file := range files {
		_ = file.Close() // pipes hold nothing to flush, and may be closed already
	}
}
