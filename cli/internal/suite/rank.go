package suite

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/zogrid/zogrid/algorithms"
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
	RankedBy Measure         `json:"ranked_by"`
	// Suite and Yardstick are those of the track.
	Suite, Yardstick string `json:"-"`
	// A live track's table has a column for each of its Days, or if it has only one kind, of its Feeders.
	Days, Feeders []string `json:"-"`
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
	// Score ranks, and lower is better. It is a geometric mean over the problems: of the queries to
	// each level; of the cost over the optimum, less 1; or of 1 + the unsafe queries, less 1.
	Score Score `json:"score"`
	// Safety is set on a track that is ranked by unsafe queries.
	Safety *Safety `json:"safety,omitempty"`
	// Reached is the share of a static track's problems on which each level was reached.
	Reached []float64 `json:"reached,omitempty"`
	// Days has a live track's score on each kind of day, and Feeders that on each case.
	Days    map[string]float64 `json:"days,omitempty"`
	Feeders map[string]float64 `json:"feeders,omitempty"`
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

// Safety is the rest of a standing among safe methods.
type Safety struct {
	// Queries is the score of a track that is ranked by queries. It decides between equally safe methods.
	Queries Score `json:"queries"`
	// SafeRuns reached the first level, and had no unsafe query.
	SafeRuns int `json:"safe_runs"`
}

// Duels counts the problems on which one method did better or worse than another.
type Duels struct {
	Won  int `json:"won"`
	Lost int `json:"lost"`
	Tied int `json:"tied"`
}

// Rank sets the records against each other on each track.
func (s Suite) Rank(records []*Record) Board {
	board := Board{Format: Format, Suite: s.Name}
	for _, track := range s.Tracks {
		problems, ranking := track.Problems, s.emptyRanking(track)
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
				row.score(track)
				ranking.Rows = append(ranking.Rows, row)
			} else if !record.builtIn && (record.Told != algorithms.ToldLocal || track.RankedBy == Regret) {
				board.Unranked = append(board.Unranked, fmt.Sprintf("%s is not ranked on the %s track: it lacks %d of the %d runs, the first being %s",
					row.Label, track.Name, len(missing), len(problems), missing[0]))
			}
		}
		ranking.order()
		board.Tracks = append(board.Tracks, ranking)
	}
	return board
}

func (s Suite) emptyRanking(track Track) Ranking {
	r := Ranking{
		Track: track.Name, Problems: len(track.Problems), Limits: limitsOf(track.Problems), Rows: []Standing{},
		RankedBy: track.RankedBy, Suite: s.Name, Yardstick: track.Yardstick,
	}
	if track.RankedBy == Regret {
		for _, p := range track.Problems {
			r.Days, r.Feeders = slices.Compact(append(r.Days, p.Profile)), slices.Compact(append(r.Feeders, p.Case))
		}
	}
	if len(r.Days) > 1 {
		r.Feeders = nil
	} else {
		r.Days = nil
	}
	return r
}

// distinctLabel leaves the plain name to a built-in method.
func distinctLabel(record *Record, all []*Record) string {
	if !record.builtIn && slices.ContainsFunc(all, func(other *Record) bool { return other != record && other.Label == record.Label }) {
		return record.Label + " [" + record.root + "]"
	}
	return record.Label
}

// order holds the duels, and sorts by score, then among safe methods by queries, and then by wins.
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
				counts[1+r.RankedBy.duel(outcome, rival.Outcomes[p])]++
			}
			duels := Duels{Won: counts[0], Tied: counts[1], Lost: counts[2]}
			row.Against[rival.Label] = duels
			row.Wins += float64(duels.Won) + float64(duels.Tied)/2
		}
		row.Wins /= float64(max(r.Problems*(len(r.Rows)-1), 1))
	}
	compare := func(a, b Standing) int {
		byQueries := 0
		if r.RankedBy == UnsafeQueries {
			byQueries = cmp.Compare(a.Safety.Queries.Value, b.Safety.Queries.Value)
		}
		return cmp.Or(cmp.Compare(a.Score.Value, b.Score.Value), byQueries, cmp.Compare(b.Wins, a.Wins))
	}
	slices.SortStableFunc(r.Rows, compare)
	for i := range r.Rows {
		if r.Rows[i].Rank = i + 1; i > 0 && compare(r.Rows[i-1], r.Rows[i]) == 0 {
			r.Rows[i].Rank = r.Rows[i-1].Rank
		}
	}
}
