package draw

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTicksAreRound(t *testing.T) {
	for want, axis := range map[string]Axis{
		"0.9 0.95 1 1.05 1.1": {Low: 0.9, High: 1.1},
		"-100 0 100 200":      {Low: -130, High: 220},
		"1000 0.1 10⁻⁵ 10⁻⁹":  {Low: 1e-12, High: 1e3, Log: true},
		"23:30 00:00 00:30":   {Low: 23.4, High: 24.6, Clock: true},
		"":                    {Low: 1, High: 1},
	} {
		var labels []string
		for _, tick := range axis.ticks(4.1) {
			labels = append(labels, tick.label)
		}
		require.Equal(t, want, strings.Join(labels, " "))
	}
}

func TestTheContourOfADistanceIsACircle(t *testing.T) {
	const side = 41
	values := make([]float64, side*side)
	for cell := range values {
		values[cell] = math.Hypot(float64(cell%side)-10, float64(cell/side)-25)
	}
	c := NewChart("", 3, 400, Axis{High: side - 1}, Axis{High: side - 1})
	c.Contours("", Nth(0), values, 8.5)
	figures := strings.FieldsFunc(c.Shapes[len(c.Shapes)-1][3], func(c rune) bool { return strings.ContainsRune("ML ", c) })
	require.Greater(t, len(figures), 200)
	centre := c.place(Point{10, 25})
	for i := 0; i < len(figures); i += 2 {
		x, _ := strconv.ParseFloat(figures[i], 64)
		y, _ := strconv.ParseFloat(figures[i+1], 64)
		require.InDelta(t, 8.5, (side-1)*math.Hypot((x-centre.X)/c.width, (y-centre.Y)/c.height), 0.03)
	}
}

func TestAMeshedGridIsDrawnWithItsLoop(t *testing.T) {
	f := NewFeeder([]string{"a", "b", "c", "d", "alone"}, []int{0}, [][2]int{{0, 1}, {0, 1}, {0, 2}, {1, 3}, {2, 3}})
	require.Equal(t, [][2]int{{2, 3}}, f.loops)
	counts := map[string]int{}
	for _, shape := range f.Map("", 2, State{}).Shapes {
		counts[shape[0]]++
	}
	require.Equal(t, map[string]int{"path": 4, "circle": 4, "rect": 1}, counts)
}
