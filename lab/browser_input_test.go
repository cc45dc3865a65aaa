package lab

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/require"
)

func (b browser) press(keys string) {
	b.Helper()
	b.do(chromedp.KeyEvent(keys))
	b.settle()
}

func testKeyboardAndLink(b browser) {
	b.load("")
	require.Equal(b, "0.9131 p.u.", b.fact("Lowest voltage")) // as Baran and Wu's feeder is known
	b.do(chromedp.Focus("#reset"))
	b.press(kb.Tab + kb.End)
	require.Equal(b, "No solution", b.fact("Collapse"))
	b.press(kb.Home + kb.ArrowRight + kb.ArrowRight + kb.Tab + kb.End + kb.Tab + kb.ArrowDown)
	b.waitFor(`location.hash === "#feeder?load=0.02&sun=100&bus=2"`)
	facts := b.text(".fact")
	b.load(b.eval("location.hash.slice(1)"))
	require.Equal(b, facts, b.text(".fact"))
	require.Equal(b, "2,100,2", b.eval(`["load", "sun", "bus"].map((key) => $("[name=" + key + "]").value)`))

	b.do(chromedp.Focus(`nav [data-page="play"]`), chromedp.KeyEvent(kb.Enter))
	b.waitFor(`$("[name=query]")`)
	b.do(chromedp.Focus("#play [name=x1]"))
	b.press(kb.End + kb.Tab + kb.End + kb.Tab + kb.Enter + kb.Enter)
	require.Equal(b, [][]string{{"2", "(10, 10)", "66", "kept"}, {"1", "(10, 10)", "66", "kept"}}, b.table("play"))
	b.press(kb.Tab + kb.Enter)
	require.Equal(b, "35.4", b.fact("Optimum"))

	b.do(chromedp.Focus(`nav [data-page="feeder"]`), chromedp.KeyEvent(kb.Enter))
	b.waitFor(`$("[name=load]")`)
	require.Equal(b, facts, b.text(".fact"))
	b.follow("feeder?load=much")
	require.Contains(b, b.text(".error"), "load=much")
}

// pointAt returns a place in an element, as shares of its size.
func (b browser) pointAt(selector, across, down string) (x, y float64) {
	b.Helper()
	left, top, _ := strings.Cut(b.eval(`((r) => [r.x + %s * r.width, r.y + %s * r.height])($(%s).getBoundingClientRect())`, across, down, selector), ",")
	x, _ = strconv.ParseFloat(left, 64)
	y, _ = strconv.ParseFloat(top, 64)
	return x, y
}

func testPointer(b browser) {
	b.load("")
	b.do(chromedp.MouseClickXY(b.pointAt(`[data-value="25"]`, "0.5", "0.5")))
	b.waitFor(`$("[name=bus]").value === "25"`)
	b.follow("slopes")
	b.do(chromedp.MouseClickXY(b.pointAt(".draggable svg", "0.99", "0.01")))
	b.settle()
	require.Equal(b, "(4, 5.6)", b.fact("True gradient"))
	b.click(".play")
	b.waitFor(`$("[name=seed]").valueAsNumber > 1`)
}

func testSaving(b browser) {
	folder := b.TempDir()
	_, err := chromedp.CallBrowser(b.ctx, cdpbrowser.SetDownloadBehavior, cdpbrowser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: folder})
	require.NoError(b, err)
	b.load("")
	b.click(".save")
	require.Eventually(b, func() bool {
		data, _ := os.ReadFile(filepath.Join(folder, "feeder.csv"))
		return strings.Contains(string(data), "\n18,0.91309")
	}, time.Minute, 50*time.Millisecond)
}

// drop gives the page some files, by name and content in turn, and puts them where commands run too.
func (b browser) drop(files ...string) {
	b.Helper()
	b.eval("window.transfer = new DataTransfer()")
	for i := 0; i < len(files); i += 2 {
		require.NoError(b, os.WriteFile(filepath.Join(b.work, files[i]), []byte(files[i+1]), 0o666))
		b.eval("transfer.items.add(new File([%s], %s))", files[i+1], files[i])
	}
	b.eval(`(document.querySelector("#toast").textContent = "", dispatchEvent(new DragEvent("drop", {dataTransfer: transfer})))`)
	b.waitFor(`document.querySelector("#toast").textContent.match(/^(Opened|✓)/)`)
	b.settle()
}

func (b browser) errorAgrees(command string) {
	b.Helper()
	_, complaint := b.shell(command)
	require.NotEmpty(b, complaint)
	require.Equal(b, strings.TrimSpace(complaint), "testbed: "+b.text(".error"))
}

func testFiles(b browser) {
	b.load("slopes")
	const name = "it's <b id=x>.csv"
	b.drop(name, "from,to,r_ohm,x_ohm,p_kw,q_kvar\nsub,<i id=x>,1,2,300,100\n<i id=x>,=end,2,1,500,200\n")
	b.errorAgrees(`testbed pf -case "` + name + `"`)
	b.choose("flags", "-kv 11")
	b.flowAgrees()
	require.Contains(b, b.text("figure title"), "Bus <i id=x>: 0.9")
	require.Equal(b, "null", b.eval(`document.getElementById("x")`))

	b.drop("loads.dss", "New Load.one bus1=far kv=12.47 kw=900 kvar=300\n",
		"top.dss", "New Circuit.two basekv=12.47 bus1=near\nNew Line.only bus1=near bus2=far r1=1 x1=1 r0=2 x0=2 normamps=100\nRedirect LOADS.DSS\n")
	require.Equal(b, "testbed pf -case top.dss", b.commands("feeder")[0])
	b.flowAgrees()

	b.drop("broken.m", "function mpc = broken\nmpc.bus = [1 2;\n")
	b.errorAgrees("testbed pf -case broken.m")

	b.drop("sun.csv", "time,load,solar\n10:00,0.5,0.7\n10:05,0.5,1\n10:10,0.6,0.9\n")
	require.Contains(b, b.commands("day")[0], "-profile sun.csv")
	b.dayAgrees()
	b.drop("backwards.csv", "time,load,solar\n10:00,0.5,0.7\n10:05,0.5,1\n10:03,0.6,0.9\n")
	b.errorAgrees("testbed -case 33 -scenario solar -profile backwards.csv")
}

func testReadersCode(b browser) {
	const endless = "function minimise() {}\nwhile (true) {}"
	b.load("own?" + url.Values{"code": {endless}}.Encode()) // it would never settle if the code ran
	require.Equal(b, endless, b.eval(`$("#code").value`))
	require.Equal(b, "false", b.eval(`$("#foreign").hidden`))
	b.choose("problem", "convex")
	b.click(".save")
	require.Equal(b, "Not run yet", b.fact("Your method"))

	for _, code := range []string{endless, "function minimise({ query, start }) { query(start); for (;;); }"} {
		b.write(code)
		b.eval(`$("#run").click()`)
		b.waitFor(`getComputedStyle($(".stop")).visibility === "visible"`)
		b.click(".stop")
		require.Contains(b, b.text(".error"), "Stopped")
	}

	for code, complaint := range map[string]string{
		"function minimise() {\n\n  let x = ;\n}":                  "Line 3: SyntaxError",
		"function minimise() {\n  nothing();\n}":                   "Line 2: ReferenceError: nothing is not defined",
		"\nnull.x;\nfunction minimise() {}":                        "Line 2: TypeError",
		"function minimise({ query }) {\n\n\n  query([1]);\n}":     "Line 4: RangeError: x has 1 values, and the problem has 100 variables",
		"function minimise({ recommend }) {\n  recommend('1');\n}": "Line 2: TypeError: a point must be an array of numbers",
		"function minimize() {}":                                   "must define a function called minimise",
		"async function minimise() {}":                             "must not be async",
	} {
		b.write(code)
		b.click("#run")
		require.Contains(b, b.text(".error"), complaint)
		if line, _, numbered := strings.Cut(strings.TrimPrefix(complaint, "Line "), ":"); numbered {
			require.Equal(b, line, b.text(".faulty"))
		}
	}
	b.click("#example")
	b.click("#run")
	require.Empty(b, b.text(".error"))
}

func testCodeCannotReachANetwork(b browser) {
	var heard atomic.Int64
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { heard.Add(1) }))
	defer server.Close()
	b.load("own")
	b.write(`function minimise() {
		const address = "` + server.URL + `";
		fetch(address, { mode: "no-cors" }).catch(() => {});
		import(address).catch(() => {});
		try { importScripts(address); } catch {}
		const request = new XMLHttpRequest();
		request.open("GET", address, false);
		request.send();
	}`)
	b.click("#run")
	require.Contains(b, b.text(".error"), "NetworkError")
	b.click(".save") // by its end the other calls have had their turn
	require.Zero(b, heard.Load())
	for _, refusal := range b.takeTroubles() {
		require.Contains(b, refusal, "Content Security Policy")
	}
}
