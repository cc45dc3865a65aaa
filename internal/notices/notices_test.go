package notices

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/internal/testenv"
)

func TestTheProgramsNoticesHaveGoAndTheFonts(t *testing.T) {
	text, err := Text(t.Context(), Target{Dir: testenv.Root(), Package: "./cmd/testbed"})
	require.NoError(t, err)
	for _, want := range []string{runtime.Version(), "The Go Authors", "SIL OPEN FONT LICENSE", "Reserved Font Name Liberation"} {
		require.Contains(t, text, want)
	}
	require.NotContains(t, text, "testify", "it is linked into tests alone")
	require.NotContains(t, text, "GNU GENERAL PUBLIC LICENSE")
}

func TestNoticesFollowWhatIsLinkedForEachSystem(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"go.mod": "module mine\ngo 1.26\nrequire (\nexample.org/a v1.0.0\nexample.org/bare v1.0.0\n)\n" +
			"replace example.org/a => ./a\nreplace example.org/bare => ./bare\n",
		"main.go":            `package main; import _ "example.org/a/used"; func main() {}`,
		"main_windows.go":    `package main; import _ "example.org/bare"`,
		"a/go.mod":           "module example.org/a",
		"a/COPYING":          "terms of a",
		"a/used/used.go":     "package used",
		"a/used/NOTICE.txt":  "notice of used",
		"a/unused/unused.go": "package unused",
		"a/unused/LICENSE":   "terms of unused",
		"bare/go.mod":        "module example.org/bare",
		"bare/bare.go":       "package bare",
	} {
		require.NoError(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o777))
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
	}
	text, err := Text(t.Context(), Target{Dir: dir, Package: ".", OS: "js", Arch: "wasm"})
	require.NoError(t, err)
	require.Contains(t, text, "example.org/a v1.0.0\n\n--- COPYING\n\nterms of a\n\n--- used/NOTICE.txt\n\nnotice of used\n")
	require.NotContains(t, text, "unused")

	_, err = Text(t.Context(), Target{Dir: dir, Package: ".", OS: "windows", Arch: "amd64"})
	require.ErrorContains(t, err, "example.org/bare is linked, and has no licence file")
}
