package chart

import (
	"fmt"
	"image/color"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/cli/internal/report/canvas"
)

func labels(ticks []Tick) string {
	var texts []string
	for _, tick := range ticks {
		if tick.Label != "" {
			texts = append(texts, strings.TrimSuffix(tick.Label+"^"+tick.power, "^"))
		}
	}
	return strings.Join(texts, " ")
}

func TestTicks(t *testing.T) {
	for want, axis := range map[string]Axis{
		"10:00 11:00 12:00 13:00 14:00":                       {Scale: Clock, Min: 36000, Max: 50400},
		"10:00:30 10:01 10:01:30":                             {Scale: Clock, Min: 36010, Max: 36100},
		"22:00 23:00 00:00 +1d 01:00 +1d 02:00 +1d 03:00 +1d": {Scale: Clock, Min: 79200, Max: 100000},
		"00:00 00:00 +2d 00:00 +4d 00:00 +6d":                 {Scale: Clock, Max: 604800},
		"−0.1 0 0.1 0.2 0.3":                                  {Min: -0.15, Max: 0.33},
		"0 5×10^−6 10^−5 1.5×10^−5":                           {Max: 1.9e-5},
		"1 2":                                                 {Scale: Whole, Min: 0.5, Max: 2.5},
		"1 10 100 1000":                                       {Scale: Log, Min: 1, Max: 5000},
		"≤10^−8 10^−6 10^−4 10^−2 10^0":                       Axis{Scale: Log, Floor: 1e-8}.fitted(0, 3, 0),
		"0 0.001 0.01":                                        {Scale: Log, Marks: []float64{0, 0.001, 0.01}},
	} {
		require.Equal(t, want, labels(axis.Ticks(6)))
	}
}

// inkLog is a canvas that notes where text and lines fall.
type inkLog struct {
	canvas.Canvas
	texts   [][2]Point // opposite corners
	sizes   map[float64]bool
	strokes map[color.NRGBA][]Point
}

func (l *inkLog) Stroke(line []Point, pen canvas.Pen) {
	l.strokes[pen.Colour] = append(l.strokes[pen.Colour], line...)
}
func (l *inkLog) Fill([]Point, color.NRGBA)        {}
func (l *inkLog) Disc(Point, float64, color.NRGBA) {}

func (l *inkLog) Text(text string, at Point, size float64, upwards bool) {
	width := canvas.TextWidth(text, size)
	box := [2]Point{{X: at.X, Y: at.Y - 0.72*size}, {X: at.X + width, Y: at.Y}}
	if upwards {
		box = [2]Point{{X: at.X - 0.72*size, Y: at.Y - width}, at}
	}
	l.texts, l.sizes[size] = append(l.texts, box), true
}

func drawn(c *Chart, style Style) (*page, *inkLog) {
	p, log := c.layOut(style), &inkLog{sizes: map[float64]bool{}, strokes: map[color.NRGBA][]Point{}}
	p.draw(log)
	return p, log
}

func TestOnPaperNoTextCoversDataOrOtherTextOrLeavesThePage(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	overlap := func(a, b [2]Point) bool {
		const touch = 1e-6
		return a[0].X+touch < b[1].X && b[0].X+touch < a[1].X && a[0].Y+touch < b[1].Y && b[0].Y+touch < a[1].Y
	}
	for range 200 {
		c := &Chart{Title: "left out", X: Axis{Label: "Queries", Scale: Scale(rng.IntN(4))}, Y: Axis{Label: "Relative gap", Scale: Scale(rng.IntN(3))}}
		c.Panels = strings.Fields(strings.Repeat("method ", rng.IntN(4)))
		width, height := math.Pow10(1+rng.IntN(6)), math.Pow10(rng.IntN(16)-8)
		for n := range 1 + rng.IntN(12) {
			c.Add(Series{
				Label: fmt.Sprint(n, strings.Repeat("w", rng.IntN(1+rng.IntN(70)))), Look: Distinct(n, Grey(1)), Panel: EveryPanel,
				Points: []Point{{X: 1, Y: height * rng.Float64()}, {X: 1 + width*rng.Float64(), Y: height * rng.Float64()}},
			})
		}
		p, log := drawn(c, Paper)
		for i, box := range log.texts {
			fine := box[0].X >= 0 && box[0].Y >= 0 && box[1].X <= 3.5*72 && box[1].Y <= p.height
			for _, plot := range p.plots {
				fine = fine && !overlap(box, [2]Point{{X: plot.left, Y: plot.top}, {X: plot.right, Y: plot.bottom}})
			}
			for _, other := range log.texts[:i] {
				fine = fine && !overlap(box, other)
			}
			if !fine {
				require.Failf(t, "text is in the way", "%v in %+v", box, c)
			}
		}
		delete(log.sizes, 8*raisedSize)
		require.Equal(t, map[float64]bool{8: true}, log.sizes)
	}
}

func TestLinesDifferWithoutColour(t *testing.T) {
	dashes, markers, pairs := map[string]bool{}, map[Marker]bool{}, map[string]bool{}
	for n := range 40 {
		look := Paper.dress(Distinct(n, color.NRGBA{240, 228, 66, 255}))
		if pairs[fmt.Sprint(look.Dashes, look.Marker)] = true; n < 8 {
			dashes[fmt.Sprint(look.Dashes)], markers[look.Marker] = true, true
		}
		require.LessOrEqual(t, color.GrayModel.Convert(look.Colour).(color.Gray).Y, uint8(128))
	}
	require.Equal(t, []int{8, 8, 40}, []int{len(dashes), len(markers), len(pairs)})
}

func TestStepsHoldEachValueAndLeaveGapsOpen(t *testing.T) {
	p := plot{Axis{Max: 10}, Axis{Max: 10}, 0, 10, 0, 10}
	values := []Point{{X: 0, Y: 1}, {X: 2, Y: 99}, {X: 3, Y: math.NaN()}, {X: 5, Y: 4}, {X: 10, Y: math.NaN()}}
	require.Equal(t, "[[{0 9} {2 9} {2 0} {3 0}] [{5 6} {10 6}]]", fmt.Sprint(p.stretches(values, true)))
}

func TestAnyValuesCanBeDrawn(t *testing.T) {
	for _, y := range []float64{0, -1, 5e-324, 1e308, math.Inf(1), math.NaN()} {
		for scale := range Clock {
			c := &Chart{Y: Axis{Scale: scale}, Series: []Series{{Look: Distinct(0, Grey(0)), Points: []Point{{X: 1, Y: y}, {X: 1, Y: -y}}}}}
			file, err := c.Render(Screen, ".svg")
			require.NoError(t, err)
			require.NotRegexp(t, "NaN|Inf", string(file), "%g on scale %d", y, scale)
		}
	}
}
