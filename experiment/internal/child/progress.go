package child

import (
	"fmt"
	"time"
)

// An optimiser that talks without spending a query is ended by the first of these limits. The
// second leaves a slow one its full timeout for each of several messages between two queries.
const (
	mostIdleMessages = 10_000
	mostIdleTimeouts = 5
)

// progress follows an optimiser's spending. A nil one lets it idle for ever.
type progress struct {
	timeout      time.Duration
	lastSpent    time.Time
	idleMessages int
}

func newProgress(timeout time.Duration) *progress {
	return &progress{timeout: timeout, lastSpent: time.Now()}
}

// note counts a message that has been dealt with. Scoring counts as idle time
// too, since recommendations alone could keep a slow simulator busy for days.
func (p *progress) note(spent bool) error {
	if p == nil {
		return nil
	}
	if spent {
		p.lastSpent, p.idleMessages = time.Now(), 0
		return nil
	}
	if p.idleMessages++; p.idleMessages > mostIdleMessages {
		return fmt.Errorf("it sent %d messages without spending a query", mostIdleMessages)
	}
	if time.Since(p.lastSpent)/mostIdleTimeouts > p.timeout {
		return fmt.Errorf("it kept sending messages for %v without spending a query (-timeout allows longer: the limit is %d timeouts)",
			mostIdleTimeouts*p.timeout, mostIdleTimeouts)
	}
	return nil
}
