package report

import (
	"image/color"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment"
)

func TestAMethodKeepsItsColourInAnyCompany(t *testing.T) {
	entries := []experiment.Entry{{Algorithm: "exec:a", Label: "mine"}}
	for _, method := range algorithms.Methods() {
		require.True(t, slices.ContainsFunc(methodColours, func(c methodColour) bool { return c.name == method.Name }), "%s has no colour", method.Name)
		entries = append(entries, experiment.Entry{Algorithm: method.Name, Label: method.Name})
	}
	used := map[color.Color]bool{}
	for i, together := range methodStyles(entries) {
		variant := experiment.Entry{Algorithm: entries[i].Algorithm, Label: "block=1"}
		pair := methodStyles([]experiment.Entry{variant, entries[i]})
		require.Equal(t, together.look.Colour, methodStyles(entries[i : i+1])[0].look.Colour)
		require.Equal(t, together.look.Colour, pair[1].look.Colour)
		require.NotEqual(t, pair[0].look.Colour, pair[1].look.Colour)
		used[together.look.Colour] = true
	}
	require.Len(t, used, len(entries))
}
