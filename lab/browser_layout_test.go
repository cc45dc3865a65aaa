package lab

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"
)

func (b browser) picture(name string, action chromedp.Action[[]byte]) {
	if *picturesDir == "" {
		return
	}
	png, err := chromedp.Run(b.ctx, action)
	require.NoError(b, err)
	require.NoError(b, os.WriteFile(filepath.Join(*picturesDir, name+".png"), png, 0o666))
}

// testLayouts checks that no page needs scrolling sideways, on a projector, a tablet or a phone.
func testLayouts(b browser) {
	b.load("feeder?load=1.5&sun=45")
	b.do(chromedp.EmulateViewport(1280, 716))
	b.picture("lab", chromedp.CaptureScreenshot())
	for i, link := range []string{
		"feeder", "feeder?case=141&load=4.4", "feeder?case=ieee123&sun=50", "feeder?case=cigre-mv", "slopes", "extra-step",
		"play?tries=2_2~8_8~8_5&x1=7&x2=6", "play?tries=2_2~8_8~8_5&done=1", "play?puzzle=solar&tries=0_0_0_0_0_0", "day?switch=12:00+open+6-7+close+18-33&time=35", "own",
	} {
		if b.follow(link); link == "own" {
			b.click("#run")
		}
		for _, size := range [][2]int64{{1366, 768}, {768, 1024}, {390, 844}} {
			b.do(chromedp.EmulateViewport(size[0], size[1]))
			require.Equal(b, "true", b.eval("document.documentElement.scrollWidth <= innerWidth"), "%s at %d", link, size[0])
			b.picture(strconv.Itoa(i)+"-"+b.eval(`$("h1").closest("section").id`)+"-"+strconv.FormatInt(size[0], 10), chromedp.FullScreenshot(100))
		}
	}
	b.do(chromedp.EmulateReset())
}

// BenchmarkPage reports medians: the time from navigation to the first picture and to the first answer
// of Go, and from a move of the load on case141 until the page is laid out with its answer.
func BenchmarkPage(tb *testing.B) {
	b := openLab(tb)
	var pictures, answers, moves []float64
	number := func(text string) float64 {
		value, err := strconv.ParseFloat(text, 64)
		require.NoError(b, err)
		return value
	}
	const answered = `new Promise((done) => { const check = () => $(".panel").ariaBusy === "false" && done(document.body.offsetHeight && performance.now() - began);
		new MutationObserver(check).observe($(".panel"), {attributeFilter: ["aria-busy"]}); check(); })`
	for tb.Loop() {
		b.do(chromedp.Navigate("about:blank"), chromedp.Navigate(b.address))
		answers = append(answers, number(b.eval("((began) => "+answered+")(0)")))
		b.waitFor(`performance.getEntriesByName("first picture").length`)
		pictures = append(pictures, number(b.eval(`performance.getEntriesByName("first picture")[0].startTime`)))
		b.follow("feeder?case=141&sun=30")
		for range 40 {
			moves = append(moves, number(b.eval(`((began) => ($("[name=load]").stepUp(), $("[name=load]").dispatchEvent(new Event("input")), `+answered+"))(performance.now())")))
		}
	}
	for unit, times := range map[string][]float64{"ms-to-picture": pictures, "ms-to-answer": answers, "ms/move": moves} {
		slices.Sort(times)
		tb.ReportMetric(times[len(times)/2], unit)
	}
}
