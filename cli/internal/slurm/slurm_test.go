package slurm

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/internal/testenv"
)

func TestScriptPassesWordsAsTheyAre(t *testing.T) {
	shell, dir := testenv.Program(t, "sh"), filepath.Join(t.TempDir(), "it's $HOME")
	require.NoError(t, os.Mkdir(dir, 0o777))
	program := filepath.Join(dir, "show words")
	require.NoError(t, os.WriteFile(program, []byte("#!/bin/sh\nprintf '%s|' \"$@\"\n"), 0o777))

	job := Job{CompareArgs: []string{"-alg=exec:a 'b c'; `d` $(e)", "two\nlines", ""}, OutDir: dir, WorkDir: dir, Shards: 3}
	cmd := exec.Command(shell, "-c", job.arrayScript(program))
	cmd.Env = append(os.Environ(), "SLURM_ARRAY_TASK_ID=2")
	out, err := cmd.Output()
	require.NoError(t, err)
	require.Equal(t, "compare|-out|"+dir+"|-shard|2/3|"+strings.Join(job.CompareArgs, "|")+"|", string(out))
}

func TestOptions(t *testing.T) {
	var job Job
	for _, option := range []string{"--partition=short", "--exclusive", "--comment=my study #2"} {
		require.NoError(t, job.AddOption(option))
	}
	require.Contains(t, job.Preview(), "#SBATCH --partition=short\n#SBATCH --exclusive\n#SBATCH --comment=\"my study #2\"\ncd ")
	for _, option := range []string{"--time=1\necho", "-p short", `--comment="`, "--array=1-2", "--partition="} {
		require.Error(t, job.AddOption(option), option)
	}
}
