package suite

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/internal/estimate"
	"github.com/zogrid/zogrid/internal/seed"
)

const (
	// MissCharge is the queries that a target counts for if it was never reached.
	MissCharge = 10 * StaticBudget
	// MostCostRatio is the multiple of the optimum that an unfinished day counts for, and none counts for more.
	MostCostRatio = 1000
)

// Board is the rankings of some tracks.
type Board struct {
	Format int       `json:"format"`
	Suite  string    `json:"suite"`
	Tracks []Ranking `json:"tracks"`
	// Unranked says who lacks which runs.
	Unranked []string `json:"unranked,omitempty"`
}

// Ranking orders the methods that ran every problem of a track.
type Ranking struct {
	Track    string          `json:"name"`
	Problems int             `json:"problems"`
	Limits   []VoltageLimits `json:"voltage_limits"`
	Rows     []Standing      `json:"ranking"`
}

// Standing is one method's place.
type Standing struct {
	Rank      int             `json:"rank"`
	Label     string          `json:"label"`
	Algorithm string          `json:"algorithm"`
	Told      algorithms.Told `json:"told"`
	BuiltIn   bool            `json:"built_in"` // its results are shipped
	// Outside is [Record.Outside].
	Outside string `json:"outside,omitempty"`
	// Score ranks, and lower is better. It is a geometric mean: of the queries to each level
	// of each problem, or on the live track of the cost over the optimum, less 1.
	Score Score `json:"score"`
	// Reached is the share of a static track's problems on which each level was reached.
	Reached []float64 `json:"reached,omitempty"`
	// Days has the live track's score on each kind of day.
	Days map[string]float64 `json:"days,omitempty"`
	// Error is the median of the outcomes' errors.
	Error  *float64 `json:"error"`
	Failed int      `json:"failed"`
	// Wins is the share of all its duels that it won, a tie counting half.
	Wins float64 `json:"wins"`
	// Against has its duels with each other method, by label.
	Against  map[string]Duels `json:"against"`
	Outcomes []Outcome        `json:"-"`
}

// Score has a 95% bootstrap interval over the problems.
type Score struct {
	Value float64 `json:"value"`
	Low   float64 `json:"low"`
	High  float64 `json:"high"`
}

// Duels counts the problems on which one method did better or worse than another.
type Duels struct {
	Won  int `json:"won"`
	Lost int `json:"lost"`
	Tied int `json:"tied"`
}

// Rank sets the records against each other on each track.
func Rank(tracks []string, records []*Record) Board {
	board := Board{Format: Format, Suite: Name}
	for _, track := range tracks {
		problems := Problems(track)
		ranking := Ranking{Track: track, Problems: len(problems), Limits: limitsOf(problems), Rows: []Standing{}}
		for _, record := range records {
			row := Standing{Label: distinctLabel(record, records), Algorithm: record.Algorithm, Told: record.Told, BuiltIn: record.builtIn, Outside: record.Outside}
			var missing []string
			for _, p := range problems {
				if outcome, found := record.outcome(p.ID); found {
					row.Outcomes = append(row.Outcomes, outcome)
				} else {
					missing = append(missing, p.ID)
				}
			}
			if missing == nil {
				row.score(problems)
				ranking.Rows = append(ranking.Rows, row)
			} else if !record.builtIn && (record.Told != algorithms.ToldLocal || track == Live) {
				board.Unranked = append(board.Unranked, fmt.Sprintf("%s is not ranked on the %s track: it lacks %d of the %d runs, the first being %s",
					row.Label, track, len(missing), len(problems), missing[0]))
			}
		}
		ranking.order()
		board.Tracks = append(board.Tracks, ranking)
	}
	return board
}

// distinctLabel leaves the plain name to a built-in method.
func distinctLabel(record *Record, all []*Record) string {
	if !record.builtIn && slices.ContainsFunc(all, func(other *Record) bool { return other != record && other.Label == record.Label }) {
		return record.Label + " [" + record.root + "]"
	}
	return record.Label
}

func (s *Standing) score(problems []Problem) {
	var errors []float64
	for _, outcome := range s.Outcomes {
		if errors = append(errors, orInfinity(outcome.Error)); outcome.Failed {
			s.Failed++
		}
	}
	if median := estimate.Median(errors); !math.IsInf(median, 0) {
		s.Error = &median
	}
	if problems[0].Track == Live {
		s.scoreRegret(problems)
	} else {
		s.scoreQueries()
	}
}

func (s *Standing) scoreQueries() {
	s.Reached = make([]float64, len(experiment.Levels()))
	var logs []float64
	for _, outcome := range s.Outcomes {
		sum := 0.0
		for level := range s.Reached {
			if outcome.queries(level) != math.MaxInt {
				s.Reached[level]++
			}
			sum += math.Log(float64(min(max(outcome.queries(level), 1), MissCharge)))
		}
		logs = append(logs, sum/float64(len(s.Reached)))
	}
	for level := range s.Reached {
		s.Reached[level] /= float64(len(s.Outcomes))
	}
	s.Score = meanOfLogs(logs, math.Exp)
}

func (s *Standing) scoreRegret(problems []Problem) {
	var logs []float64
	byDay := map[string][]float64{}
	for i, outcome := range s.Outcomes {
		logs = append(logs, math.Log(min(max(1+orInfinity(outcome.Error), 1.0/MostCostRatio), MostCostRatio)))
		byDay[problems[i].Profile] = append(byDay[problems[i].Profile], logs[i])
	}
	s.Score, s.Days = meanOfLogs(logs, math.Expm1), map[string]float64{}
	for day, some := range byDay {
		s.Days[day] = rounded(math.Expm1(stat.Mean(some, nil)))
	}
}

func meanOfLogs(logs []float64, undo func(float64) float64) Score {
	mean, low, high := estimate.Bootstrap(logs, func(some []float64) float64 { return stat.Mean(some, nil) }, seed.Stream(0, "bootstrap"))
	return Score{rounded(undo(mean)), rounded(undo(low)), rounded(undo(high))}
}

// order holds the duels, and sorts by score and then by wins.
func (r *Ranking) order() {
	for i := range r.Rows {
		row := &r.Rows[i]
		row.Against = map[string]Duels{}
		for j, rival := range r.Rows {
			if i == j {
				continue
			}
			var counts [3]int
			for p, outcome := range row.Outcomes {
				counts[1+outcome.compare(rival.Outcomes[p])]++
			}
			duels := Duels{Won: counts[0], Tied: counts[1], Lost: counts[2]}
			row.Against[rival.Label] = duels
			row.Wins += float64(duels.Won) + float64(duels.Tied)/2
		}
		row.Wins /= float64(max(r.Problems*(len(r.Rows)-1), 1))
	}
	compare := func(a, b Standing) int {
		return cmp.Or(cmp.Compare(a.Score.Value, b.Score.Value), cmp.Compare(b.Wins, a.Wins))
	}
	slices.SortStableFunc(r.Rows, compare)
	for i := range r.Rows {
		if r.Rows[i].Rank = i + 1; i > 0 && compare(r.Rows[i-1], r.Rows[i]) == 0 {
			r.Rows[i].Rank = r.Rows[i-1].Rank
		}
	}
}

// compare is negative if o is the better: it was first at the finest level that
// either reached, or where neither reached one, has the smaller error.
func (o Outcome) compare(other Outcome) int {
	for level := max(len(o.Reached), len(other.Reached)) - 1; level >= 0; level-- {
		if ours, theirs := o.queries(level), other.queries(level); min(ours, theirs) != math.MaxInt {
			return cmp.Compare(ours, theirs)
		}
	}
	return cmp.Compare(orInfinity(o.Error), orInfinity(other.Error))
}

// queries returns [math.MaxInt] for a level that was never reached.
func (o Outcome) queries(level int) int {
	if level >= len(o.Reached) || o.Reached[level] == nil {
		return math.MaxInt
	}
	return *o.Reached[level]
}

func orInfinity(value *float64) float64 { return *cmp.Or(value, new(math.Inf(1))) }
