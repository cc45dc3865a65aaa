package scenarios

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/zogrid/zogrid/algorithms"
)

// paperCurtailKW is the load that the paper sheds in both of its problems.
const paperCurtailKW = 1500

// target returns D in kW, for a total load between leastKW and nominalKW.
func (o Options) target(nominalKW, leastKW, defaultCurtailKW float64) (float64, error) {
	if o.CurtailKW != nil && o.TargetKW != nil {
		return 0, errors.New("curtail and target both set the target: give one of them")
	}
	leastKW -= 1e-12 * math.Abs(nominalKW) // rounding
	if o.TargetKW != nil {
		if !(*o.TargetKW >= leastKW) || math.IsInf(*o.TargetKW, 0) {
			return 0, fmt.Errorf("target is %g kW: it must be finite, and no less than the %.1f kW left with every load curtailed", *o.TargetKW, math.Ceil(10*leastKW)/10)
		}
		return *o.TargetKW, nil
	}
	curtailKW, origin := defaultCurtailKW, " by default"
	if o.CurtailKW != nil {
		curtailKW, origin = *o.CurtailKW, ""
	}
	if !(curtailKW >= 0 && curtailKW <= nominalKW-leastKW) {
		return 0, fmt.Errorf("curtail is %g kW%s: the loads allow between 0 and %.1f kW", curtailKW, origin, math.Floor(10*(nominalKW-leastKW))/10)
	}
	return nominalKW - curtailKW, nil
}

// instanceHash covers the costs, the box and the given figures, to 12 digits.
func instanceHash(p algorithms.Problem, figures ...float64) string {
	return fmt.Sprintf("%x", sha256.Sum256(fmt.Appendf(nil, "%.12g", [][]float64{p.Structure.Quadratic, p.Structure.Linear, p.Upper, figures})))
}

// rehash adds to a hash.
func rehash(parts ...string) string {
	return fmt.Sprintf("%x", sha256.Sum256([]byte(strings.Join(parts, " ")+"\n")))
}
