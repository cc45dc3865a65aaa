//go:build unix

package child

import (
	"fmt"
	"os"
	"os/exec"
	"syscall"
)

// guardScript leads the child's process group. It waits until its input closes,
// which the kernel sees to even if the testbed is killed, and then kills the
// group, and the child's own if it has made one.
const guardScript = `read child; read _; [ -n "$child" ] && kill -s KILL -- "-$child" "$child"; kill -s KILL 0`

// startGrouped starts cmd, and returns a function that kills it with all that it started.
func startGrouped(cmd *exec.Cmd) (kill func(), err error) {
	input, lifeline, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	guard := exec.Command("/bin/sh", "-c", guardScript)
	guard.Stdin, guard.SysProcAttr = input, &syscall.SysProcAttr{Setpgid: true}
	err = guard.Start()
	_ = input.Close()
	kill = func() {
		_ = lifeline.Close()
		_ = guard.Wait() // it ends by its own signal
	}
	if err == nil {
		cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: guard.Process.Pid}
		err = cmd.Start()
	}
	if err != nil {
		kill()
		return nil, err
	}
	_, _ = fmt.Fprintln(lifeline, cmd.Process.Pid)
	return kill, nil
}
