package scenarios

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// drawExchange closes a tie, and opens a line of the loop that this makes. As an operator
// would, it refuses an exchange after which a limit is broken that no curtailment can mend.
// It prefers one that a controller can notice.
func (s *Scenario) drawExchange(net network, random *rand.Rand) (toOpen, toClose []string, err error) {
	const mostTried, noticeable = 200, 0.005
	exchanges := exchanges(net.lines(), s.Plant.Grid)
	if len(exchanges) == 0 {
		return nil, nil, fmt.Errorf("%s has no open tie line that could take over from another", s.Plant.Grid.Name)
	}
	random.Shuffle(len(exchanges), func(i, j int) { exchanges[i], exchanges[j] = exchanges[j], exchanges[i] })
	idle, curtailed := make([]float64, len(s.Problem.Lower)), s.everythingCurtailed()
	idleBefore, err := s.trial(net, idle)
	if err != nil {
		return nil, nil, err
	}
	allowed := math.Inf(1) // where even the old network has no such power flow
	if before, err := s.trial(net, curtailed); err == nil {
		allowed = max(0, floats.Max(before)) + DefaultTolerance
	}
	for _, exchange := range exchanges[:min(len(exchanges), mostTried)] {
		after, err := net.switched(exchange[:1], exchange[1:])
		if err != nil {
			continue
		}
		idleAfter, err := s.trial(after, idle)
		if err != nil {
			continue
		}
		if curtailedAfter, err := s.trial(after, curtailed); !math.IsInf(allowed, 1) && (err != nil || floats.Max(curtailedAfter) > allowed) {
			continue
		}
		if floats.Distance(idleBefore, idleAfter, math.Inf(1)) >= noticeable {
			return exchange[:1], exchange[1:], nil
		}
		if toOpen == nil {
			toOpen, toClose = exchange[:1], exchange[1:]
		}
	}
	if toOpen == nil {
		return nil, nil, fmt.Errorf("no exchange of branches keeps %s supplied and within its limits: name the lines", s.Plant.Grid.Name)
	}
	return toOpen, toClose, nil
}

// exchanges lists the pairs of a line to open and a tie to close. Where a loop has switches, only those open.
func exchanges(lines []line, g *Grid) (pairs [][]string) {
	// The sources count as one bus, and whatever is not a line, such as a transformer, as a way that cannot be opened.
	merged := func(bus int) int {
		if slices.Contains(g.Sources, bus) {
			return g.Sources[0]
		}
		return bus
	}
	type way struct{ to, line int }
	ways, isLine := make([][]way, len(g.BusIDs)), map[[2]int]bool{}
	join := func(ends [2]int, line int) {
		a, b := merged(ends[0]), merged(ends[1])
		ways[a], ways[b] = append(ways[a], way{b, line}), append(ways[b], way{a, line})
	}
	for i, l := range lines {
		if isLine[l.buses], isLine[[2]int{l.buses[1], l.buses[0]}] = true, true; !l.open {
			join(l.buses, i)
		}
	}
	for _, ends := range g.Branches {
		if !isLine[ends] {
			join(ends, -1)
		}
	}
	for _, tie := range lines {
		if !tie.open {
			continue
		}
		start, end := merged(tie.buses[0]), merged(tie.buses[1])
		back := map[int]way{start: {start, -1}}
		for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
			for _, next := range ways[queue[0]] {
				if _, seen := back[next.to]; !seen {
					back[next.to], queue = way{queue[0], next.line}, append(queue, next.to)
				}
			}
		}
		var loop []line
		for step, reached := back[end]; reached && end != start; end, step = step.to, back[step.to] {
			if step.line >= 0 {
				loop = append(loop, lines[step.line])
			}
		}
		hasSwitch := slices.ContainsFunc(loop, func(l line) bool { return l.isSwitch })
		for _, l := range loop {
			if l.isSwitch || !hasSwitch {
				pairs = append(pairs, []string{l.name, tie.name})
			}
		}
	}
	return pairs
}
