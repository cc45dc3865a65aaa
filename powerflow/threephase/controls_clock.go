package threephase

import (
	"math"
	"slices"

	"github.com/zogrid/zogrid/grid/circuit"
)

type actionKind int

const (
	moveTap actionKind = iota
	reverseRegulator
	switchCapacitor
)

// ticket names an action that waits, so that it can be called off. None is 0.
type ticket int

type action struct {
	due     float64 // seconds
	kind    actionKind
	control int // among the regulators, or the capacitor controls
	ticket  ticket
}

// queue holds the actions that wait, the soonest first.
type queue struct {
	actions []action
	issued  ticket
}

func (k *controls) schedule(delaySeconds float64, kind actionKind, control int) ticket {
	q, due := &k.queue, k.seconds+delaySeconds
	if math.IsNaN(due) {
		due = k.seconds
	}
	at := len(q.actions)
	for at > 0 && q.actions[at-1].due > due {
		at--
	}
	q.issued++
	q.actions = slices.Insert(q.actions, at, action{due, kind, control, q.issued})
	return q.issued
}

// cancel does nothing to an action that has been carried out.
func (q *queue) cancel(t *ticket) {
	if wanted := *t; wanted != 0 {
		q.actions, *t = slices.DeleteFunc(q.actions, func(a action) bool { return a.ticket == wanted }), 0
	}
}

func (q *queue) nextDue() float64 {
	if len(q.actions) == 0 {
		return math.Inf(1)
	}
	return q.actions[0].due
}

func (q *queue) pop() action {
	first := q.actions[0]
	q.actions = slices.Delete(q.actions, 0, 1)
	return first
}

// slackSeconds lets ten steps of 0.1 s make a second.
const slackSeconds = 1e-6

// advance moves the clock in equal ticks of at most a second. The network must be solved
// for the powers, which hold throughout, so ticks at which nothing can happen are skipped.
func (k *controls) advance(net controlled, seconds float64) error {
	start, ticks := k.seconds, max(math.Ceil(seconds-slackSeconds), 1)
	defer func() { k.seconds = start + seconds }()
	for tick := 1.0; tick <= ticks; {
		k.seconds = start + seconds*tick/ticks
		if err := k.tick(net); err != nil || tick == ticks {
			return err
		}
		tick = max(tick+1, math.Ceil((k.nextEvent()-slackSeconds-start)*ticks/seconds))
	}
	return nil
}

// tick lets every control look and carries out what is due, until nothing is.
func (k *controls) tick(net controlled) error {
	for round := 1; ; round++ {
		if k.sample(net); k.queue.nextDue() > k.seconds+slackSeconds {
			return nil
		}
		if round == mostControlRounds {
			return k.hunting()
		}
		k.act(k.seconds+slackSeconds, true)
		if err := net.resolve(); err != nil {
			return err
		}
	}
}

// nextEvent returns when an action falls due, or a time switch may change its mind.
func (k *controls) nextEvent() float64 {
	next := k.queue.nextDue()
	for i := range k.capacitors {
		if c := &k.capacitors[i]; c.Signal == circuit.TimeOfDay {
			for _, hour := range [...]float64{c.On, c.Off, 24} {
				if wait := hour - k.hour(); wait > 0 {
					next = min(next, k.seconds+3600*wait)
				}
			}
		}
	}
	return next
}
