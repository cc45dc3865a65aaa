//go:build unix

package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/cli/internal/report"
	"github.com/zogrid/zogrid/internal/testenv"
)

// The test never uses a cluster that it merely finds: .ci/slurm starts one for it.
func TestSlurmArrayWithARequeue(t *testing.T) {
	config := os.Getenv("ZOGRID_TEST_SLURM_CONF")
	if config == "" {
		testenv.Missing(t, "needs a private Slurm, named by ZOGRID_TEST_SLURM_CONF (see .ci/slurm)")
	}
	t.Setenv("SLURM_CONF", config)
	slurm := func(args ...string) string {
		out, err := exec.Command(args[0], args[1:]...).CombinedOutput()
		require.NoError(t, err, string(out))
		return string(out)
	}
	single, queued, study := t.TempDir(), filepath.Join(t.TempDir(), "my study's results"), filepath.Join(t.TempDir(), "study.toml")
	require.NoError(t, os.WriteFile(study, []byte("runs = 15\n[[method]]\nname = 'zoeg'\n[[method]]\nname = 'zobceg'\n"), 0o666))

	refusal, err := exec.Command("testbed", "submit", "-alg", "zoeg", "-runs", "2000", "-shards", "2000", "-out", t.TempDir()).CombinedOutput()
	require.Error(t, err)
	require.Contains(t, string(refusal), "MaxArraySize (here 1001)")

	testbed(t, "compare", study, "-budget", "100000", "-out", single)
	out := testbed(t, "submit", study, "-budget", "100000", "-out", queued, "-shards", "3%2", "-partition", "test", "-time", "10")
	require.NoError(t, os.WriteFile(study, []byte("edited while the tasks wait"), 0o666))
	task := regexp.MustCompile(`job array (\d+)`).FindStringSubmatch(out)[1] + "_0"
	var first []byte
	firstPath := filepath.Join(queued, "runs", "penalized-on-case141_1-zoeg_seed1.json")
	eventually(t, "task 0 stores a run", func() bool {
		first, _ = os.ReadFile(firstPath)
		return first != nil
	})
	slurm("scontrol", "requeue", task)
	eventually(t, "task 0 waits again", func() bool { return slurm("squeue", "--noheader", "--format=%t", "--jobs="+task) == "PD\n" })
	slurm("scontrol", "update", "JobId="+task, "StartTime=now+3") // instead of Slurm's two minutes
	require.Contains(t, slurm("scontrol", "show", "job", task), "Restarts=1")
	eventually(t, "the queue empties", func() bool { return slurm("squeue", "--noheader") == "" })

	require.FileExists(t, filepath.Join(queued, report.PageFile))
	again, err := os.ReadFile(firstPath)
	require.NoError(t, err)
	require.Equal(t, first, again, "the requeued task kept its stored run")
	require.Equal(t, storedRuns(t, single), storedRuns(t, queued))
}
