//go:build !unix && !windows

package child

import (
	"errors"
	"os/exec"
)

// startGrouped fails where there are no processes, as in a browser.
func startGrouped(*exec.Cmd) (kill func(), err error) { return nil, errors.ErrUnsupported }
