package algorithms

import (
	"errors"
	"fmt"
)

// Told is what a method is told beyond the values of its queries. Reports mark
// it, since methods that are told more have an easier task.
type Told string

// What a method may be told. All but the first get the [Structure] and the measurements.
const (
	ToldBlackBox Told = "black box"
	ToldGreyBox  Told = "grey box"
	ToldModel    Told = "model" // also [Problem.Sensitivities]
	ToldLocal    Told = "local" // also [Problem.Sites]; each site acts on its own measurement alone
)

// Site is a plant that can act on one measurement, its own voltage.
type Site struct {
	Curtail, Reactive int // its variables: output withheld, and reactive power injected
	Measurement       int
	Peak              float64 // its greatest output, in the units of x
}

// Knows returns what the method is told.
func (m Method) Knows() Told {
	switch {
	case m.Told != "":
		return m.Told
	case m.GreyBox:
		return ToldGreyBox
	}
	return ToldBlackBox
}

// AskStructure makes a running black-box method a grey-box one, which
// [Result.Told] records. Later queries return the measurements. It returns nil,
// and changes nothing, if the problem has no structure.
func (o *Oracle) AskStructure() *Structure {
	if o.told == ToldBlackBox && o.withheld != nil {
		o.told, o.problem.Structure = ToldGreyBox, o.withheld
	}
	return o.problem.Structure
}

// Sensitivities returns [Problem.Sensitivities] to a method that is told the model.
// The rows are shared, and must not be changed.
func (o *Oracle) Sensitivities() ([][]float64, error) {
	if o.problem.Sensitivities == nil {
		return nil, errors.New("the method is not told the model")
	}
	return o.problem.Sensitivities()
}

// Sites returns the problem's sites to a local method, and nil to any other.
func (o *Oracle) Sites() []Site { return o.problem.Sites }

// IntervalSeconds returns the time between two queries of a live problem, or 0 on a static one.
func (o *Oracle) IntervalSeconds() float64 { return o.problem.IntervalSeconds }

// DelaySteps returns how many intervals a reading takes to arrive. A query returns
// when its last reading has, and its last point stays applied meanwhile. So a batch
// of n points takes n + DelaySteps steps, and each answer belongs to its point.
func (o *Oracle) DelaySteps() int { return o.problem.DelaySteps }

// Stream makes each later query take one step. Its answer is then that of the point
// applied [Oracle.DelaySteps] steps before, or of the start where the run had not begun.
// Without a delay it changes nothing.
func (o *Oracle) Stream() {
	if o.wait > 0 && o.problem.StartStream != nil {
		o.problem.StartStream()
		o.wait = 0
	}
}

func (o *Oracle) live() bool { return o.problem.IntervalSeconds > 0 }

// unsteady reports whether the same point may give other values the next time.
func (o *Oracle) unsteady() bool { return o.problem.Noise > 0 || o.live() }

// checkKnowledge reports what the method must be told, and the problem lacks.
func (p Problem) checkKnowledge(m Method) error {
	switch told := m.Knows(); {
	case told != ToldBlackBox && p.Structure == nil:
		return fmt.Errorf("%s is a grey-box method, and this problem has no known structure", m.Name)
	case told == ToldModel && p.Sensitivities == nil:
		return fmt.Errorf("%s needs a model of the plant, and this problem has none", m.Name)
	case told == ToldLocal && len(p.Sites) == 0:
		return fmt.Errorf("%s controls inverters, and this problem has none", m.Name)
	}
	return nil
}

// shownTo returns the problem without what the method is not told.
func (p Problem) shownTo(m Method) Problem {
	told := m.Knows()
	if told == ToldBlackBox {
		p.Structure = nil
	}
	if told != ToldModel {
		p.Sensitivities = nil
	}
	if told != ToldLocal {
		p.Sites = nil
	}
	return p
}
