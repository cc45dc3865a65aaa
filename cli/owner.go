package cli

import (
	"context"
	"os"
	"runtime"
	"strconv"
	"syscall"
	"time"
)

// ownerVariable holds the id of a process, such as a notebook's kernel, that the testbed must not outlive.
const ownerVariable = "ZOGRID_OWNER"

// withOwner returns a context that ends when the owner does, if there is one.
func withOwner(ctx context.Context) context.Context {
	const patience = 3 * time.Second // for work that does not heed the context
	pid, err := strconv.Atoi(os.Getenv(ownerVariable))
	if err != nil || pid <= 0 {
		return ctx
	}
	_ = os.Unsetenv(ownerVariable) // a queued job must outlive the owner
	ctx, cancel := context.WithCancel(ctx)
	go func() {
		awaitEnd(pid)
		cancel()
		time.Sleep(patience)
		os.Exit(exitInterrupted)
	}()
	return ctx
}

func awaitEnd(pid int) {
	parent := os.Getppid()
	owner, err := os.FindProcess(pid)
	if err != nil {
		return
	}
	if runtime.GOOS == "windows" {
		_, _ = owner.Wait()
		return
	}
	// A killed parent answers signals until it is reaped, but loses its children at once.
	for os.Getppid() == parent && owner.Signal(syscall.Signal(0)) == nil {
		time.Sleep(200 * time.Millisecond)
	}
}
