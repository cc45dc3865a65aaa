package cmdline

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestSplitHasNoShell(t *testing.T) {
	for line, want := range map[string][]string{
		`run  'a b' "c 'd'" ''`: {"run", "a b", "c 'd'", ""},
		`x $HOME; y|z * #1 >o`:  {"x", "$HOME;", "y|z", "*", "#1", ">o"},
		`--name="two words"`:    {"--name=two words"},
	} {
		words, err := Split(line)
		require.NoError(t, err)
		require.Equal(t, want, words)
	}
	for _, line := range []string{"", "  ", `a "b`} {
		_, err := Split(line)
		require.Error(t, err)
	}
}
