package specs

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/zogrid/zogrid/internal/lazy"
	"github.com/zogrid/zogrid/internal/parse"
)

// The functions here part a flag's text into the values of a list.

func atCommas(text string) ([]string, error) { return parse.List(text), nil }

func intoPaths(text string) ([]string, error) { return parse.Paths(text), nil }

var decimalComma = lazy.Regexp(`^0,0\d`)

func intoNumbers(text string) ([]string, error) {
	if decimalComma().MatchString(text) {
		return nil, errors.New("write a decimal point, as a comma separates levels")
	}
	return parse.List(text), nil
}

// intoSeeds reads "3", "1,4" or "1-20".
func intoSeeds(text string) (seeds []string, err error) {
	const mostSeeds = 100_000
	for _, item := range parse.List(text) {
		from, to, isRange := strings.Cut(item, "-")
		if !isRange {
			to = from
		}
		first, firstErr := parse.Seed(from)
		last, lastErr := parse.Seed(to)
		if firstErr != nil || lastErr != nil || last < first || last-first >= uint64(mostSeeds-len(seeds)) {
			return nil, fmt.Errorf("it must be seeds such as 3, 1,4 or 1-20, and at most %d", mostSeeds)
		}
		for i := range last - first + 1 {
			seeds = append(seeds, strconv.FormatUint(first+i, 10))
		}
	}
	return seeds, nil
}

// intoMeterings keeps a list of buses together, as one choice of meters.
func intoMeterings(text string) ([]string, error) {
	isBus := func(item string) bool {
		return item != "" && item != "all" && item != "plants" && !strings.HasSuffix(item, "%")
	}
	return rejoin(parse.List(text), func(before, item string) bool { return isBus(before) && isBus(item) }), nil
}

var startsWithTime = lazy.Regexp(`^(\d+:\d\d|\d{4}-\d\d-\d\d|[\d.]+[hms]|[\d.]+ (open|close|auto))`)

// intoSwitchings keeps the commas within one switching's list of lines.
func intoSwitchings(text string) ([]string, error) {
	isWord := func(item string) bool { return item == noSwitching || item == "auto" }
	return rejoin(parse.List(text), func(before, item string) bool {
		return !isWord(before) && !isWord(item) && !startsWithTime().MatchString(item)
	}), nil
}

func rejoin(items []string, continues func(before, item string) bool) (joined []string) {
	first := 0
	for end := 1; end <= len(items); end++ {
		if end == len(items) || !continues(items[end-1], items[end]) {
			joined, first = append(joined, strings.Join(items[first:end], ",")), end
		}
	}
	return joined
}
