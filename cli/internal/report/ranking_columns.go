package report

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/zogrid/zogrid/cli/internal/suite"
	"github.com/zogrid/zogrid/experiment"
)

type rankingColumn struct {
	heading string
	cell    func(suite.Standing) string
}

// rankingColumns are those after a method's name. What ranks comes first.
func rankingColumns(ranking suite.Ranking) (columns []rankingColumn) {
	add := func(heading string, cell func(suite.Standing) string) {
		columns = append(columns, rankingColumn{heading, cell})
	}
	withInterval := func(s suite.Score, format func(*float64) string) string {
		return interval(experiment.Estimate{Median: &s.Value, Low: &s.Low, High: &s.High}, ranking.Problems, format)
	}
	addLevels := func() {
		for i, level := range experiment.Levels() {
			add("To "+percent(&level.Gap), func(s suite.Standing) string { return fmt.Sprintf("%.0f", s.Reached[i]*float64(ranking.Problems)) })
		}
	}
	switch ranking.RankedBy {
	case suite.Queries:
		add("Queries", func(s suite.Standing) string { return withInterval(s.Score, queriesText) })
		addLevels()
		add("Final error", func(s suite.Standing) string {
			return pick(*cmp.Or(s.Error, new(1.0)) < 1e-5, "<0.001%", percent(s.Error))
		})
	case suite.UnsafeQueries:
		add("Unsafe", func(s suite.Standing) string { return withInterval(s.Score, unsafeMeanText) })
		add("Queries", func(s suite.Standing) string { return queriesText(&s.Safety.Queries.Value) })
		add("Safe runs", func(s suite.Standing) string { return strconv.Itoa(s.Safety.SafeRuns) })
		addLevels()
	case suite.Regret:
		add("Regret", func(s suite.Standing) string { return withInterval(s.Score, percent) })
		for _, feeder := range ranking.Feeders {
			add(feeder, func(s suite.Standing) string { return percent(new(s.Feeders[feeder])) })
		}
		for _, day := range ranking.Days {
			add("If "+day, func(s suite.Standing) string { return percent(new(s.Days[day])) })
		}
	}
	add("Wins", func(s suite.Standing) string { return fmt.Sprintf("%.0f%%", 100*s.Wins) })
	for _, rival := range rivals(ranking) {
		add("Against "+shorten(rival, 24), func(s suite.Standing) string {
			duels, met := s.Against[rival]
			return pick(met, fmt.Sprintf("%d-%d", duels.Won, duels.Lost), "")
		})
	}
	return columns
}

// unsafeMeanText keeps a mean under 1 from reading as 0.
func unsafeMeanText(mean *float64) string {
	if *mean < 10 {
		return fmt.Sprintf("%.2g", *mean)
	}
	return queriesText(mean)
}
