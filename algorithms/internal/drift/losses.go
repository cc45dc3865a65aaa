package drift

import (
	"math"
	"slices"
)

// longestLoss is the most readings in a row that are taken to be lost. A meter that repeats for longer is believed.
const longestLoss = 30

// Losses knows a lost reading by its repeating the meter's last one exactly.
type Losses struct {
	x, last []float64
	repeats []int
	noisy   bool
}

// NewLosses starts from a first reading at x, whose meters have noise of this deviation.
func NewLosses(x, first []float64, noise float64) *Losses {
	return &Losses{x, slices.Clone(first), make([]int, len(first)), noise > 0}
}

// Mark turns the lost readings at x into NaN. Exact meters that all repeat at the same x are believed: the plant stands still.
func (l *Losses) Mark(x, measured []float64) {
	still := !l.noisy && slices.Equal(x, l.x) && slices.Equal(measured, l.last)
	if l.x = x; still {
		return
	}
	for k, value := range measured {
		if value != l.last[k] {
			l.last[k], l.repeats[k] = value, 0
		} else if l.repeats[k]++; l.repeats[k] <= longestLoss {
			measured[k] = math.NaN()
		}
	}
}
