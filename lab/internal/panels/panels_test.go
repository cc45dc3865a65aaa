package panels

import (
	"encoding/json"
	"maps"
	"net/url"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/internal/cmdline"
)

// request reads a link such as feeder?load=2.
func request(link string) Request {
	panel, query, _ := strings.Cut(link, "?")
	values, _ := url.ParseQuery(query)
	r := Request{Panel: panel, State: map[string]string{}}
	for key := range values {
		r.State[key] = values.Get(key)
	}
	return r
}

func fact(view View, label string) string {
	for _, f := range view.Facts {
		if f.Label == label {
			return f.Value
		}
	}
	return view.Error
}

func TestTheFeederHasItsPublishedFigures(t *testing.T) {
	view := new(Lab).Show(t.Context(), request("feeder"))
	require.Equal(t, "0.9131 p.u.", fact(view, "Lowest voltage"))
	require.Equal(t, "203 kW", fact(view, "Losses"))
	require.Equal(t, []string{"testbed pf -case 33 -trace"}, view.Commands)
}

func TestEveryBuiltinCaseIsDrawnInAnySun(t *testing.T) {
	lab := &Lab{}
	for _, name := range cases.Names() {
		for _, state := range []string{"", "&load=0&sun=100"} {
			view := lab.Show(t.Context(), request("feeder?case="+name+state))
			require.Empty(t, view.Error, name)
			require.Len(t, view.Facts, 5, name)
			require.Equal(t, state != "", view.Challenges[0].Met, "the sun of %s is sized to matter", name)
		}
	}
}

func TestDifferencesHaveTheirKnownErrors(t *testing.T) {
	// The cost is 0.1x₁² + 2x₁ + 0.2x₂² + 1.6x₂, so a forward difference is too high by (0.1r, 0.2r).
	for state, estimate := range map[string]string{"": "(3.2, 2.8)", "&probes=central": "(3, 2.4)", "&x1=10": "(3.8, 2.8)"} {
		view := new(Lab).Show(t.Context(), request("slopes?noise=0&radius=2"+state+"&x1=5"))
		require.Equal(t, estimate, fact(view, "Estimate"), state)
	}
}

func TestBadLinksAreExplained(t *testing.T) {
	lab := &Lab{}
	for link, complaint := range map[string]string{
		"nothing":                        `no panel "nothing"`,
		"feeder?load=-1":                 "load=-1, which was not used: it must be a number from 0 to 4",
		"feeder?lod=2":                   `"lod", which was not used: this page takes load, sun,`,
		"feeder?case=33,69":              "one problem at a time",
		"feeder?flags=-case+69":          "one problem at a time",
		"feeder?bus=99":                  "not among the choices",
		"feeder?case=gone.m":             "gone.m: no such file",
		"feeder?flags=-kv":               "flag needs an argument: -kv",
		"feeder?flags=-kv+high":          `invalid value "high" for flag -kv`,
		"feeder?flags=-kv+11":            "-kv is for a line table",
		"day?flags=-blackbox+simulator":  `"-blackbox" is not a flag that this page takes`,
		"own?flags=-alg+exec:mine":       `"-alg" is not a flag that this page takes`,
		"own?flags=-noise+0,1":           "one problem at a time",
		"play?tries=1_2_3":               "x has 3 values",
		"play?tries=1_a":                 `a query "1_a"`,
		"play?tries=" + manyTries(13):    "more than the budget of 12",
		"day?switch=12:00+open+1-2":      "cuts off",
		"day?flags=-scenario+convex":     "convex",
		"own?problem=feeder&case=gone.m": "gone.m: no such file",
	} {
		view := lab.Show(t.Context(), request(link))
		require.Contains(t, strings.ToLower(view.Error), strings.ToLower(complaint), link)
		require.NotContains(t, strings.Join(view.Commands, " "), "simulator")
		require.Equal(t, strings.Contains(link, "gone.m"), strings.Contains(strings.Join(view.Warnings, " "), "drop the missing one"), link)
	}
}

func TestALinkMaySetEveryControl(t *testing.T) {
	// A bad flag ends the slow panels once they have their controls.
	for _, link := range []string{"feeder", "slopes", "saddle", "race", "play?puzzle=solar", "day?flags=-", "own?problem=feeder&flags=-"} {
		r := request(link)
		controls := new(Lab).Show(t.Context(), r).Controls
		require.NotEmpty(t, controls, link)
		for _, control := range controls {
			keys := []string{control.Key}
			if control.Kind == "button" {
				keys = slices.Collect(maps.Keys(control.Sets))
			}
			require.Subset(t, strings.Fields(all()[r.Panel].keys), keys, link)
		}
	}
}

func manyTries(count int) string { return strings.Repeat("1_1~", count) }

func TestTheReadersMethodRunsOnlyWhenAsked(t *testing.T) {
	runs := 0
	lab := &Lab{Script: func(o *algorithms.Oracle, _ []float64) error {
		runs++
		return o.Recommend([]float64{6, 4}, nil)
	}}
	r := request("own?run=true")
	require.Equal(t, "Not run yet", fact(lab.Show(t.Context(), r), "Your method"))
	r.Run = true
	require.Equal(t, "Solved", fact(lab.Show(t.Context(), r), "Your method"))
	r.Run, r.Save = false, true
	require.Contains(t, lab.Show(t.Context(), r).Data, "\nyours,0,25.2")
	require.Equal(t, "Not run yet", fact(lab.Show(t.Context(), request("own?seed=2")), "Your method"))
	require.Equal(t, 1, runs)
}

func TestDroppedFilesFindTheirPlace(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"lines.csv":  "from,to,r_ohm,x_ohm\nsub,=end,1,1\n",
		"loads.csv":  "bus,p_kw,q_kvar\n=end,100,50\n",
		"sun.csv":    "time,load,solar\n10:00,0.5,0.7\n10:05,0.5,1\n",
		"unread.csv": "time,load\n10:05,0.5\n10:10,0.5\n10:07,0.5\n",
		"part.dss":   "New Load.one bus1=sourcebus kv=115 kw=900\n",
		"whole.dss":  "New Circuit.one\nRedirect part.dss\n",
	} {
		require.NoError(t, os.WriteFile(name, []byte(text), 0o666))
	}
	for dropped, use := range map[string]map[string]string{
		"feeder loads.csv lines.csv":        {"case": "lines.csv", "flags": "-loads loads.csv"},
		"feeder part.dss whole.dss sun.csv": {"case": "whole.dss", "flags": "", "profile": "sun.csv"},
		"feeder sun.csv":                    {"profile": "sun.csv"},
		"feeder unread.csv":                 {"case": "unread.csv"},
		"day unread.csv":                    {"profile": "unread.csv"},
	} {
		words := strings.Fields(dropped)
		r := request("files?page=" + words[0])
		r.Files = words[1:]
		require.Equal(t, use, new(Lab).Show(t.Context(), r).Use, dropped)
	}
	r := request("feeder?case=lines.csv&flags=-kv+11+-loads+loads.csv")
	r.Save = true
	require.Contains(t, new(Lab).Show(t.Context(), r).Data, "\n'=end,0.99")
}

func TestShownWordsAreReadBackAsTheyWere(t *testing.T) {
	words := flags{"-case", "it's $HOME; `a` \"b\".m", "", "18=500-200i"}
	read, err := cmdline.Split(words.String())
	require.NoError(t, err)
	require.Equal(t, []string(words), read)
	require.Equal(t, "'a;b' '$c' '*'", flags{"a;b", "$c", "*"}.String())
}

// FuzzLink keeps to the quick panels, and to no files.
func FuzzLink(f *testing.F) {
	for _, link := range []string{
		"feeder?load=3.7&sun=100&bus=2&kw=-3000&kvar=1e-300", "feeder?flags=-no-controls=true+'-kv'", "slopes?radius=1e-15&x1=10&x2=0&probes=central",
		"saddle?step=1&moment=0", "play?tries=0_0~10_10&done=1&round=2.5",
	} {
		f.Add(link)
	}
	lab := &Lab{}
	f.Fuzz(func(t *testing.T, link string) {
		r := request(link)
		if r.Save = true; r.Panel == "day" || r.Panel == "own" || r.Panel == "race" || strings.Contains(r.State["case"]+r.State["flags"], "/") {
			return
		}
		text, err := json.Marshal(lab.Show(t.Context(), r).Figures)
		require.NoError(t, err)
		require.NotContains(t, string(text), "NaN")
	})
}
