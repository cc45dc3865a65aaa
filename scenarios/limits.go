package scenarios

import (
	"cmp"
	"fmt"
	"math"

	"github.com/zogrid/zogrid/algorithms"
)

// band is a range of voltages in p.u.
type band struct{ low, high float64 }

// within returns the band with the user's limits in place of its own.
func (b band) within(o Options) (band, error) {
	b = band{*cmp.Or(o.VMinPU, &b.low), *cmp.Or(o.VMaxPU, &b.high)}
	if !(0 <= b.low && b.low < b.high && b.high <= 2) {
		return b, fmt.Errorf("vmin is %g and vmax is %g: they are in p.u., between 0 and 2, and vmin must be the lower", b.low, b.high)
	}
	return b, nil
}

// widened returns the band rounded outwards to 0.001 p.u., after a margin on each side.
func (b band) widened(below, above float64) band {
	return band{math.Floor(1000*(b.low-below)) / 1000, math.Ceil(1000*(b.high+above)) / 1000}
}

// limits are the lower one at each meter that no generator holds, then the upper.
func (b band) limits(meters []meter) (limits []algorithms.Limit) {
	for _, limit := range []algorithms.Limit{{Bound: b.low, AtLeast: true}, {Bound: b.high}} {
		for k, meter := range meters {
			if !meter.dead && !meter.free {
				limit.Measurement = 1 + k
				limits = append(limits, limit)
			}
		}
	}
	return limits
}

func (b band) penalties(meters []meter, weight float64) (penalties []algorithms.Penalty) {
	for k, meter := range meters {
		if !meter.dead {
			penalties = append(penalties, algorithms.Penalty{Measurement: 1 + k, Low: b.low, High: b.high, Weight: weight})
		}
	}
	return penalties
}
