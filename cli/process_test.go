//go:build unix

package cli

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/cli/internal/report"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/internal/testenv"
)

func testbed(t *testing.T, args ...string) string {
	t.Helper()
	var stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), "testbed", args...)
	cmd.Stderr, cmd.Env = &stderr, append(os.Environ(), "PYTHONDONTWRITEBYTECODE=1")
	out, err := cmd.Output()
	require.NoError(t, err, stderr.String())
	return string(out)
}

func digest(t *testing.T, args ...string) (d report.Digest) {
	t.Helper()
	require.NoError(t, json.Unmarshal([]byte(testbed(t, append(args, "-json")...)), &d))
	return d
}

func storedRuns(t *testing.T, dir string) []experiment.Run {
	t.Helper()
	results, err := experiment.Load(dir)
	require.NoError(t, err)
	require.Empty(t, results.Missing)
	for i := range results.Runs {
		results.Runs[i].Timings = experiment.Timings{}
	}
	return results.Runs
}

func eventually(t *testing.T, what string, condition func() bool) {
	t.Helper()
	require.Eventually(t, condition, 90*time.Second, 20*time.Millisecond, what)
}

func runsIn(dir string) int {
	files, _ := filepath.Glob(filepath.Join(dir, "runs", "*.json"))
	return len(files)
}

func TestKillAndResume(t *testing.T) {
	whole, killed := t.TempDir(), t.TempDir()
	args := []string{"compare", "-case", "33", "-alg", "zobceg,zoeg", "-runs", "10", "-workers", "1", "-out"}
	cmd := exec.Command("testbed", append(args, killed)...)
	require.NoError(t, cmd.Start())
	eventually(t, "some runs are stored", func() bool { return runsIn(killed) >= 2 })
	require.NoError(t, cmd.Process.Kill())
	require.Error(t, cmd.Wait())

	testbed(t, append(args, killed, "-workers", "2")...)
	testbed(t, append(args, whole)...)
	require.Equal(t, storedRuns(t, whole), storedRuns(t, killed))
}

// alive is false for a zombie too, which only awaits its parent.
func alive(pid string) bool {
	state, _ := exec.Command("ps", "-o", "stat=", "-p", pid).Output()
	return len(state) > 0 && !bytes.Contains(state, []byte("Z"))
}

func TestNoChildOutlivesTheTestbed(t *testing.T) {
	testenv.Program(t, "ps")
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGKILL} {
		pidFile := filepath.Join(t.TempDir(), "pids")
		script := fmt.Sprintf(`trap "" INT TERM HUP; sleep 600 & echo $$ $! > "%s"; wait`, pidFile)
		var stdout bytes.Buffer
		cmd := exec.Command("testbed", "-scenario", "two-user", "-alg", "exec:sh -c '"+script+"'")
		cmd.Stdout = &stdout
		require.NoError(t, cmd.Start())
		var pids []string
		eventually(t, "the child starts", func() bool {
			data, _ := os.ReadFile(pidFile)
			pids = strings.Fields(string(data))
			return len(pids) == 2
		})
		require.True(t, alive(pids[0]) && alive(pids[1]))
		require.NoError(t, cmd.Process.Signal(signal))
		require.Error(t, cmd.Wait())
		eventually(t, "the child and its own child end", func() bool { return !alive(pids[0]) && !alive(pids[1]) })
		if signal != syscall.SIGKILL {
			require.Equal(t, exitInterrupted, cmd.ProcessState.ExitCode())
			require.Contains(t, stdout.String(), "stop: interrupted")
		}
	}
}

func TestReportNeverRunsAStoredCommand(t *testing.T) {
	dir, marker := t.TempDir(), filepath.Join(t.TempDir(), "ran")
	script := fmt.Sprintf(`touch "%s"; echo "{\"type\":\"recommend\",\"x\":[6,4]}"`, marker)
	testbed(t, "-scenario", "two-user", "-alg", "exec:sh -c '"+script+"'", "-out", dir)
	require.NoError(t, os.Remove(marker))
	require.Equal(t, 0, *digest(t, "report", dir).Runs[0].SolvedAt)
	require.NoFileExists(t, marker)
}
