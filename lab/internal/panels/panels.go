// Package panels is all that the lab knows. A panel turns the state of its controls into a
// view: the controls again, figures, facts, challenges and the command line. It runs anywhere,
// and the browser only shows the view.
package panels

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/lab/internal/draw"
)

// Request asks for the view of a panel.
type Request struct {
	Panel string `json:"panel"`
	// State has the values of the controls that were moved, by key. It comes from a link, and may hold anything.
	State map[string]string `json:"state"`
	// Files are the paths of all that were dropped.
	Files []string `json:"files"`
	// Run says that the reader has just pressed Run.
	Run bool `json:"run"`
	// Save asks for [View.Data].
	Save bool `json:"save"`
}

// View is what a panel shows. With an Error, it has whatever was made before that.
type View struct {
	Controls   []Control     `json:"controls,omitempty"`
	Figures    []draw.Figure `json:"figures,omitempty"`
	Facts      []Fact        `json:"facts,omitempty"`
	Table      [][]string    `json:"table,omitempty"` // its header first
	Challenges []Challenge   `json:"challenges,omitempty"`
	// Commands give the same numbers in a terminal.
	Commands []string `json:"commands,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
	Error    string   `json:"error,omitempty"`
	Data     string   `json:"data,omitempty"` // CSV
	// Use has the controls that dropped files belong in, by key.
	Use map[string]string `json:"use,omitempty"`
}

// Fact is a headline figure.
type Fact struct {
	Label string `json:"label"`
	Value string `json:"value"`
	Note  string `json:"note"`
	Alarm bool   `json:"alarm"`
}

// Challenge is a task, and whether the present state does it.
type Challenge struct {
	Task string `json:"task"`
	Hint string `json:"hint"`
	Met  bool   `json:"met"`
}

// Lab answers requests, one at a time, and remembers what was dear to compute.
type Lab struct {
	// Script is the reader's own method.
	Script func(o *algorithms.Oracle, start []float64) error
	// Progress, if set, hears what share of a run is done.
	Progress func(share float64)

	results memo[*outcome]
	feeders memo[*feeder]
	series  memo[[]float64]
	// own is the last run of the Script, on the problem of these flags.
	own        *experiment.Run
	ownProblem string
}

// call is one request, with the view so far.
type call struct {
	*Lab
	Request
	View
	ctx  context.Context
	rows [][]string // of the data to save
}

type panel struct {
	challenges []Challenge
	show       func(c *call) error
	// keys are all that a link to its page may set.
	keys string
}

func all() map[string]panel {
	const extraStepKeys = "step start moment pace block lap"
	return map[string]panel{
		"feeder": {feederChallenges(), showFeeder, "load sun bus kw kvar case flags"},
		"slopes": {slopesChallenges(), showSlopes, "radius noise probes x1 x2 seed"},
		"saddle": {saddleChallenges(), showSaddle, extraStepKeys},
		"race":   {raceChallenges(), showRace, extraStepKeys},
		"play":   {playChallenges(), showPlay, "puzzle round x1 x2 x3 x4 x5 x6 tries done"},
		"day":    {dayChallenges(), showDay, "time delay noise model switch profile case flags"},
		"own":    {ownChallenges(), showOwn, "problem case seed flags code"},
		"files":  {nil, sortFiles, "page"},
	}
}

// Show answers a request.
func (l *Lab) Show(ctx context.Context, request Request) View {
	p, known := all()[request.Panel]
	if !known {
		return View{Error: fmt.Sprintf("the lab has no panel %q", request.Panel)}
	}
	c := &call{Lab: l, Request: request, View: View{Challenges: p.challenges}, ctx: ctx}
	if err := errors.Join(p.show(c), c.checkControls(), c.checkKeys(strings.Fields(p.keys))); err != nil {
		if c.Error = err.Error(); errors.Is(err, fs.ErrNotExist) {
			c.warn("The lab reads only the files that you give it: drop the missing one on the page, or press Open files.")
		}
	}
	if c.Save {
		c.Data = csvText(c.rows)
	}
	return c.View
}

// judge says which of the panel's challenges are met, in their order.
func (c *call) judge(met ...bool) {
	for i := range met {
		c.Challenges[i].Met = met[i]
	}
}

// memo keeps the latest few values.
type memo[T any] struct {
	keys   []string
	values map[string]T
}

func (m *memo[T]) get(key string, compute func() (T, error)) (T, error) {
	const kept = 32
	if value, known := m.values[key]; known {
		return value, nil
	}
	value, err := compute()
	if err != nil {
		return value, err
	}
	if m.values == nil {
		m.values = map[string]T{}
	}
	if m.keys, m.values[key] = append(m.keys, key), value; len(m.keys) > kept {
		delete(m.values, m.keys[0])
		m.keys = m.keys[1:]
	}
	return value, nil
}
