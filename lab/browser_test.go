package lab

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/internal/testenv"
)

var (
	wantBrowser = flag.Bool("browser", false, "build the lab, and drive it in Chromium")
	builtPage   = flag.String("page", "", "a lab.html to drive, in place of building one")
	picturesDir = flag.String("pictures", "", "`folder` for a picture of each page, wide and narrow, and lab.png for the README")
)

// browser is one tab, in which the lab is open.
type browser struct {
	testing.TB
	*session
}

type session struct {
	ctx     context.Context
	address string
	// work is where commands run, and holds the testbed in bin.
	work  string
	built sync.Once

	mutex    sync.Mutex
	troubles []string // errors on the console, and requests
}

// openLab builds the page and opens it, with no way to a network. The build takes a while, so a plain go test skips it.
func openLab(tb testing.TB) browser {
	tb.Helper()
	if !*wantBrowser && *builtPage == "" && *picturesDir == "" && os.Getenv("ZOGRID_REQUIRE_ALL") == "" {
		tb.Skip("builds WebAssembly and starts Chromium: ask for it with go test ./lab -browser")
	}
	chromium := testenv.Program(tb, "chromium", "chromium-browser", "google-chrome")
	s, path := &session{work: tb.TempDir()}, *builtPage
	if path == "" {
		path = filepath.Join(s.work, "lab.html")
		require.NoError(tb, write(path))
	}
	info, err := os.Stat(path)
	require.NoError(tb, err)
	require.Less(tb, info.Size(), int64(6_000_000))
	s.address = "file://" + filepath.ToSlash(path)

	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(chromium), chromedp.WindowSize(1366, 900), chromedp.WSURLReadTimeout(2*time.Minute), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, cancelBrowser := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, cancelTab := chromedp.NewContext(ctx)
	tb.Cleanup(func() { cancelTab(); cancelBrowser() })
	s.ctx = ctx
	require.NoError(tb, chromedp.Listen(ctx, func(event any) {
		if sent, ok := event.(*network.EventRequestWillBeSent); ok {
			if url := sent.Request.URL; !strings.HasPrefix(url, s.address) && !strings.HasPrefix(url, "blob:") && !strings.HasPrefix(url, "data:") {
				s.note("a request for " + url)
			}
		}
	}))
	messages := chromedp.Console(ctx)
	go func() {
		for message, err := range messages {
			if err == nil {
				s.note(message.String())
			}
		}
	}()
	return browser{tb, s}
}

func (s *session) note(trouble string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.troubles = append(s.troubles, trouble)
}

func (s *session) takeTroubles() (troubles []string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	troubles, s.troubles = s.troubles, nil
	return troubles
}

func (b browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	require.NoError(b, chromedp.Do(b.ctx, steps...))
}

// eval waits for a promise. Its arguments go into the format as JSON, and $ finds an element of the page that is shown.
func (b browser) eval(format string, arguments ...string) string {
	b.Helper()
	var quoted []any
	for _, argument := range arguments {
		text, err := json.Marshal(argument)
		require.NoError(b, err)
		quoted = append(quoted, text)
	}
	const helpers = `const $$ = (s) => [...document.querySelector("section:not([hidden])").querySelectorAll(s)], $ = (s) => $$(s)[0];`
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("(async () => {"+helpers+"return String(await ("+fmt.Sprintf(format, quoted...)+"))})()", chromedp.EvalAwaitPromise))
	require.NoError(b, err)
	return value
}

func (b browser) waitFor(condition string) {
	b.Helper()
	for start := time.Now(); b.eval("Boolean("+condition+")") != "true"; time.Sleep(50 * time.Millisecond) {
		require.Less(b, time.Since(start), 5*time.Minute, "waiting for %s", condition)
	}
}

func (b browser) settle() {
	b.Helper()
	b.waitFor(`$$(".panel").every((panel) => panel.ariaBusy === "false")`)
}

// load opens a link afresh.
func (b browser) load(link string) {
	b.Helper()
	b.do(chromedp.Navigate("about:blank"), chromedp.Navigate(b.address+"#"+link))
	b.settle()
}

// follow opens a link in the page that is loaded.
func (b browser) follow(link string) {
	b.Helper()
	b.eval(`(history.replaceState(null, "", "#" + %s), dispatchEvent(new Event("hashchange")))`, link)
	b.settle()
}

// choose fills in a list or a field.
func (b browser) choose(key, value string) {
	b.Helper()
	b.eval(`((e) => { e.value = %s; e.dispatchEvent(new Event("change")); })($("[name=" + %s + "]"))`, value, key)
	b.settle()
}

func (b browser) click(selector string) {
	b.Helper()
	b.eval("$(%s).click()", selector)
	b.settle()
}

func (b browser) text(selector string) string {
	b.Helper()
	return b.eval(`$$(%s).map((e) => e.textContent).join("\n")`, selector)
}

func (b browser) fact(label string) string {
	b.Helper()
	return b.eval(`$$(".fact").find((e) => e.firstChild.textContent === %s).children[1].textContent`, label)
}

func (b browser) table(panel string) (rows [][]string) {
	b.Helper()
	text := b.eval(`JSON.stringify($$("[data-panel=" + %s + "] tbody tr").map((row) => [...row.cells].map((cell) => cell.textContent)))`, panel)
	require.NoError(b, json.Unmarshal([]byte(text), &rows))
	return rows
}

// shell runs some commands as they stand, with the testbed on the PATH.
func (b browser) shell(commands string) (stdout, stderr string) {
	b.Helper()
	bin := filepath.Join(b.work, "bin")
	b.built.Do(func() {
		out, err := exec.Command("go", "build", "-o", bin+"/", module+"/cmd/testbed").CombinedOutput()
		require.NoError(b, err, "%s", out)
	})
	cmd := exec.Command(testenv.Program(b, "sh"), "-ec", commands)
	var complaint strings.Builder
	cmd.Dir, cmd.Env, cmd.Stderr = b.work, append(os.Environ(), "PATH="+bin+string(os.PathListSeparator)+os.Getenv("PATH")), &complaint
	out, _ := cmd.Output() // the callers judge by what it prints
	return string(out), complaint.String()
}

func (b browser) commands(panel string) []string {
	b.Helper()
	return strings.Split(b.text("[data-commands="+panel+"] pre"), "\n")
}

func TestInChromium(t *testing.T) {
	s := openLab(t).session
	for _, step := range []struct {
		name string
		test func(browser)
	}{
		{"challenges", testChallenges}, {"numbers", testNumbers}, {"keyboard", testKeyboardAndLink}, {"pointer", testPointer},
		{"save", testSaving}, {"files", testFiles}, {"parts", testFilesThatComeOneByOne}, {"code", testReadersCode},
		{"runs", testResultsBelongToTheirCode}, {"network", testCodeCannotReachANetwork}, {"pictures", testLayouts},
	} {
		t.Run(step.name, func(t *testing.T) {
			step.test(browser{t, s})
			require.Empty(t, s.takeTroubles())
		})
	}
}
