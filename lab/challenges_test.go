package lab

import (
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/lab/internal/panels"
)

// solution is a way to meet a challenge: the state of a link, and on the last page some code.
type solution struct{ state, code string }

// course has a solution for each challenge of each panel, in order, and states that come near and meet none.
var course = []struct {
	page, panel string
	solutions   []solution
	misses      []string
}{
	{"feeder", "feeder", []solution{{state: "load=0.3&sun=100"}, {state: "bus=6&kw=2500&kvar=1500"}, {state: "load=3.6"}},
		[]string{"kw=3000", "bus=6&kw=2500", "load=0.4", "load=3.5", "load=3.7", "load=3.6&sun=10"}},
	{"slopes", "slopes", []solution{{state: "noise=0&radius=0.001"}, {state: "noise=0.2&radius=1.5"}, {state: "noise=0&radius=1e-15"}},
		[]string{"noise=0&probes=central", "noise=0.15&radius=1.5", "noise=0&radius=0.005&probes=random"}},
	{"extra-step", "saddle", []solution{{state: "step=0.08"}, {state: "step=0.56"}}, []string{"step=0.02", "step=1"}},
	{"extra-step", "race", []solution{{state: "pace=1.2"}}, nil},
	{"play", "play", []solution{{state: "tries=1_1~2_2~3_3~4_4~5_5~6_6~7.5_5.5&done=1"}, {state: "tries=0_0~8_5&done=1"}, {state: "puzzle=solar&tries=0_0_0_-540_-640_-420&done=1"}},
		[]string{"tries=8_5", "tries=7.9_4.9&done=1", "tries=10_3&done=1", "puzzle=solar&tries=0_0_0_0_0_0&done=1"}},
	{"day", "day", []solution{{state: "delay=90"}, {state: "model=2"}, {state: "switch=auto&delay=10&profile=clear"}}, nil},
	{"own", "own", []solution{{code: "extra-gradient"}, {"problem=feeder", "coordinates"}, {"problem=convex", "coordinates"}}, nil},
}

func TestChallengesAreOpenAndCanBeMet(t *testing.T) {
	lab := &panels.Lab{}
	for _, part := range course {
		show := func(query string) panels.View {
			values, err := url.ParseQuery(query)
			require.NoError(t, err)
			state := map[string]string{}
			for key := range values {
				state[key] = values.Get(key)
			}
			view := lab.Show(t.Context(), panels.Request{Panel: part.panel, State: state})
			require.Empty(t, view.Error, query)
			require.Len(t, view.Challenges, len(part.solutions))
			return view
		}
		for _, state := range append(part.misses, "") {
			for _, challenge := range show(state).Challenges {
				require.False(t, challenge.Met, "%q meets %s", state, challenge.Task)
			}
		}
		for i, s := range part.solutions {
			if s.code == "" {
				challenge := show(s.state).Challenges[i]
				require.True(t, challenge.Met, "%q misses %s", s.state, challenge.Task)
			}
		}
	}
}

func (b browser) write(code string) {
	b.Helper()
	b.eval(`($("#code").value = %s, $("#code").dispatchEvent(new Event("input")))`, code)
}

func testChallenges(b browser) {
	b.load("")
	for _, part := range course {
		ticked := func(i int) string {
			return b.eval(`$("[data-challenges=" + %s + "]").children[%s].className`, part.panel, strconv.Itoa(i))
		}
		if b.follow(part.page); part.page == "own" {
			b.click("#run")
			require.Equal(b, "Solved", b.fact("Your method"), "the example works")
		}
		for i, s := range part.solutions {
			require.Empty(b, ticked(i), "challenge %d of %s", i+1, part.panel)
			if b.follow(part.page + "?" + s.state); s.code != "" {
				code, err := os.ReadFile(filepath.Join("testdata", s.code+".txt"))
				require.NoError(b, err)
				b.write(string(code))
				b.click("#run")
			}
			require.Empty(b, strings.TrimSpace(b.text(".error")))
			require.Equal(b, "met", ticked(i), "challenge %d of %s: %s", i+1, part.panel, b.text(".fact"))
		}
		require.NotEqual(b, "0", b.eval(`$$("[data-panel=" + %s + "] figure > svg > path").length`, part.panel))
	}
	require.Equal(b, strings.Repeat("✓", 18), b.eval(`[...document.querySelectorAll(".ticks")].map((e) => e.textContent).join("")`))
}
