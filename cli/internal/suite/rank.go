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

// MissCharge is the queries that a target counts for if it was never reached.
const MissCharge = 10 * StaticBudget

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
	Track    string     `json:"name"`
	Problems int        `json:"problems"`
	Rows     []Standing `json:"ranking"`
}

// Standing is one method's place.
type Standing struct {
	Rank      int             `json:"rank"`
	Label     string          `json:"label"`
	Algorithm string          `json:"algorithm"`
	Told      algorithms.Told `json:"told"`
	BuiltIn   bool            `json:"built_in"`
	// Score ranks, and lower is better. It is the median regret on the live track, and on
	// the others the geometric mean of the queries to each level of each problem.
	Score Score `json:"score"`
	// Reached is the share of a static track's problems on which each level was reached.
	Reached []float64 `json:"reached,omitempty"`
	// Error is the median of the outcomes' errors.
	Error  *float64 `json:"error"`
	Failed int      `json:"failed"`
	// Wins is the share of all its duels that it won, a tie counting half.
	Wins float64 `json:"wins"`
	// Against has its duels with each other method, by label.
	Against  map[string]Duels `json:"against"`
	Outcomes []Outcome        `json:"-"`
}

// Score has a 95% bootstrap interval over the problems. An infinite figure is nil.
type Score struct {
	Value *float64 `json:"value"`
	Low   *float64 `json:"low"`
	High  *float64 `json:"high"`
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
		ranking := Ranking{Track: track, Problems: len(problems), Rows: []Standing{}}
		for _, record := range records {
			row := Standing{Label: distinctLabel(record, records), Algorithm: record.Algorithm, Told: record.Told, BuiltIn: record.builtIn}
			var missing []string
			for _, p := range problems {
				if outcome, found := record.outcome(p.ID); found {
					row.Outcomes = append(row.Outcomes, outcome)
				} else {
					missing = append(missing, p.ID)
				}
			}
			if missing == nil {
				row.score(track)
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

func (s *Standing) score(track string) {
	var errors, queries []float64
	if track != Live {
		s.Reached = make([]float64, len(experiment.Levels()))
	}
	for _, outcome := range s.Outcomes {
		if outcome.Failed {
			s.Failed++
		}
		charged := make([]float64, len(s.Reached))
		for level := range charged {
			if charged[level] = MissCharge; outcome.queries(level) != math.MaxInt {
				charged[level] = float64(max(outcome.queries(level), 1))
				s.Reached[level]++
			}
		}
		errors, queries = append(errors, orInfinity(outcome.Error)), append(queries, stat.GeometricMean(charged, nil))
	}
	for level := range s.Reached {
		s.Reached[level] /= float64(len(s.Outcomes))
	}
	values, statistic := queries, func(some []float64) float64 { return stat.GeometricMean(some, nil) }
	if track == Live {
		values, statistic = errors, estimate.Median
	}
	value, low, high := estimate.Bootstrap(values, statistic, seed.Stream(0, "bootstrap"))
	s.Score, s.Error = Score{finite(value), finite(low), finite(high)}, finite(estimate.Median(errors))
}

func finite(value float64) *float64 {
	if math.IsInf(value, 0) {
		return nil
	}
	return rounded(value)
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
		return cmp.Or(cmp.Compare(orInfinity(a.Score.Value), orInfinity(b.Score.Value)), cmp.Compare(b.Wins, a.Wins))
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
