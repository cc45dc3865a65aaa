package experiment

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/internal/slug"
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

func TestEveryKeySurvivesSaving(t *testing.T) {
	spec := Spec{
		Dir: ".", Cases: []string{"lines.csv"}, CaseOptions: cases.Options{KV: 11, LoadsFile: "loads.csv", NoControls: true},
		VMinPU: new(0.9), VMaxPU: new(1.1), Interval: 100 * time.Millisecond, Price: new(0.0), Checkpoints: 3, SharedBlackBox: true,
		Profile: demand.ProfileSource{
			Name: "day.csv", TimeColumn: "1", LoadColumn: "kW", SolarColumn: "3", Spacing: 15 * time.Minute,
			LoadPeak: 2, SolarPeak: 4, From: "10:00", To: "36h",
		},
		Methods: methods("none"),
	}
	text, err := spec.TOML()
	require.NoError(t, err)
	again, err := ParseSpec("study.toml", string(text))
	require.NoError(t, err)
	require.Equal(t, spec, again)
}

func TestPrepareStopsWhenInterrupted(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	// The seeds repeat, so a second instance would be refused as a twin of the first.
	_, err := Prepare(ctx, Spec{Scenarios: []string{"convex"}, InstanceSeeds: []uint64{1, 1}, Methods: methods("zoeg")})
	require.ErrorIs(t, err, context.Canceled)
}

func TestNamesThatShareASlugGetFilesOfTheirOwn(t *testing.T) {
	plan, long := Plan{namedFiles: map[string]string{}}, strings.Repeat("feeder", 20)
	files := map[string]bool{}
	for _, suffix := range []string{"-i1", "-i2", "-i3"} {
		id, err := plan.newID(long, suffix)
		require.NoError(t, err)
		files[slug.Of(id)] = true
	}
	require.Len(t, files, 3)
	_, err := plan.newID(long, "-i2")
	require.ErrorContains(t, err, "appears twice")
}

func BenchmarkPrepareManyInstances(b *testing.B) {
	spec := Spec{Scenarios: []string{"convex"}, Methods: methods("zoeg")}
	for seed := range uint64(20_000) {
		spec.InstanceSeeds = append(spec.InstanceSeeds, seed)
	}
	for b.Loop() {
		prepared(b, spec)
	}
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
	_, err = Prepare(t.Context(), spec)
	require.ErrorContains(t, err, filepath.Join(filepath.Dir(path), "costs.csv"))
}

func TestBadSpecsAreRefusedByName(t *testing.T) {
	const method = "\n[[method]]\nname = 'zobceg'\n"
	for want, text := range map[string]string{
		`study.toml:1: unknown key "rnus"`:        "rnus = 3" + method,
		`study.toml:4: unknown key "method.stpe"`: method + "stpe = 1",
		"study.toml:1: ":                          "runs = 'many'" + method,
		"study.toml:4: ":                          method + "step = 'fast'",
		"has format 4":                            "format = 4\nnovelty = true",
		"study.toml:1: write this value as one":   "from = 10:00:00" + method,
		"interval_seconds is -1":                  "interval_seconds = -1" + method,
		"profile or profiles":                     "profile = 'clear'\nprofiles = ['cloudy']" + method,
		"checkpoints is -1":                       "checkpoints = -1" + method,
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
