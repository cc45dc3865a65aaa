package report

import (
	"fmt"
	"math"

	"gonum.org/v1/plot"

	"github.com/zogrid/zogrid/experiment"
)

const secondsPerDay = 86400

// stepSeconds is the time of a live problem's step, since the midnight before its first.
func stepSeconds(p *experiment.Problem, step float64) float64 {
	return p.Live.StartSeconds + step*p.Live.IntervalSeconds
}

// clockText shows seconds only where there are some, and counts the days after the first.
func clockText(seconds float64) string {
	whole := int64(math.Round(seconds))
	day, inDay := whole/secondsPerDay, whole%secondsPerDay
	text := fmt.Sprintf("%02d:%02d", inDay/3600, inDay/60%60) + pick(inDay%60 != 0, fmt.Sprintf(":%02d", inDay%60), "")
	return text + pick(day > 0, fmt.Sprintf(" +%dd", day), "")
}

// clockTicks are at round times of day.
func clockTicks(least, most float64) (ticks []plot.Tick) {
	const mostTicks = 6
	step := secondsPerDay * math.Ceil((most-least)/secondsPerDay/mostTicks)
	for _, round := range []float64{43200, 21600, 10800, 7200, 3600, 1800, 900, 600, 300, 120, 60, 30, 10, 5, 2, 1} {
		if (most-least)/round <= mostTicks {
			step = round
		}
	}
	for i := range mostTicks + 1 {
		if at := (math.Ceil(least/step) + float64(i)) * step; at <= most {
			ticks = append(ticks, plot.Tick{Value: at, Label: clockText(at)})
		}
	}
	return ticks
}
