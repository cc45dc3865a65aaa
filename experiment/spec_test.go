package experiment

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/algorithms"
)

const sweepFile = `
cases = [33, "69"]
scenarios = ["voltage", "convex"]
instance_seeds = [4, 5]
curtail_kw = 300
runs = 3

[[method]]
name = "zobceg"
dual_step = 2
[method.sweep]
block = [1, 4]
step = [1e-3, "0.1/sqrt(k+10)"]

[[method]]
name = "zosqp"
label = "SQP"
`

func TestSpecExpands(t *testing.T) {
	spec, err := ParseSpec("study.toml", sweepFile)
	require.NoError(t, err)
	plan := prepared(t, spec)
	require.Equal(t, (2+1)*2*5*3, plan.Size(), "convex has no case")
	require.Equal(t, "voltage-on-case69-i5", plan.Problems[3].ID)
	require.Equal(t, uint64(1), plan.FirstSeed)
	entry := plan.Problems[0].Entries[3]
	require.Equal(t, "zobceg block=4 step=0.1/sqrt(k+10)", entry.Label)
	require.Equal(t, algorithms.Settings{Block: 4, Step: algorithms.Decaying(0.1, 10, 0.5), DualStep: algorithms.Constant(2)}, entry.Settings)

	text, err := spec.TOML()
	require.NoError(t, err)
	again, err := ParseSpec("study.toml", string(text))
	require.NoError(t, err)
	require.Equal(t, spec, again)
}

func TestCasesOfOneNameAreToldApart(t *testing.T) {
	plan := prepared(t, Spec{Cases: []string{"33", "case33"}, Methods: methods("zoeg")})
	require.Equal(t, "penalized on case33 (2)", plan.Problems[1].Group)
}

func TestSpecFileAsWindowsSavesIt(t *testing.T) {
	path := filepath.Join(t.TempDir(), "study.toml")
	require.NoError(t, os.WriteFile(path, []byte("\uFEFFruns = 3\r\ninstance = 'costs.csv'\r\n[[method]]\r\nname = 'zoeg'\r\n"), 0o666))
	spec, err := ReadSpec(path)
	require.NoError(t, err)
	require.Equal(t, 3, spec.Runs)
	require.Equal(t, filepath.Join(filepath.Dir(path), "costs.csv"), spec.path(spec.Instance))
}

func TestBadSpecsAreRefusedByName(t *testing.T) {
	const method = "\n[[method]]\nname = 'zobceg'\n"
	for want, text := range map[string]string{
		`study.toml:1: unknown key "rnus"`:        "rnus = 3" + method,
		`study.toml:4: unknown key "method.stpe"`: method + "stpe = 1",
		"study.toml:1: ":                          "runs = 'many'" + method,
		"study.toml:4: ":                          method + "step = 'fast'",
		"has format 3":                            "format = 3\nnovelty = true",
		"no method":                               "runs = 1",
		"runs is -1":                              "runs = -1" + method,
		"noise is -1":                             "noise = [-1]" + method,
		"step is NaN":                             method + "step = nan",
		"block is 169":                            method + "[method.sweep]\nblock = [1, 169]",
		"entered twice":                           method + method,
		"appears twice":                           "cases = [33, 33]" + method,
		`unknown scenario "concave"`:              "scenarios = ['concave']" + method,
		"both choose the costs":                   "instance = 'a.csv'\ninstance_seeds = [1]" + method,
		"brings its own problem":                  "blackbox = 'model'\ncases = [33]" + method,
		"cannot be run":                           "[[method]]\nname = 'exec:no-such-program'",
	} {
		spec, err := ParseSpec("study.toml", text)
		if err == nil {
			_, err = Prepare(t.Context(), spec)
		}
		require.ErrorContains(t, err, want)
	}
}
