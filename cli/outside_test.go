//go:build unix

package cli

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/cli/internal/report"
	"github.com/zogrid/zogrid/internal/testenv"
)

// This does with the parameter file what NOMAD 4.5.1 does.
func TestNomadParameters(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "it's  $HOME; (here)")
	problem := []string{"-case", "33", "-scenario", "voltage", "-instance-seed", "4"}
	testbed(t, append([]string{"eval", "-nomad", dir, "-nomad-block", "2", "-seed", "9"}, problem...)...)
	text, err := os.ReadFile(filepath.Join(dir, nomadFile))
	require.NoError(t, err)
	value := func(name string) string {
		return regexp.MustCompile(`(?m)^` + name + ` +["(]? ?(.*?) ?[")]?$`).FindStringSubmatch(string(text))[1]
	}
	require.Equal(t, []string{"false", "2", "64"}, []string{value("BB_REDIRECTION"), value("BB_MAX_BLOCK_SIZE"), value("DIMENSION")})

	words := strings.Fields(value("BB_EXE"))
	for i := range words {
		require.Equal(t, "$", words[i][:1], "NOMAD would take it for a path")
		words[i] = words[i][1:]
	}
	points := filepath.Join(t.TempDir(), "nomadtmp.1.0")
	require.NoError(t, os.WriteFile(points, []byte(value("X0")+"\n"+value("LOWER_BOUND")+"\n"), 0o666))
	out, err := exec.Command("sh", "-c", strings.Join(words, " ")+" "+points).CombinedOutput()
	require.NoError(t, err, string(out))
	values, err := os.ReadFile(points + ".output")
	require.NoError(t, err)
	lines := strings.Split(strings.TrimSpace(string(values)), "\n")
	require.Len(t, lines, 2)
	require.Len(t, strings.Fields(lines[0]), len(strings.Fields(value("BB_OUTPUT_TYPE"))))
	start := digest(t, append(problem, "-seed", "9", "-budget", "1")...).Runs[0].Start
	require.Equal(t, fmt.Sprint(*start.Objective), strings.Fields(lines[0])[0])
}

func TestEvalFailsOnePointOfABlock(t *testing.T) {
	points := filepath.Join(t.TempDir(), "x.txt")
	problem := []string{"eval", "-case", filepath.Join(testenv.Root(), "cli", "testdata", "collapses_when_shed.m")}
	bounds := testbed(t, append(problem, "-bounds")...)
	require.NoError(t, os.WriteFile(points, []byte(bounds), 0o666))
	require.Regexp(t, `^[-\d.e]+ [-\d.e]+\nNaN NaN\n$`, testbed(t, append(problem, points)...))
}

func TestAHugeBatchFailsOnlyItsRun(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux enforces ulimit -v")
	}
	script := filepath.Join(t.TempDir(), "huge.sh")
	// 180 MB of tiny points, in a line under the limit.
	require.NoError(t, os.WriteFile(script, []byte(`printf '{"type":"query","points":['
yes "$(yes '[0,0],' | head -n 10000 | tr -d '\n')" | head -n 3000 | tr -d '\n'
echo '[0,0]]}'`), 0o666))
	out, err := exec.Command("sh", "-c", `ulimit -v 4000000; exec "$@"`, "sh",
		"testbed", "compare", "-scenario", "two-user", "-alg", "exec:sh '"+script+"',zosqp", "-json").Output()
	require.EqualError(t, err, "exit status 1")
	var d report.Digest
	require.NoError(t, json.Unmarshal(out, &d))
	require.Contains(t, d.Runs[0].Error, "batch is too large")
	require.NotNil(t, d.Runs[1].SolvedAt)
}

func TestServeStoresOnlyARunThatEnds(t *testing.T) {
	dir := t.TempDir()
	serve := func(input string) (string, error) {
		cmd := exec.Command("testbed", "serve", "-scenario", "two-user", "-label", "mine", "-out", dir)
		cmd.Stdin = strings.NewReader(`{"type":"query","points":[[5,2]]}` + "\n" + `{"type":"recommend","x":[6,4]}` + "\n" + input)
		out, err := cmd.CombinedOutput()
		return string(out), err
	}
	said, err := serve("")
	require.EqualError(t, err, "exit status 1")
	require.Contains(t, said, "the run is not stored")
	left, err := os.ReadDir(dir)
	require.NoError(t, err)
	require.Empty(t, left)

	said, err = serve(`{"type":"done"}` + "\n")
	require.NoError(t, err)
	require.Contains(t, said, "\n"+`{"type":"values","objectives":[16.5],"constraints":[[3]],"remaining":19999}`+"\n"+`{"type":"result","format":`)
	run := digest(t, "report", dir).Runs[0]
	require.Equal(t, []string{"external", "mine"}, []string{run.Algorithm, run.Label})
	require.Equal(t, 1, *run.SolvedAt)

	said, err = serve(`{"type":"done"}` + "\n")
	require.EqualError(t, err, "exit status 2")
	require.Contains(t, said, "already holds this run")
}

func TestOctaveSession(t *testing.T) {
	for name, java := range map[string]string{"own pipes": "", "Java pipes, as under MATLAB": "1"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			octave := testenv.Program(t, "octave-cli", "octave")
			env := append(os.Environ(), "ZOGRID_TESTBED=", "ZOGRID_JAVA="+java)
			if java != "" {
				program, err := filepath.EvalSymlinks(testenv.Program(t, "java"))
				require.NoError(t, err)
				env = append(env, "JAVA_HOME="+filepath.Dir(filepath.Dir(program)))
			}
			cmd := exec.Command(octave, "-q", "-p", filepath.Join(testenv.Root(), "examples", "octave"), filepath.Join(testenv.Root(), "cli", "testdata", "session.m"))
			cmd.Dir, cmd.Env = t.TempDir(), env
			out, err := cmd.CombinedOutput()
			require.NoError(t, err, string(out))
			runs := digest(t, "report", filepath.Join(cmd.Dir, "my results")).Runs
			require.Len(t, runs, 2)
			require.Equal(t, "it's $mine", runs[1].Label)
			require.True(t, runs[0].GreyBox && !runs[1].GreyBox)
		})
	}
}
