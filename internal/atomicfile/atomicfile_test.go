package atomicfile

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestCreateKeepsAndWriteReplaces(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "a.json")
	holds := func(want string) {
		data, err := os.ReadFile(path)
		require.NoError(t, err)
		require.Equal(t, want, string(data))
		files, err := os.ReadDir(filepath.Dir(path))
		require.NoError(t, err)
		require.Len(t, files, 1, "no draft is left")
	}
	require.NoError(t, Create(path, []byte("first")))
	require.ErrorIs(t, Create(path, []byte("second")), fs.ErrExist)
	holds("first")
	require.NoError(t, Write(path, []byte("third"), 0o666))
	holds("third")
}

func TestDraftNamesItsTarget(t *testing.T) {
	require.NoError(t, viaDraft(filepath.Join(t.TempDir(), "run_1.5.json"), nil, 0o666, func(draft, _ string) error {
		target, isDraft := Target(filepath.Base(draft))
		require.True(t, isDraft)
		require.Equal(t, "run_1.5.json", target)
		return nil
	}))
	_, isDraft := Target("run_1.json")
	require.False(t, isDraft)
}
