package cli

import (
	"errors"
	"strconv"
	"strings"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/internal/cmdline"
	"github.com/zogrid/zogrid/internal/parse"
)

// The parsers here read one flag's value. Package flag adds the flag's name to their errors.

// parseRange reads "eta=0.001:1" or "probes=1:20:int".
func parseRange(text string) (r experiment.Range, err error) {
	name, ends, _ := strings.Cut(text, "=")
	ends, r.Whole = strings.CutSuffix(ends, ":int")
	low, high, _ := strings.Cut(ends, ":")
	if r.Low, err = parse.Finite(low); err == nil {
		r.High, err = parse.Finite(high)
	}
	if r.Name = name; err != nil {
		return r, errors.New("it must be name=low:high, such as eta=0.001:1")
	}
	return r, nil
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
