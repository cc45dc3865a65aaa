package child

import (
	"context"
	"errors"
	"io"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/scenarios"
)

// SharedSimulator is [Command.Simulator] for a program of which only one copy
// may run. All users of the black box take turns on one process. The closer ends
// it; it starts again if it is needed after that, or after a fault.
func (c Command) SharedSimulator(ctx context.Context) (*scenarios.Scenario, io.Closer, error) {
	first, scenario, err := c.openSimulator(ctx)
	if err != nil {
		return nil, nil, err
	}
	shared := &sharedSimulator{c, scenario, make(chan simulator, 1)}
	first.unwatch()
	shared.seat <- first
	scenario.Open = func(ctx context.Context) (algorithms.BlackBox, error) { return sharedUser{ctx, shared}, nil }
	return scenario, shared, nil
}

type sharedSimulator struct {
	command  Command
	scenario *scenarios.Scenario
	// seat holds the process, or a simulator without one, while it is nobody's turn.
	seat chan simulator
}

func (s *sharedSimulator) Close() error {
	if running := <-s.seat; running.process != nil {
		closeAll(running)
	}
	s.seat <- simulator{}
	return nil
}

// sharedUser can interrupt the process during its own turn only.
type sharedUser struct {
	ctx    context.Context
	shared *sharedSimulator
}

func (u sharedUser) Evaluate(points [][]float64, values []algorithms.Values) (err error) {
	var running simulator
	select {
	case running = <-u.shared.seat:
	case <-u.ctx.Done():
		return u.ctx.Err()
	}
	defer func() { u.shared.seat <- running }()
	if running.process == nil {
		if running, err = u.shared.command.reopenSimulator(u.ctx, u.shared.scenario); err != nil {
			return err
		}
		running.unwatch()
	}
	unwatch := context.AfterFunc(u.ctx, running.abort)
	err = running.Evaluate(points, values)
	if !unwatch() || err != nil && !errors.Is(err, algorithms.ErrPointFailed) {
		closeAll(running)
		running = simulator{}
	}
	return err
}
