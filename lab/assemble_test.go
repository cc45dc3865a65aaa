package lab

import (
	"path/filepath"
	"regexp"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/internal/testenv"
)

func TestThePagesPolicyAdmitsItsOwnScriptAndStyleAlone(t *testing.T) {
	data, err := assemble(t.Context(), program{wasm: []byte("code"), runtime: "// </script>\n", notices: "Licence of <someone>"})
	require.NoError(t, err)
	page := string(data)
	inside := func(pattern string) string { return regexp.MustCompile("(?s)" + pattern).FindStringSubmatch(page)[1] }
	policy := inside(`Content-Security-Policy" content="(.*?)"`)
	require.Contains(t, policy, "default-src 'none'; script-src "+hashOf(inside(`<script>(.*?)</script>`)))
	require.Contains(t, policy, "style-src "+hashOf(inside(`<style>(.*?)</style>`)))
	require.Len(t, regexp.MustCompile("</script>").FindAllString(page, -1), 3)
	require.Contains(t, page, "Licence of &lt;someone&gt;")
	require.NotRegexp(t, `(?m)^(import|export) |\{\{[a-z]+\}\}|(src|href)="https?:`, page)
}

func TestSourcesAreFoundInACloneAndNowhereElse(t *testing.T) {
	root, err := findSources(t.Context(), filepath.Join(t.TempDir(), "moved"), filepath.Join(testenv.Root(), "docs"))
	require.NoError(t, err)
	require.FileExists(t, filepath.Join(root, "lab", "web", "page.html"))

	_, err = findSources(t.Context(), t.TempDir())
	require.ErrorContains(t, err, "in a clone")
	t.Setenv("PATH", "")
	_, err = findSources(t.Context(), ".")
	require.ErrorContains(t, err, "no go command")
}
