package scenarios

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestMetersListMayHoldPlantsAndLoadings(t *testing.T) {
	options := onCase(t, "cigre-mv")
	options.SkipReference = true
	s := build(t, "der", options)
	// Eight plants and 17 rated elements. The total load, the source's voltage and its two transformers are always metered.
	for choice, want := range map[string]int{"plants": 4 + 8, "loadings": 2 + 17, "Plants+loadings": 2 + 8 + 17, "plants 14": 4 + 8 + 1} {
		seen, err := s.chooseMeters(choice)
		require.NoError(t, err)
		require.Len(t, seen, want, choice)
	}
}
