package suite

import (
	"bytes"
	"context"
	"embed"
	"encoding/json"
	"fmt"
	"io/fs"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/internal/atomicfile"
	"github.com/zogrid/zogrid/internal/slug"
)

// Format is that of a saved [Record], and of a ranking as JSON.
const Format = 1

// Record is what a ranking needs of one method's runs.
type Record struct {
	Format    int             `json:"format"`
	Suite     string          `json:"suite"`
	Algorithm string          `json:"algorithm"`
	Label     string          `json:"label"`
	Told      algorithms.Told `json:"told"`
	Outcomes  []Outcome       `json:"outcomes"`
	// Outside names the library and its version, for a shipped solver that is not ours.
	Outside string `json:"outside,omitempty"`

	builtIn bool
	root    string // the folder that it came from
}

// Outcome is one run.
type Outcome struct {
	Problem string `json:"problem"`
	// Reached has the queries to each level of a static problem, or null.
	Reached []*int `json:"reached,omitempty"`
	// Error is a live run's regret. Of a static run it is the final gap plus the priced
	// violation, as a share of the optimum. It is null if the run could not be scored.
	Error  *float64 `json:"error"`
	Failed bool     `json:"failed,omitempty"`
	// UnsafeQueries is set for a run from a feasible start.
	UnsafeQueries *int `json:"unsafe_queries,omitempty"`
}

func (p Problem) outcome(problem *experiment.Problem, run *experiment.Run) Outcome {
	outcome := Outcome{Problem: p.ID, Failed: run.Failed()}
	if p.Start != "" {
		outcome.UnsafeQueries = run.UnsafeQueries
	}
	for _, reached := range problem.Reached(run) {
		outcome.Reached = append(outcome.Reached, reached.At)
	}
	switch optimum := problem.Reference; {
	case run.Live != nil && run.Live.Regret != nil:
		outcome.Error = new(rounded(*run.Live.Regret))
	case run.Live == nil && run.Gap != nil && run.Violation != nil && optimum != nil:
		// The price is set as on a live problem: no violation pays at it.
		outcome.Error = new(rounded(min(*run.Gap+optimum.Gap(optimum.Objective+2*floats.Sum(optimum.Y)**run.Violation), 1e300)))
	}
	return outcome
}

// rounded drops the digits that would vary by processor, and decide a tie.
func rounded(value float64) float64 {
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 6, 64), 64)
	return value
}

// Collect picks the suite's runs out of stored experiments. There is a
// record for each label under each root, even if none of its runs belongs to the suite.
func (s Suite) Collect(ctx context.Context, all []experiment.Stored) (records []*Record, err error) {
	if len(all) == 0 {
		return nil, nil
	}
	known := map[identity]Problem{}
	for _, p := range s.Problems() {
		id, err := p.identity(ctx)
		if err != nil {
			return nil, err
		}
		known[id] = p
	}
	for _, stored := range all {
		for _, group := range stored.Groups() {
			for _, series := range group.Methods {
				at := slices.IndexFunc(records, func(r *Record) bool { return r.Label == series.Label && r.root == stored.Root })
				if at < 0 {
					at, records = len(records), append(records, &Record{
						Format: Format, Suite: s.Name, Algorithm: series.Algorithm, Label: series.Label, Told: algorithms.ToldBlackBox, root: stored.Root,
					})
				}
				for _, run := range series.Runs {
					p := group.ProblemOf(run)
					own, inSuite := known[identity{p.Scenario, p.CaseHash, p.InstanceHash, p.Noise, p.Budget, run.Seed}]
					if inSuite && !records[at].add(own.outcome(p, run), run.Knows()) {
						return nil, fmt.Errorf("%s has two different runs of %s on %s, one in %s: remove one, or give them different labels", stored.Root, series.Label, own.ID, stored.Dir)
					}
				}
			}
		}
	}
	return records, nil
}

// add reports whether the outcome agrees with any that the record has of its problem.
func (r *Record) add(outcome Outcome, told algorithms.Told) bool {
	if known, found := r.outcome(outcome.Problem); found {
		return reflect.DeepEqual(known, outcome)
	}
	if r.Outcomes = append(r.Outcomes, outcome); told != algorithms.ToldBlackBox {
		r.Told = told
	}
	return true
}

func (r *Record) outcome(problem string) (Outcome, bool) {
	if at := slices.IndexFunc(r.Outcomes, func(o Outcome) bool { return o.Problem == problem }); at >= 0 {
		return r.Outcomes[at], true
	}
	return Outcome{}, false
}

// Save writes the record in a folder, with a line to each run.
func (r *Record) Save(dir string) error {
	data, err := json.Marshal(r)
	if err != nil {
		return err
	}
	data = bytes.ReplaceAll(data, []byte(`{"problem":`), []byte("\n"+`{"problem":`))
	return atomicfile.Write(filepath.Join(dir, slug.Of(r.Label)+".json"), append(data, '\n'), 0o666)
}

// builtinFiles are made by scripts/leaderboard, and those in outside by scripts/leaderboard-scipy.
//
//go:embed builtin
var builtinFiles embed.FS

// BuiltIn returns the shipped records of the built-in methods, and then those of outside solvers.
func (s Suite) BuiltIn() (records []*Record, err error) {
	names, _ := fs.Glob(builtinFiles, s.shipped+"/*.json") // the pattern is valid
	outside, _ := fs.Glob(builtinFiles, "builtin/outside/"+s.Name+"_*.json")
	for _, name := range append(names, outside...) {
		record := &Record{builtIn: true}
		data, _ := builtinFiles.ReadFile(name) // it is compiled in
		if err := json.Unmarshal(data, record); err != nil || record.Format != Format || record.Suite != s.Name {
			return nil, fmt.Errorf("the compiled-in file %s is not a record of format %d for %s: run scripts/leaderboard", name, Format, s.Name)
		}
		records = append(records, record)
	}
	return records, nil
}
