package specs

import (
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// sampleFor returns a value that the option takes, and that is not its default.
func sampleFor(t testing.TB, o Option) string {
	t.Helper()
	for _, text := range []string{"0.25", "7", "1.5s", "true", feasibleStart} {
		if o.Set(&Spec{}, text) == nil {
			return text
		}
	}
	require.Fail(t, "no sample", o.Name)
	return ""
}

func TestEachOptionHasAFieldOfItsOwnAndSurvivesAFile(t *testing.T) {
	keys := map[string]bool{}
	for _, o := range Options() {
		spec := Spec{Dir: "."}
		require.NoError(t, o.Set(&spec, sampleFor(t, o)))
		for _, other := range Options() {
			require.Equal(t, other.Name == o.Name, !slices.Equal(other.Values(spec), other.Values(Spec{})), "%s and %s", o.Name, other.Name)
		}
		text, err := spec.TOML()
		require.NoError(t, err)
		again, err := ParseSpec("study.toml", string(text))
		require.NoError(t, err)
		require.Equal(t, spec, again)
		require.Equal(t, o.Values(spec), o.Values(Override(Spec{}, spec, []Option{o})))
		if strings.HasPrefix(string(text), "format = 1\n") {
			keys[o.Key()] = true
		}
	}
	// These are all that release 0.2 reads, and a file with any other is of a later format.
	require.ElementsMatch(t, strings.Fields(`title cases kv loads no_controls scenarios blackbox shared_blackbox instance instance_seeds
		curtail_kw target_kw vmin vmax noise profiles time_column load_column solar_column spacing_seconds load_peak solar_peak
		from to interval_seconds price budget runs seed checkpoints timeout_seconds`), slices.Collect(maps.Keys(keys)))
}

func TestCommasPartAlternativesOnlyWhereTheyAreMeantTo(t *testing.T) {
	const first, second = "11:30 open 6-7,8-9 close 18-33", "12:00 auto"
	for text, want := range map[string][]string{
		"meters=6,18,33":                      {"6,18,33"},
		"meters=all,30%,6, 18,plants":         {"all", "30%", "6,18", "plants"},
		"delay=0,500ms":                       {"0s", "500ms"},
		"day-seed=1-3,9":                      {"1", "2", "3", "9"},
		"switch=none,auto":                    {"none", "auto"},
		"switch=" + first + "," + second:      {first + "; " + second},
		"switch=" + first + ",none," + second: {"none", first + "; " + second},
	} {
		name, value, _ := strings.Cut(text, "=")
		var spec Spec
		require.NoError(t, optionNamed(name).Set(&spec, value))
		require.Equal(t, want, optionNamed(name).alternatives(spec), text)
	}
}

func TestAFileMayWriteZeroForUnsetAndOneValueForAList(t *testing.T) {
	spec, err := ParseSpec("a.toml", "Budget = 0\nkv = 0.0\ninstance = ''\ninterval_seconds = 0\nseed = 0\nprice = 0\ndelay_seconds = 0.1\nday_seeds = '1-2'\ntime_column = 0")
	require.NoError(t, err)
	want := Spec{Dir: ".", Price: new(0.0), Delays: []time.Duration{100 * time.Millisecond}, DaySeeds: []uint64{1, 2}}
	want.Profile.TimeColumn = "0"
	require.Equal(t, want, spec)

	for text, want := range map[string]string{
		"\ndelay = 5":           `a.toml:2: unknown key "delay": write delay_seconds`,
		"day_seed = 5":          "write day_seeds",
		"dropout = [0.1, 1]":    "a.toml:1: dropout is 1: it must be a chance",
		"delay_seconds = [nan]": "delay_seconds is NaN",
		"runs = [1, 2]":         "runs takes a single value",
		"runs = 1.5":            "whole number",
		"[noise]\nsigma = 1":    "a.toml:1: noise",
		"noise.sigma = 1":       "unknown key",
		"start = 'safe'":        "default or feasible",
	} {
		_, err := ParseSpec("a.toml", text)
		require.ErrorContains(t, err, want)
	}
}

func FuzzParseSpec(f *testing.F) {
	for _, o := range Options() {
		f.Add(o.Key() + " = '" + sampleFor(f, o) + "'\n[[method]]\nname = 'zoeg'\nstep = 1")
	}
	f.Add("delay_seconds = [0, 1e-3]\nswitch = ['none', '11:30 auto']\nmeters = ['30%', 6]\nday_seeds = '1-3,7'")
	f.Fuzz(func(t *testing.T, text string) {
		spec, err := ParseSpec("a.toml", text)
		if err != nil {
			return
		}
		require.NoError(t, Check(spec))
		saved, err := spec.TOML()
		require.NoError(t, err)
		again, err := ParseSpec("a.toml", string(saved))
		require.NoError(t, err)
		for _, o := range Options() {
			require.Equal(t, o.Values(spec), o.Values(again))
		}
	})
}
