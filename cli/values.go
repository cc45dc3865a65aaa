package cli

import (
	"errors"
	"fmt"
	"math"
	"os"
	"regexp"
	"strconv"
	"strings"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/internal/cmdline"
)

// The parsers here read one flag's value. Package flag adds the flag's name to their errors.

func parseCount(text string) (int, error) {
	if count, err := strconv.Atoi(text); err == nil && count > 0 {
		return count, nil
	}
	if count, err := strconv.ParseFloat(text, 64); err == nil && count >= 1 && count < 1e15 && count == math.Floor(count) {
		return int(count), nil // such as 1e5
	}
	return 0, errors.New("it must be a positive whole number")
}

func parseSeed(text string) (uint64, error) {
	seed, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return 0, errors.New("it must be a whole number, 0 or more")
	}
	return seed, nil
}

func parseFinite(text string) (float64, error) {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return 0, errors.New("it must be a finite number")
	}
	return value, nil
}

func parseNotNegative(text string) (float64, error) {
	value, err := parseFinite(text)
	if err == nil && value < 0 {
		err = errors.New("it must not be negative")
	}
	return value, err
}

// parseSeeds reads "3", "1,4" or "1-20".
func parseSeeds(text string) (seeds []uint64, err error) {
	const mostSeeds = 100_000
	for _, item := range splitList(text) {
		from, to, isRange := strings.Cut(item, "-")
		if !isRange {
			to = from
		}
		first, firstErr := parseSeed(from)
		last, lastErr := parseSeed(to)
		if firstErr != nil || lastErr != nil || last < first || last-first >= mostSeeds {
			return nil, fmt.Errorf("it must be seeds such as 3, 1,4 or 1-20, and at most %d", mostSeeds)
		}
		for i := range last - first + 1 {
			seeds = append(seeds, first+i)
		}
	}
	return seeds, nil
}

func parseShard(text string) (shard, shards int, err error) {
	index, count, _ := strings.Cut(text, "/")
	shard, shardErr := strconv.Atoi(index)
	shards, shardsErr := strconv.Atoi(count)
	if shardErr != nil || shardsErr != nil || shard < 0 || shard >= shards {
		return 0, 0, errors.New("it must be I/N, with I from 0 to N-1")
	}
	return shard, shards, nil
}

func splitList(text string) (items []string) {
	for item := range strings.SplitSeq(text, ",") {
		items = append(items, strings.TrimSpace(item))
	}
	return items
}

// splitPaths leaves whole the path of a file that has a comma in it.
func splitPaths(text string) []string {
	if _, err := os.Stat(text); err == nil {
		return []string{text}
	}
	return splitList(text)
}

// splitMethods splits at commas. Within a command, a comma separates only outside
// quotes, and only if another method follows it.
func splitMethods(text string) (names []string) {
	for piece := range strings.SplitSeq(text, ",") {
		name := strings.TrimSpace(piece)
		if last := len(names) - 1; last >= 0 && strings.HasPrefix(names[last], experiment.ExecPrefix) {
			_, unknown := algorithms.Lookup(name)
			if _, unclosed := cmdline.Split(names[last]); unclosed != nil || unknown != nil && !strings.HasPrefix(name, experiment.ExecPrefix) {
				names[last] += "," + piece
				continue
			}
		}
		names = append(names, name)
	}
	return names
}

var decimalComma = regexp.MustCompile(`^0,0\d`)

func parseNoise(text string) (levels []float64, err error) {
	if decimalComma.MatchString(text) {
		return nil, errors.New("write a decimal point, as a comma separates levels")
	}
	for _, item := range splitList(text) {
		level, err := parseNotNegative(item)
		if err != nil {
			return nil, err
		}
		levels = append(levels, level)
	}
	return levels, nil
}
