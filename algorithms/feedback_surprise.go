package algorithms

import "math"

const (
	jitterMemory = 10.0 // steps
	// The misfit is a mean over so many probes. It fades over so many steps too, as probes may be rare.
	misfitMemory = 30.0
	misfitSteps  = 500.0
	// leastMisfit is the error of a sound model, and tolerance one that is no cause for alarm. Both are shares of an effect.
	leastMisfit = 0.03
	tolerance   = 0.1
	// A jump stands out from five deviations of the jitter, from jumpShare of the swing, and
	// from the jumps that proved harmless in about the last harmlessSteps.
	jumpShare     = 0.02
	harmlessSteps = 2000.0
	// Evidence is in natural logs of the odds. A jump and two probes, or three probes, can raise the alarm.
	jumpEvidence  = 2.0
	mostEvidence  = 3.0
	evidenceDecay = 0.5
	alarmEvidence = 6.5
)

// surprise tests whether a model has gone stale, against noise that it measures itself. It is Page's
// cumulative sum over the probes. No single probe can raise the alarm, as a tap may have moved under it.
type surprise struct {
	wary bool // if not, it only measures the noise
	// jitter is the recent variance, in focus, of the drift that a probe cannot cancel, from so many steps.
	// It takes in the meters' noise, the errors of bridging lost readings, and the weather.
	jitter, steps  float64
	usualLogJitter float64
	// misfit is the mean square of what the model has missed beyond that, as a share of the effect: a plant is not linear.
	// Its change is pending while there is a suspicion.
	misfit, pending float64
	// jump is the square of the one under suspicion, and harmless that of the largest that was cleared of late.
	jump, harmless float64
	evidence       float64
}

// trial is a probe as the focus sees it. All but miss and seen are squares.
type trial struct {
	miss  float64 // the answer less the model's
	seen  float64 // the share of the focus that was not lost
	size  float64 // of the effects that make up the answer
	move  float64 // the probe's length
	doubt float64 // the variance of the model's answer
	noise float64 // the variance that the meters are said to have
}

// verdict is what a probe is worth, and whether it has shown the model to be stale.
type verdict struct {
	variance float64 // of its error
	excess   float64 // the square of its miss beyond three deviations
	missed   bool    // by more than two deviations
	stale    bool
}

// listen takes in half the change of the drift at a step. A jump is a tap step or a
// switching, which only probes can tell apart, so it raises a suspicion and leaves the jitter nearly as it was.
func (s *surprise) listen(bend, swing float64, seasoned bool) {
	square := bend * bend
	if s.steps >= jitterMemory {
		if s.wary && seasoned && s.evidence == 0 && swing > 0 && square > 25*s.jitter+jumpShare*jumpShare*swing+2*s.harmless {
			s.jump = square
			s.evidence = jumpEvidence
		}
		if s.jitter > 0 {
			square = min(square, 16*s.jitter+1e-8*swing)
		}
	}
	if s.steps++; s.evidence > 0 { // the noise must not swallow the swings that a stale model causes
		square = min(square, 3*s.jitter)
	}
	s.jitter += (square - s.jitter) / min(s.steps, jitterMemory)
	s.harmless *= 1 - 1/harmlessSteps
	s.misfit *= 1 - 1/misfitSteps
	s.usualLogJitter += (math.Log(s.jitter+1e-100) - s.usualLogJitter) / min(s.steps, 50*jitterMemory)
}

// rough reports whether this is a bad moment for a probe, such as the edge of a cloud.
func (s *surprise) rough() bool { return math.Log(s.jitter+1e-100) > s.usualLogJitter+0.5 }

// weigh compares the chances of a probe's miss under a sound model and under a stale one.
// A model that is not yet seasoned is expected to miss, and is not judged.
func (s *surprise) weigh(t trial, seasoned bool) verdict {
	noise, square := max(s.jitter, t.noise), t.miss*t.miss
	v := verdict{variance: noise + (leastMisfit*leastMisfit+s.misfit)*t.size}
	sound := 2*(v.variance+t.doubt) + tolerance*tolerance*t.size
	if !seasoned || t.size == 0 || t.seen < 0.5 {
		return v
	}
	v.excess, v.missed = max(square-9*sound, 0), square > 2*sound
	// A probe tells of the misfit as far as it stands above the noise.
	s.pending += (square - v.excess - v.variance - t.doubt) / (t.size + 20*(noise+t.doubt)) / misfitMemory
	if s.wary {
		stale := 2*sound + t.size/2
		odds := (square*(1/sound-1/stale) - math.Log(stale/sound)) / 2
		s.evidence = max(s.evidence+min(odds, mostEvidence)-evidenceDecay, 0)
	}
	if v.stale = s.evidence >= alarmEvidence; v.stale {
		// Alarm after alarm is a rough plant too, so a little of what raised this one counts.
		s.jump = 0
		s.evidence, s.pending = 0, min(s.pending, tolerance*tolerance/2)
	}
	if s.evidence == 0 {
		s.misfit, s.pending = max(s.misfit+s.pending, 0), 0
		s.harmless, s.jump = max(s.harmless, s.jump), 0
	}
	return v
}
