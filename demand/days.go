package demand

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/internal/seed"
)

// Published results depend on every figure and draw in this file: another kind of day needs another name.
const (
	hour, wholeDay = 3600, 24 * 3600

	// A cloud crosses the feeder in this many seconds: about 2 km at 15 m/s.
	crossingSeconds = 120
	// Each load wanders by this share, r.m.s., and forgets its past in ten minutes.
	wanderShare, wanderKnotSeconds, wanderMemoryKnots = 0.05, 30, 20
	// All loads read one long series, each from a place of its own.
	wanderKnots = 1 << 15
)

// Days lists the built-in profiles.
func Days() []string { return []string{"clear", "cloudy", "evening"} }

// IsDay reports whether a profile's name is that of a built-in day, in any letter case.
func IsDay(name string) bool { return slices.Contains(Days(), strings.ToLower(name)) }

// day is a generated series from midnight to midnight.
type day struct {
	baseLoad, peakLoad, peakSeconds, peakWidthSeconds float64
	brightness                                        float64

	wander  []float64
	offsets []int     // by place, into wander
	clouds  []float64 // the share of light let through, by the second; nil under a clear sky
	delays  []float64 // by place, in seconds
}

func generateDay(source ProfileSource, setting Setting) (*Profile, error) {
	name := strings.ToLower(source.Name)
	random := seed.Stream(setting.InstanceSeed, "day "+name)
	d := &day{
		baseLoad: 0.85 * setting.StaticLoad, peakLoad: uniform(random, 1, 1.15) * setting.StaticLoad,
		peakSeconds: uniform(random, 12, 14) * hour, peakWidthSeconds: 3 * hour, brightness: uniform(random, 0.95, 1),
	}
	from, to := "10:00", "14:00"
	if name == "evening" {
		d.baseLoad, d.peakLoad = 0.65, uniform(random, 1, 1.1)
		d.peakSeconds, d.peakWidthSeconds = uniform(random, 18.5, 19.5)*hour, 1.5*hour
		from, to = "17:00", "21:00"
	}
	d.wander = redNoise(random, wanderKnots, wanderMemoryKnots)
	if name == "cloudy" {
		d.clouds = drawClouds(random)
	}
	inbound := random.IntN(2) == 0
	for _, place := range setting.Places {
		delay := place.Distance
		if inbound {
			delay = 1 - delay
		}
		d.delays, d.offsets = append(d.delays, delay*crossingSeconds), append(d.offsets, random.IntN(wanderKnots))
	}

	start, end, err := (&timeScale{last: wholeDay}).window(cmp.Or(source.From, from), cmp.Or(source.To, to))
	if err != nil {
		return nil, fmt.Errorf("the profile %s, which runs from %s to %s unless both ends are given: %w", name, from, to, err)
	}
	return &Profile{
		Name: name, Hash: fmt.Sprintf("%s %d %g %g", name, setting.InstanceSeed, start, end),
		StartSeconds: start, DurationSeconds: end - start, series: d,
	}, nil
}

func (d *day) at(seconds float64, load, sun []float64) {
	fromPeak := (seconds - d.peakSeconds) / d.peakWidthSeconds
	common := d.baseLoad + (d.peakLoad-d.baseLoad)*math.Exp(-fromPeak*fromPeak/2)
	knot := int(seconds / wanderKnotSeconds)
	share := seconds/wanderKnotSeconds - float64(knot)
	for i, offset := range d.offsets {
		before, after := d.wander[(offset+knot)%wanderKnots], d.wander[(offset+knot+1)%wanderKnots]
		load[i] = common * (1 + wanderShare*(before+share*(after-before)))
	}

	clearSky := d.brightness * ClearSky(seconds)
	for i, delay := range d.delays {
		sun[i] = clearSky
		if d.clouds != nil {
			when := seconds + crossingSeconds - delay
			second := int(when)
			sun[i] *= d.clouds[second] + (when-float64(second))*(d.clouds[second+1]-d.clouds[second])
		}
	}
}

// ClearSky is the sun at some seconds after a midnight: up from 06:00 to 18:00, and 1 at noon.
func ClearSky(seconds float64) float64 { return max(0, math.Sin(math.Pi*(seconds-6*hour)/(12*hour))) }

// drawClouds shades the sun wherever a smooth random thickness is positive, so
// that bright and dark spells alternate with steep edges between them.
func drawClouds(random *rand.Rand) []float64 {
	const (
		seconds                 = wholeDay + crossingSeconds + 2
		banks, puffs, puffShare = 500, 50, 0.75 // memories in seconds, and the weight of the shorter
		edgeSeconds, sharpness  = 4, 3
		darkest                 = 0.26
	)
	clouds, puffy := redNoise(random, seconds, banks), redNoise(random, seconds, puffs)
	var once, twice float64
	for i := range clouds {
		once += (clouds[i] + puffShare*puffy[i] - once) / edgeSeconds
		twice += (once - twice) / edgeSeconds
		clouds[i] = darkest + (1-darkest)/(1+math.Exp(sharpness*(twice-0.3)))
	}
	return clouds
}

// redNoise has a variance of 1, and a correlation that falls by e over memory values.
func redNoise(random *rand.Rand, count int, memory float64) []float64 {
	kept := math.Exp(-1 / memory)
	fresh, value := math.Sqrt(1-kept*kept), random.NormFloat64()
	values := make([]float64, count)
	for i := range values {
		value = kept*value + fresh*random.NormFloat64()
		values[i] = value
	}
	return values
}
