package child

import (
	"io"
	"os"
	"runtime"
	"time"

	"golang.org/x/sys/unix"
)

// eagerFile watches for input for a moment before it sleeps on it. A caller in a
// loop sends its next query sooner than a sleeping thread can be woken.
type eagerFile struct {
	*os.File
	watched []unix.PollFd
}

// eager returns the input as it is where there is no core to spare for watching.
func eager(in io.Reader) io.Reader {
	file, isFile := in.(*os.File)
	if !isFile || runtime.GOMAXPROCS(0) < 2 {
		return in
	}
	return &eagerFile{file, []unix.PollFd{{Fd: int32(file.Fd()), Events: unix.POLLIN}}}
}

func (f *eagerFile) Read(into []byte) (int, error) {
	const moment = 50 * time.Microsecond
	for began := time.Now(); time.Since(began) < moment; {
		if ready, err := unix.Poll(f.watched, 0); ready > 0 || err != nil {
			break
		}
		// The caller may be waiting for this very core.
		_, _, _ = unix.RawSyscall(unix.SYS_SCHED_YIELD, 0, 0, 0)
	}
	return f.File.Read(into)
}
