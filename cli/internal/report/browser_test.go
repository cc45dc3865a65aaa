package report

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/internal/testenv"
)

type browser struct {
	*testing.T
	ctx context.Context
}

// openAlone opens a copy of the page with nothing beside it, and with no way to the network.
func openAlone(t *testing.T, page string) browser {
	t.Helper()
	path := filepath.Join(t.TempDir(), "alone.html")
	require.NoError(t, os.WriteFile(path, []byte(page), 0o666))
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(testenv.Program(t, "chromium", "chromium-browser", "google-chrome")), chromedp.WindowSize(1300, 1100),
		chromedp.WSURLReadTimeout(time.Minute), chromedp.DisableGPU, chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, cancelTimer := context.WithTimeout(context.Background(), 2*time.Minute)
	ctx, cancelBrowser := chromedp.NewExecAllocator(ctx, options...)
	ctx, cancelTab := chromedp.NewContext(ctx)
	t.Cleanup(func() { cancelTab(); cancelBrowser(); cancelTimer() })
	b := browser{t, ctx}
	b.do(chromedp.Navigate("file://" + filepath.ToSlash(path)))
	return b
}

func (b browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	require.NoError(b, chromedp.Do(b.ctx, steps...))
}

func (b browser) eval(expression string) string {
	b.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("String("+expression+")"))
	require.NoError(b, err)
	return value
}

func (b browser) text(selector string) string {
	b.Helper()
	return b.eval(fmt.Sprintf("document.querySelector(%q).textContent", selector))
}

func TestPageInChromium(t *testing.T) {
	testenv.Program(t, "chromium", "chromium-browser", "google-chrome")
	results := feederResults(t)
	read := written(t, results)
	b := openAlone(t, read(PageFile))
	busValues := func(run, frame, bus int) string {
		f := results.Runs[run].Frames[frame]
		return fmt.Sprintf("Bus %d: %s p.u., curtailed by %s kW", bus, b.eval(fmt.Sprintf("(%v).toFixed(4)", f.VmPU[bus-1])),
			b.eval(fmt.Sprintf("(%v).toFixed(1)", f.CurtailedKW[bus-1])))
	}
	const farDisc = "document.querySelectorAll('.bus')[17].outerHTML"

	require.Equal(t, "5,true", b.eval("[document.images.length, [...document.images].every((i) => i.naturalWidth > 100)]"))
	require.Equal(t, "0", b.eval("performance.getEntriesByType('resource').length"))
	require.Equal(t, "null", b.eval("document.getElementById('x')"))
	require.Equal(t, "33", b.eval("document.querySelectorAll('.bus').length"))

	// By mouse.
	var x, y float64
	_, err := fmt.Sscanf(b.eval(`((r) => [r.x + r.width / 2, r.y + r.height / 2])(document.querySelector('[data-bus="18"]').getBoundingClientRect())`), "%g,%g", &x, &y)
	require.NoError(t, err)
	b.do(chromedp.MouseEvent("mouseMoved", x, y))
	require.Contains(t, b.text(".bus-values"), busValues(0, len(results.Runs[0].Frames)-1, 18))
	atEnd, cursorAtEnd := b.eval(farDisc), b.eval("document.querySelector('.cursor').outerHTML")

	// By keyboard alone: from the method past Play to the slider, then on to the map.
	b.do(chromedp.Focus("select"), chromedp.KeyEvent(kb.Tab+kb.Tab+kb.Home+kb.ArrowRight))
	require.Contains(t, b.text(".standing"), fmt.Sprintf("After %d queries: gap", results.Runs[0].Frames[1].Queries))
	require.Contains(t, b.text(".bus-values"), busValues(0, 1, 18))
	require.NotEqual(t, atEnd, b.eval(farDisc))
	require.NotEqual(t, cursorAtEnd, b.eval("document.querySelector('.cursor').outerHTML"))
	b.do(chromedp.KeyEvent(kb.Tab + kb.End + kb.ArrowLeft))
	require.Contains(t, b.text(".bus-values"), busValues(0, 1, 32))

	b.do(chromedp.Focus("button"), chromedp.KeyEvent(kb.Enter))
	require.Eventually(t, func() bool { return b.eval("document.querySelector('input').valueAsNumber > 2") == "true" }, time.Minute, 50*time.Millisecond)

	b.do(chromedp.Focus("select"), chromedp.KeyEvent(kb.ArrowDown))
	require.Contains(t, b.text(".bus-values"), busValues(3, len(results.Runs[3].Frames)-1, 32))
}

func TestLiveThreePhasePageInChromium(t *testing.T) {
	testenv.Program(t, "chromium", "chromium-browser", "google-chrome")
	results := liveResults(t, "unbalanced")
	g, frames := results.Problems[0].Grid(), results.Runs[0].Frames
	site := g.LoadBuses[0]
	g.BusNames[site] = "<b id=x>"
	b := openAlone(t, written(t, results)(PageFile))
	point := func(bus int) string {
		b.eval(fmt.Sprintf("document.querySelectorAll('.target')[%d].dispatchEvent(new Event('pointerenter'))", bus))
		return b.text(".bus-values")
	}

	require.Equal(t, "4", b.eval("document.images.length"))
	require.Contains(t, b.text(".curve"), "12:00")
	b.do(chromedp.Focus("select"), chromedp.KeyEvent("n"+kb.Tab+kb.Tab+kb.Home))
	require.Equal(t, "none", b.eval("document.querySelector('select').value"))
	require.Contains(t, b.text(".standing"), "10:00 to 10:04: mean cost 0.")
	b.do(chromedp.KeyEvent(kb.ArrowRight))
	require.Contains(t, b.text(".standing"), fmt.Sprintf("The worst step, at 10:%02d: cost", frames[1].Queries))
	require.Equal(t, b.eval("document.querySelector('select').selectedIndex"), b.eval("[...document.querySelectorAll('.curves')].findLastIndex((curves) => !curves.hidden)"))
	require.Contains(t, point(site), fmt.Sprintf("Bus <b id=x>: %s p.u., solar curtailed by", b.eval(fmt.Sprintf("(%v).toFixed(4)", frames[1].VmPU[site]))))
	require.Equal(t, "Bus "+g.BusName(g.Sources[0])+": no meter", point(g.Sources[0]))
	require.Equal(t, "null", b.eval("document.getElementById('x')"))
}
